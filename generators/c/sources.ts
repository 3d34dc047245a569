// The files of a design, as one tree: the source's folder and those of -I are laid over each other.
import { posix } from 'node:path';
import type { CSource } from './reading';
import { type InputError, isInputError, PlacedError } from '../errors';
import { C_LIMITS } from './refusal';
import { constantValues } from './run/constant-values';
import { expression } from './syntax/expressions';
import { link, strengthOf } from './link';
import type { CFunction, CVariable } from './syntax/tree';
import { readUnit, type Unit } from './syntax/unit';
import type { Inclusion, SourceFile, Sources } from './text/preprocess';

/** One file, or the files of a folder, linked. */
export interface Project extends Pick<Unit, 'name' | 'globals' | 'settable' | 'faults' | 'warnings'> {
  readonly units: readonly Unit[];
  /** Reads a header on its own, if the project has it. */
  header(name: string): Unit | undefined;
}

export function mainName({ source = 'code' }: CSource): string {
  return source.split(/[/\\]/).findLast(Boolean) ?? source;
}

/** The keys of `headers` that an include can mean, in the order in which they are tried. */
export function headerKeys({ name, isLocal, from }: Inclusion): string[] {
  return [...(isLocal ? [posix.join(posix.dirname(from.file), name)] : []), posix.normalize(name)];
}

export function settingsOf({ params = {} }: CSource): Map<string, bigint> {
  return new Map(Object.entries(params).map(([name, value]) => [name, BigInt(value)]));
}

/** The value of a constant expression at the end of a file, such as a macro. Undefined if it has none. */
export function constantIn(unit: Unit, text: string): bigint | undefined {
  try {
    const parser = unit.parserOf({ file: unit.name, line: 0 }, text);
    const written = expression(parser);
    return parser.peek().kind === 'end' ? constantValues()(written) : undefined;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

export function mainFiles(spec: CSource): SourceFile[] {
  const { code, files } = spec;
  if (code !== undefined && files) throw new PlacedError(['files'], 'stands in the place of "code": give one of them');
  if (code !== undefined) return [{ name: mainName(spec), text: code }];
  const all = Object.entries(files ?? {}).map(([name, text]) => ({ name, text }));
  if (all.length > 0) return all.sort((a, b) => (a.name < b.name ? -1 : 1));
  throw new PlacedError(['code'], 'is missing: give the text as "code", or a file or folder as "source"');
}

/** A file that another one includes is a part of that one, and need not be readable on its own. */
function unitsOf(mains: readonly SourceFile[], read: (main: SourceFile) => Unit): Unit[] {
  const [units, failures] = [[] as Unit[], new Map<string, InputError>()];
  for (const main of mains) {
    try {
      units.push(read(main));
    } catch (error) {
      if (!isInputError(error)) throw error;
      failures.set(main.name, error);
    }
  }
  const isIncluded = (name: string): boolean => units.some(({ included }) => included.has(name));
  for (const [name, error] of failures) if (!isIncluded(name)) throw error;
  const apart = units.filter(({ name }) => !isIncluded(name));
  return apart.length > 0 ? apart : units.slice(0, 1);
}

/** `find` takes the place of the design's own `headers`. */
export function projectOf(spec: CSource, find?: Sources['find'], open?: Sources['open']): Project {
  const { define = {}, undefine } = spec;
  const [name, mains, texts] = [mainName(spec), mainFiles(spec), { ...spec.files, ...spec.headers }];
  if ([spec.code ?? '', ...Object.values(texts)].reduce((sum, text) => sum + text.length, 0) > C_LIMITS.characters) {
    throw new PlacedError([], `${name}: the code has more than ${C_LIMITS.characters} characters, which is the limit`);
  }
  const inHeaders: Sources['find'] = (inclusion) => {
    const key = headerKeys(inclusion).find((one) => Object.hasOwn(texts, one));
    return key === undefined ? undefined : { name: key, text: texts[key] };
  };
  const sources = { define, undefine, open, settings: settingsOf(spec), find: find ?? inHeaders };
  const settable = new Set<string>();
  const read = (main: SourceFile): Unit => readUnit({ ...sources, main }, constantValues(), settable);
  const units = unitsOf(mains, read);
  const globals = new Map<string, CFunction | CVariable>(units.length > 1 ? link(units) : []);
  for (const one of units.flatMap((unit) => [...unit.globals.values()])) {
    const known = globals.get(one.name);
    if (!known || strengthOf(one) > strengthOf(known)) globals.set(one.name, one);
  }
  return {
    name,
    units,
    globals,
    settable,
    faults: new Map(units.flatMap(({ faults }) => [...faults])),
    warnings: units.flatMap(({ warnings }) => warnings),
    header(header) {
      const file = sources.find({ name: header, isLocal: false, from: { file: name, line: 0 } });
      return file && read(file);
    },
  };
}

/** The first file of a design. */
export function unitOf(spec: CSource): Unit {
  return projectOf(spec).units[0];
}
