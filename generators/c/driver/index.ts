// Whatever its interface, a generator is called by a small driver in C: a setup, and then a step or a fill.
// The graph back end unrolls the driver, the Wasm back end compiles it, and so can a native compiler.
import { InputError } from '../../errors';
import { KEYING_PARTS } from '../../machine/keying';
import type { CSource } from '../reading';
import { notRead, refuse, type SourcePlace } from '../refusal';
import { constantIn, type Project } from '../sources';
import { strengthOf } from '../link';
import type { CFunction } from '../syntax/tree';
import type { IntegerType } from '../syntax/types';
import type { Unit } from '../syntax/unit';
import { addressMark, CallWriter, type DriverLine, lengthMark, type PlaceholderUse } from './calls';
import { INTERFACES } from './interfaces';
import type { InterfaceCalls } from './interfaces/interface';
import { lengthOf, sizeOfArgument } from './lengths';
import { pointeeOf, pointerLabel, type StateObject } from './state';

export interface FillCall {
  /** Whether the call is told how much to write. Otherwise it writes one block. */
  readonly takesLength: boolean;
  /** Whether the call is passed the key or the IV, as one that keeps no state must be. */
  readonly takesKeying: boolean;
  /** The most that the type of LEN holds. */
  readonly mostBytes: number;
  /** If a flag, a macro or a type gives it. */
  readonly blockBytes?: number;
}

export interface Driver {
  readonly project: Project;
  /** The file at whose end the driver stands. */
  readonly unit: Unit;
  /** The step, or the function that fills. */
  readonly name: string;
  readonly place: SourcePlace;
  readonly objects: readonly StateObject[];
  readonly keyBytes: number;
  readonly ivBytes: number;
  /** Those that are passed as numbers. */
  readonly numbers: readonly PlaceholderUse['word'][];
  readonly prepare: readonly DriverLine[];
  readonly init: readonly DriverLine[];
  /** The call of the step, or those of the fill. */
  readonly calls: readonly DriverLine[];
  readonly output: { readonly returns: IntegerType } | FillCall;
  readonly warnings: readonly string[];
  /** If the fill is a part of one call that makes the whole keystream: the driver of that call. */
  readonly resumes?: Driver;
}

const MOST_BYTES = 2 ** 32;
const [INIT, FILL] = ['--init', '--fill'].map((file) => ({ file, line: 0 }));

function definitionOf({ units, globals }: Project, name: string): CFunction | undefined {
  // A macro may give the function a prefix of its own.
  const names = units.map((unit) => unit.parserOf(INIT, name).tokens[0]?.text);
  return names
    .map((one) => globals.get(one))
    .find((one): one is CFunction => one?.kind === 'function' && !!one.definition);
}

/** The calls of a known interface, unless the flags say that the code is to be called otherwise. */
export function knownCalls(project: Project, { function: step, init, fill }: CSource): InterfaceCalls | undefined {
  if (step !== undefined) return undefined;
  const defines = (name: string): boolean => definitionOf(project, name) !== undefined;
  const [calls] = INTERFACES.flatMap(({ callsIn }) => callsIn(defines) ?? []);
  return calls && (calls.init !== undefined || (init ?? fill) === undefined) ? calls : undefined;
}

/** The file that knows the most of the names. */
function homeOf({ units }: Project, text: string): Unit {
  const names = text.match(/\w+/g) ?? [];
  const score = ({ globals, macros }: Unit): number =>
    names.reduce((sum, name) => {
      const known = globals.get(name);
      return sum + (known ? 1 + strengthOf(known) : Number(macros.has(name)));
    }, 0);
  return units.reduce((best, unit) => (score(unit) > score(best) ? unit : best));
}

function stepCall({ state }: CallWriter, { name, place, type }: CFunction): DriverLine {
  const inputs = type.parameters.map(({ name: own = 'state', type: declared }) => {
    if (declared.kind === 'integer') return state.add(own, place, declared).label;
    if (pointeeOf(declared)) return addressMark(state.add(own, place, declared));
    return refuse(place, notRead(`the argument ${own} of ${name}`, 'Pass the state by a pointer'));
  });
  return { place, text: `return ${name}(${inputs.join(', ')});` };
}

