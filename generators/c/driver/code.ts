// The driver as C. In its templates `$` stands for the prefix that keeps its names apart from the code's own.
import type { SourcePlace } from '../refusal';
import { OPEN_LENGTH } from '../run/pointers';
import type { Names } from '../syntax/parser';
import type { CFunction, CVariable } from '../syntax/tree';
import { type CType, type IntegerType, sizeOf } from '../syntax/types';
import { BUILT_IN } from '../text/standard';
import { tokensAt } from '../text/tokens';
import { type Driver, visibleIn } from '.';
import type { DriverLine } from './calls';
import { type ResumedFill, resumedFill } from './resume';
import { OWN, pointeeOf, pointerLabel, type StateObject } from './state';

/** A value that --set gives, or that is drawn, as the bytes of a variable. */
export interface Preset {
  readonly target: CVariable | StateObject;
  readonly offset: number;
  readonly bytes: Uint8Array;
  /** A constant has it from the start, a word of the state after the setup, and a parameter at both times. */
  readonly when: 'before' | 'after';
}

/** How the steps of a driver make a stream of bytes. */
export interface StepPacking {
  /** What one step gives. */
  readonly stepBytes: number;
  /** How many of its low bits count. */
  readonly outputBits: number;
}

const HERE: SourcePlace = { file: BUILT_IN, line: 0 };
const BASE_TYPES: Readonly<Record<number, string>> = { 8: 'char', 16: 'short', 32: 'int', 64: 'long', 128: '__int128' };
const ALIGNED = '__attribute__((aligned(64)))';

export function own(template: string): DriverLine {
  return { place: HERE, text: template.replaceAll('$', OWN) };
}

export function spelled({ bits, signed, isBool }: Pick<IntegerType, 'bits' | 'signed' | 'isBool'>): string {
  return isBool ? '_Bool' : `${signed ? 'signed' : 'unsigned'} ${BASE_TYPES[bits]}`;
}

/** Behind a pointer that does not say how much it points to, there is room for any struct of the project. */
function roomFor({ types }: StateObject, { project }: Driver): number {
  const sized = (type: CType): number => {
    const to = type.kind === 'array' && type.length ? type : (pointeeOf(type) as CType);
    return to.kind === 'integer' ? OPEN_LENGTH * sizeOf(to) : to.kind === 'void' ? 0 : sizeOf(to);
  };
  const declared = project.units.flatMap(({ names }) => [...names.own.values()]);
  const structs = declared.map((one) => (one.kind === 'type' && one.type.kind === 'struct' ? one.type.size : 0));
  return Math.max(...types.map(sized)) || structs.reduce((most, size) => Math.max(most, size), 8 * OPEN_LENGTH);
}

function storageOf(object: StateObject, driver: Driver): string {
  const { label, types, isMoved } = object;
  if (types[0].kind === 'integer') return `static ${spelled(types[0])} ${label};`;
  const pointer = isMoved ? ` static void *${pointerLabel(object)} = ${label};` : '';
  return `static unsigned char ${label}[${roomFor(object, driver)}] ${ALIGNED};${pointer}`;
}

function keyingOf(part: string, length: number, isNumber: boolean): string {
  const type = spelled({ bits: length > 8 ? 128 : length > 4 ? 64 : 32, signed: false });
  const number = `static ${type} $${part}_number(void) {
    ${type} $number = 0;
    for (int $at = 0; $at < ${length}; $at++) $number |= (${type})$${part}[$at] << 8 * $at;
    return $number;
  }`;
  return `static unsigned char $${part}[${Math.max(1, length)}] ${ALIGNED}; ${isNumber ? number : ''}`;
}

/** `$prepare()`, `$init()`, and either `$step()` or `$write(out, length)`. */
export function callingLines(driver: Driver): DriverLine[] {
  const { objects, keyBytes, ivBytes, numbers, output } = driver;
  const head =
    'returns' in output
      ? `static ${spelled(output.returns)} $step(void) {`
      : 'static void $write(unsigned char *$out, unsigned long $length) {';
  return [
    own(keyingOf('key', keyBytes, numbers.includes('KEY'))),
    own(keyingOf('iv', ivBytes, numbers.includes('IV'))),
    ...objects.map((object) => own(storageOf(object, driver))),
    ...[own('static void $prepare(void) {'), ...driver.prepare, own('}')],
    ...[own('static void $begin(void) {}'), own('static void $init(void) {'), ...driver.init, own('}')],
    ...[own(head), ...driver.calls, own('}')],
  ];
}

