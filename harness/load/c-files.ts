// Reads the files of a design in C into it, so that it needs no other file afterwards.
import { readdirSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { knownCalls } from '../../generators/c/driver';
import { C_LIMITS, refuse } from '../../generators/c/refusal';
import { headerKeys, mainFiles, projectOf } from '../../generators/c/sources';
import { API_HEADER } from '../../generators/c/text/frameworks';
import type { Sources } from '../../generators/c/text/preprocess';
import type { CSpec } from '../../generators/design/spec';
import { InputError, quoted } from '../../generators/errors';
import { fileError, readText, statOf } from '../system/files';
import { decodeCode } from './c-text';

/** Only these are read, since the report holds their text. */
const CODE_FILE = /\.(?:[ch]|inc|inl|def|tab)$/i;

const TOO_LONG = `the code has more than ${C_LIMITS.characters} characters, which is the limit`;

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function realFolder(path: string): string {
  if (!statOf(path)?.isDirectory()) throw new InputError(`${path}: there is no such folder to include from`);
  return realpathSync(path);
}

function readCode(path: string): string {
  if (statOf(path) && !CODE_FILE.test(path)) throw new InputError(`${path}: a C file ends in .c or .h`);
  if (statOf(path)?.isFIFO()) throw new InputError(`${path}: this is a pipe, not a file`);
  return readText(path, C_LIMITS.characters, decodeCode);
}

/** The `.c` files directly in a folder. */
function readFolder(folder: string): Record<string, string> {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => /^[^.].*\.c$/i.test(name) && statOf(join(folder, name))?.isFile());
  } catch (error) {
    throw fileError(folder, error);
  }
  if (names.length === 0) throw new InputError(`${folder}: this folder has no .c file directly in it`);
  const outside = names.find((name) => !isInside(realpathSync(folder), realpathSync(join(folder, name))));
  if (outside) throw new InputError(`${join(folder, outside)}: this link leads out of the folder. Copy the file.`);
  let characters = 0;
  return Object.fromEntries(
    names.sort().map((name) => {
      const text = readCode(join(folder, name));
      if ((characters += text.length) > C_LIMITS.characters) throw new InputError(`${folder}: ${TOO_LONG}`);
      return [name, text];
    }),
  );
}

/** `source` and `include` are relative to `folder`. Where the design has its `code` already, `source` only names it. */
export function filesOf({ include = [], ...spec }: CSpec, folder: string): Pick<CSpec, 'code' | 'files' | 'headers'> {
  const beside = (path: string): string => (isAbsolute(path) ? path : join(folder, path));
  const path = (spec.code ?? spec.files) === undefined && spec.source !== undefined ? beside(spec.source) : undefined;
  if (path === undefined && include.length === 0) return {};
  const isFolder = path !== undefined && statOf(path)?.isDirectory();
  const read = path === undefined ? {} : isFolder ? { files: readFolder(path) } : { code: readCode(path) };
  const whole = { ...spec, ...read };
  const roots = [...(path === undefined ? [] : [isFolder ? path : dirname(path)]), ...include.map(beside)].map(
    realFolder,
  );
  const headers = new Map(Object.entries({ ...whole.files, ...spec.headers }));
  /** The folder on disk of each file that was read. */
  const folders = new Map(path === undefined ? [] : mainFiles(whole).map(({ name }) => [name, roots[0]]));
  let characters = mainFiles(whole).reduce((sum, { text }) => sum + text.length, 0);
  const find: Sources['find'] = (inclusion) => {
    const { name, isLocal, from } = inclusion;
    const keys = headerKeys(inclusion);
    const own = isLocal ? folders.get(from.file) : undefined;
    const places = [
      ...(own ? [{ key: keys[0], at: own }] : []),
      ...roots.map((at) => ({ key: keys[keys.length - 1], at })),
    ];
    const found = places.find(({ at }) => statOf(resolve(at, name))?.isFile());
    const known = keys.find((key) => headers.has(key));
    if (!found) return known === undefined ? undefined : { name: known, text: headers.get(known) as string };
    const real = realpathSync(resolve(found.at, name));
    if (!roots.some((root) => isInside(root, real))) {
      refuse(from, `${quoted(name)} lies outside the file's folder. If it is meant, add its folder with -I DIR.`);
    }
    if (!CODE_FILE.test(real)) refuse(from, `${quoted(name)} is not read, since a header ends in .h, .c, .inc or .inl`);
    const text = readCode(real);
    if (known !== undefined && headers.get(known) !== text) {
      refuse(from, `two different headers are both called ${quoted(known)}. Rename one.`);
    }
    const key = known ?? found.key;
    characters += known === undefined ? text.length : 0;
    if (characters > C_LIMITS.characters) refuse(from, TOO_LONG);
    headers.set(key, text);
    folders.set(key, dirname(real));
    return { name: key, text };
  };
  const answers = new Map<string, ReturnType<Sources['find']>>();
  const project = projectOf(whole, (inclusion) => {
    const question = JSON.stringify([inclusion.from.file, inclusion.name, inclusion.isLocal]);
    if (!answers.has(question)) answers.set(question, find(inclusion));
    return answers.get(question);
  });
  // It gives the lengths of the key and the IV, though nothing need include it.
  if (knownCalls(project, whole) ?? /\b(?:KEY|IV)\b/.test(`${spec.init} ${spec.fill}`)) project.header(API_HEADER);
  for (const name of Object.keys(whole.files ?? {})) headers.delete(name);
  return { ...read, ...(headers.size > 0 && { headers: Object.fromEntries(headers) }) };
}