function fillingOf(uses: readonly PlaceholderUse[], unit: Unit, { blockBytes }: CSource): FillCall {
  const [outs, lengths] = ['OUT', 'LEN'].map((word) => uses.filter((use) => use.word === word));
  if (outs.length === 0) refuse(FILL, 'the call must write to OUT, a name that the file itself must not define');
  const takesLength = lengths.length > 0;
  const most = lengths.map(({ type }) =>
    type?.kind === 'integer' ? 2 ** (type.bits - Number(type.signed)) - 1 : MOST_BYTES,
  );
  const declared = takesLength ? Number(constantIn(unit, 'ECRYPT_BLOCKLENGTH') ?? 0) : sizeOfArgument(outs[0].type);
  const takesKeying = uses.length > outs.length + lengths.length;
  return {
    takesLength,
    takesKeying,
    mostBytes: Math.min(MOST_BYTES, ...most),
    blockBytes: blockBytes ?? (declared || undefined),
  };
}

/** Without a step, the code has a fill or a known interface. */
export function driverOf(project: Project, spec: CSource, step?: CFunction): Driver {
  const known = step ? undefined : knownCalls(project, spec);
  const [init, fill = step?.name ?? ''] = [spec.init ?? known?.init, spec.fill ?? known?.fill];
  const unit =
    project.units.find(({ globals }) => step && globals.get(step.name) === step) ??
    homeOf(project, `${fill} ${init ?? ''}`);
  const elsewhere = visibleIn(project, unit);
  const writer = new CallWriter(unit, (name) => elsewhere.get(name) ?? unit.names.find(name));
  const own = (text: string): SourcePlace =>
    definitionOf(project, text.replace(/\(.*/s, ''))?.place ?? { file: unit.name, line: 0 };

  const calls = step ? [stepCall(writer, step)] : writer.fill(spec.fill === undefined ? own(fill) : FILL, fill);
  const { name, place } = step ?? writer.callees[0] ?? { name: 'the fill', place: FILL };
  const output = step ? { returns: step.type.returns as IntegerType } : fillingOf(writer.uses, unit, spec);
  const inFill = writer.uses.length;
  const prepare = known?.prepare === undefined ? [] : writer.init(own(known.prepare), known.prepare);
  const setup = init === undefined ? [] : writer.init(spec.init === undefined ? own(init) : INIT, init);
  const stray = writer.uses.slice(inFill).find(({ word }) => word === 'OUT' || word === 'LEN');
  if (stray) refuse(INIT, `${stray.word} has a meaning only in --fill`);
  if (step && spec.blockBytes !== undefined)
    throw new InputError('--block-bytes is for --fill: a step returns one word');

  const [key, iv] = KEYING_PARTS.map((part) => lengthOf(part, { project, unit, spec }, writer.uses));
  const marks = new Map([
    [lengthMark('key'), String(key.length)],
    [lengthMark('iv'), String(iv.length)],
    ...writer.state.all.map((one) => [addressMark(one), addressOf(one)] as const),
  ]);
  const finished = (lines: readonly DriverLine[]): DriverLine[] =>
    lines.map((line) => ({ ...line, text: line.text.replace(/\w+/g, (word) => marks.get(word) ?? word) }));
  return {
    ...{ project, unit, name, place, output, objects: writer.state.all, keyBytes: key.length, ivBytes: iv.length },
    ...{ prepare: finished(prepare), init: finished(setup), calls: finished(calls) },
    numbers: writer.uses.filter(({ isNumber }) => isNumber).map(({ word }) => word),
    warnings: [...key.warnings, ...iv.warnings],
  };
}

/** The C for where an object is. */
export function addressOf(object: StateObject): string {
  if (object.types[0].kind === 'integer') return `&${object.label}`;
  return object.isMoved ? pointerLabel(object) : `(void *)${object.label}`;
}

/** What the other files define, and the driver's own does not. */
export function visibleIn({ globals }: Project, unit: Unit): Project['globals'] {
  return new Map([...globals].filter(([name]) => !unit.names.own.has(name)));
}