/** The least number of bytes that whole steps make. */
export function packedBytes({ outputBits }: StepPacking): number {
  return outputBits % 8 === 0 ? outputBits / 8 : outputBits;
}

function wholeSteps({ output }: Driver, stepBytes: number): string {
  if ('returns' in output) {
    const word = spelled({ bits: output.returns.bits, signed: false });
    return `for (unsigned $at = 0, $count = $length / ${stepBytes}; $at < $count; $at++) ((${word} *)$out)[$at] = $step();`;
  }
  const most = output.takesLength ? output.mostBytes - (output.mostBytes % stepBytes) : stepBytes;
  if (most >= 2 ** 30) return '$write($out, $length);';
  return `for (; $length > ${most}; $out += ${most}, $length -= ${most}) $write($out, ${most});
    if ($length) $write($out, $length);`;
}

/** `$keystream(out, length)`, for a buffer of zeros whose length is a multiple of `packedBytes`. */
export function keystreamLines(driver: Driver, { stepBytes, outputBits }: StepPacking): DriverLine[] {
  const head = (name: string): string => `void $${name}(unsigned char *$out, unsigned long $length)`;
  const steps = wholeSteps(driver, stepBytes);
  if (outputBits === 8 * stepBytes) return [own(`${head('keystream')} { ${steps} }`)];
  return [
    own(`static ${head('steps')} { ${steps} }`),
    own(`${head('keystream')} {
      unsigned $held = 0, $bits = 0;
      for (unsigned long $at = 0; $at < $length;) {
        unsigned char $word[${stepBytes}] ${ALIGNED} = {0};
        $steps($word, ${stepBytes});
        for (unsigned $from = 0; $from < ${outputBits}; $from += 8) {
          unsigned $count = ${outputBits} - $from < 8 ? ${outputBits} - $from : 8;
          $held |= ($word[$from / 8] & ((1u << $count) - 1)) << $bits;
          if (($bits += $count) >= 8) $out[$at++] = $held, $held >>= 8, $bits -= 8;
        }
      }
    }`),
  ];
}

/** `address` is the C for where the target is. */
export function presetLine({ offset, bytes }: Preset, address: string): DriverLine {
  const text = Buffer.from(bytes).toString('hex').replace(/../g, '\\x$&');
  return { place: HERE, text: `__builtin_memcpy((char *)${address} + ${offset}, "${text}", ${bytes.length});` };
}

/** The driver, parsed at the end of its file. */
export class DriverScope {
  readonly names: Names;
  /** Of a driver that is resumed, if its fill can be cut. */
  readonly resumed?: ResumedFill;

  /** `aliases` are further names for variables, which may be static locals. */
  constructor(driver: Driver, lines: readonly DriverLine[], aliases: ReadonlyMap<string, CVariable> = new Map()) {
    const tokens = lines.flatMap(({ place, text }) => tokensAt(place, text));
    this.names = driver.unit.extended(tokens, new Map([...visibleIn(driver.project, driver.unit), ...aliases]));
    this.resumed = driver.resumes ? resumedFill(this.function('write')) : undefined;
    if (this.resumed) this.names.own.set(`${OWN}begin`, this.resumed.begin).set(`${OWN}write`, this.resumed.write);
  }

  function(name: string): CFunction {
    return this.names.own.get(OWN + name) as CFunction;
  }

  /** The name may have the prefix already. */
  variable(name: string): CVariable {
    const variable = (this.names.own.get(OWN + name) ?? this.names.own.get(name)) as CVariable;
    variable.complete?.();
    return variable;
  }
}

/** The driver with its one call cut into a setup and a fill. */
export function resumedDriver(driver: Driver): Driver {
  return { ...driver, init: [...driver.init, own('$begin();')], resumes: driver };
}
