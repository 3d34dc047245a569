// The one model behind every kind of design: a wreath product x_{i+1} = g_i(x_i), y_i = F_i(x_i).
import { evaluator } from '../graph/evaluate';
import type { Graph } from '../graph/graph';
import { type Node, reachable } from '../graph/node';
import { mask } from '../words';

/** The variable for the control word c_i modulo 2^n. */
export const CONTROL = 'c';
/** The variable for the top n bits of an LFSR's state. Only the ABC template's output has it. */
export const CONTROL_TOP = 'c.top';

/** c_{i+1} = X·c_i modulo `polynomial`, whose bit e is the coefficient of X^e, X^degree included. */
export interface Lfsr {
  readonly kind: 'lfsr';
  readonly polynomial: bigint;
  readonly degree: number;
  readonly start: bigint;
}

/** m words, already reduced modulo 2^n. A design without a control has the one word 0. */
export interface ControlList {
  readonly kind: 'list';
  readonly values: readonly bigint[];
}

export interface Machine {
  /** The width n of the widest state word. It equals `graph.bits`, except in the machines of `lowBits`. */
  readonly bits: number;
  readonly graph: Graph;
  /** The variables of the state's words, lowest first: just `x`, unless the design names them. */
  readonly words: readonly string[];
  /** The width of each word. Its variable and its updates have the same, except in the machines of `lowBits`. */
  readonly widths: readonly number[];
  /**
   * Of a design in C: for each word the name that `--set` takes, the "file:line" where it is last written, and whether
   * the code reads its old value, which the graph may have cancelled.
   */
  readonly origins?: readonly { readonly name: string; readonly place: string; readonly isRead: boolean }[];
  readonly control: ControlList | Lfsr;
  /** The clock functions, each with one expression a word: one for all steps, or one for each word of the list. */
  readonly updates: readonly (readonly Node[])[];
  /** Likewise one or m. Without them the output is the state. */
  readonly outputs?: readonly Node[];
  readonly outputBits: number;
  /** The state as one number, the first word lowest. */
  readonly start: bigint;
  readonly bitOrder: 'lsb' | 'msb';
}

/** `clock` is the index into a control list, or the state of the LFSR. */
export interface Position {
  readonly state: bigint;
  readonly clock: bigint;
}

/** Bindings are plain objects, in which a name such as `constructor` would already have a value. */
export function variableFor(word: string): string {
  return word in Object.prototype ? `${word}′` : word;
}

export function stateBits({ widths }: Pick<Machine, 'widths'>): number {
  return widths.reduce((sum, width) => sum + width, 0);
}

/** Whether every word and every value in the updates and outputs is as wide as the graph, as in any formula. */
export function hasOneWidth({ graph, bits, widths, updates, outputs = [] }: Machine): boolean {
  const nodes = reachable([...updates.flat(), ...outputs]);
  return widths.every((width) => width === bits) && nodes.every((node) => node.bits === graph.bits);
}

/** Where each word begins in the state as one number. */
export function offsetsOf(widths: readonly number[]): number[] {
  let end = 0;
  return widths.map((width) => (end += width) - width);
}

export function startOf(machine: Machine): Position {
  return { state: machine.start, clock: machine.control.kind === 'lfsr' ? machine.control.start : 0n };
}

export function splitState({ widths }: Pick<Machine, 'widths'>, state: bigint): bigint[] {
  return offsetsOf(widths).map((offset, index) => BigInt.asUintN(widths[index], state >> BigInt(offset)));
}

/** The words have one width, or each its own. */
export function joinState(words: readonly bigint[], widths: number | readonly number[]): bigint {
  return words.reduceRight((higher, word, index) => {
    const width = typeof widths === 'number' ? widths : widths[index];
    return (higher << BigInt(width)) | BigInt.asUintN(width, word);
  }, 0n);
}

export function nextClock(control: Machine['control'], clock: bigint): bigint {
  if (control.kind === 'list') return (clock + 1n) % BigInt(control.values.length);
  const shifted = clock << 1n;
  return shifted >> BigInt(control.degree) ? shifted ^ control.polynomial : shifted;
}

/** The values of all variables at a position. */
export function bindingsAt(machine: Machine, { state, clock }: Position): Record<string, bigint> {
  const { control, graph } = machine;
  const words = splitState(machine, state);
  return {
    [CONTROL]: control.kind === 'list' ? control.values[Number(clock)] : clock & mask(graph.bits),
    [CONTROL_TOP]: control.kind === 'list' ? 0n : clock >> BigInt(Math.max(0, control.degree - graph.bits)),
    ...Object.fromEntries(machine.words.map((name, index) => [name, words[index]])),
  };
}

export interface ReferenceMachine {
  next(position: Position): Position;
  output(position: Position): bigint;
}

/** Steps a machine with the reference evaluator. */
export function referenceMachine(machine: Machine): ReferenceMachine {
  const updates = machine.updates.map((roots) => evaluator(roots));
  const outputs = machine.outputs?.map((root) => evaluator([root]));
  const apply = (functions: typeof updates, position: Position): bigint[] =>
    functions[functions.length === 1 ? 0 : Number(position.clock)](bindingsAt(machine, position));
  return {
    next: (position) => ({
      state: joinState(apply(updates, position), machine.widths),
      clock: nextClock(machine.control, position.clock),
    }),
    output: (position) => (outputs ? apply(outputs, position)[0] : position.state) & mask(machine.outputBits),
  };
}

/**
 * A machine of one width on the low `bits` bits of each word, without outputs. Arithmetic stays at the full width, so if the
 * updates are T-functions its states are exactly the low bits of the real ones.
 */
export function lowBits(machine: Machine, bits: number): Machine {
  const start = joinState(splitState(machine, machine.start), bits);
  return {
    ...machine,
    bits,
    widths: machine.words.map(() => bits),
    start,
    outputs: undefined,
    outputBits: bits * machine.words.length,
  };
}
