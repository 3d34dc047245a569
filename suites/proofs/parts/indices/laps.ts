// Words that read only themselves and soon come round, such as the place in an array.
import { evaluator } from '../../../../generators/graph/evaluate';
import { Graph } from '../../../../generators/graph/graph';
import { type Node, reachable } from '../../../../generators/graph/node';
import { type Machine, splitState } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { mask, popcount } from '../../../../generators/words';
import { cached } from '../../common/nodes';
import { machineOf, wordsRead } from '../components';
import { faultyDrain } from '../words/taps';
import { lowBitsRead } from '../words/low-bits';
import { keepsPlace } from './counting';

const MAX_LAP = 1024;
/** In nodes that are copied. */
const WORK = 2_000_000;

/** Indices that come round together. */
export interface Lap {
  readonly length: number;
  /** For each, the values that the other words see of it, from the start on. */
  readonly values: ReadonlyMap<number, readonly bigint[]>;
}

/** What is left of a register that has lost its bits by mistake may happen to count. */
function drains(machine: Machine, word: number, values: readonly bigint[]): boolean {
  const [step, kept] = [machineOf(machine, [word]), popcount(values.reduce((all, value) => all | value))];
  return faultyDrain(step, { start: step.start, ones: mask(step.bits), kept }) !== undefined;
}

/** Undefined unless the word is an index. */
function valuesOf(machine: Machine, word: number): bigint[] | undefined {
  const { words, updates, outputs = [] } = machine;
  const [name, own] = [words[word], updates[0][word]];
  const others = [...updates[0].filter((_, other) => other !== word), ...outputs];
  let bits = lowBitsRead(new Map(others.map((root) => [root, root.bits])), name);
  if (lowBitsRead(new Map([[own, bits]]), name) > bits) bits = own.bits;
  const evaluate = evaluator([own]);
  const next = (value: bigint): bigint => BigInt.asUintN(bits, evaluate({ [name]: value })[0]);
  const values = [BigInt.asUintN(bits, splitState(machine, machine.start)[word])];
  while (values.length <= MAX_LAP) {
    const value = next(values[values.length - 1]);
    if (value === values[0])
      return values.length > 1 && keepsPlace(values, next, bits) && !drains(machine, word, values) ? values : undefined;
    values.push(value);
  }
  return undefined;
}

/** Of the words that another one reads through a choice. The start must be on their cycles. */
export function lapsOf(machine: Machine): Lap[] {
  const reads = wordsRead(machine);
  const chooses = machine.updates[0].map((root) => reachable([root]).some(({ op }) => op === 'select'));
  const byLength = new Map<number, Map<number, bigint[]>>();
  reads.forEach((read, word) => {
    const isRead = (): boolean =>
      reads.some((other, reader) => reader !== word && chooses[reader] && other.includes(word));
    const movesAlone = read.length === 1 && read[0] === word && machine.updates[0][word].op !== 'var';
    const values = movesAlone && isRead() ? valuesOf(machine, word) : undefined;
    if (values) cached(byLength, values.length, () => new Map()).set(word, values);
  });
  return [...byLength].map(([length, values]) => ({ length, values }));
}

/** The updates and then the output at each step of a lap, with the indices as constants. */
export function stepsOf(machine: Machine, { length, values }: Lap): { graph: Graph; steps: Node[][] } | undefined {
  const { words, widths, updates, outputs = [] } = machine;
  const roots = [...updates[0], ...outputs];
  if (length * reachable(roots).length > WORK) return undefined;
  const graph = new Graph(machine.graph.bits);
  const steps = range(length).map((time) => {
    const constants = [...values].map(([word, seen]) => [words[word], graph.constant(seen[time], widths[word])]);
    return graph.substitute(roots, Object.fromEntries(constants));
  });
  return { graph, steps };
}
