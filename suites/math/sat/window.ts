// Two signals that are equal are mostly so for a reason close by: they were made from the same signals in two ways.
// A window is that neighbourhood. What lies beyond it is taken to be free, so what is proved in it holds in the circuit.
import type { Budget } from '../budget';
import { Circuit, type Signal } from './circuit';

export type SignalPair = readonly [Signal, Signal];

/** Both lists have users before their operands. */
export interface CircuitWindow {
  /** The gates that only the left or only the right signals depend on. */
  readonly own: readonly number[];
  /** The nearest gates beyond those. */
  readonly shared: readonly number[];
}

const BOTH = 3;
const MIN_SHARED = 200;
const MET_PER_GATE = 4;
/** Meeting a gate costs about as much as so many visits to a clause. */
const GATE_WORK = 10;

function insertSorted(list: number[], value: number): void {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  list.splice(low, 0, value);
}

/** Goes back from the pairs, latest gate first, until both sides depend on all that is left. */
function ownGates(circuit: Circuit, pairs: readonly SignalPair[], limit: number, budget: Budget): number[] {
  const sides = new Map<number, number>();
  const [pending, own]: number[][] = [[], []];
  let ownPending = 0;
  const reach = (signal: Signal, side: number): void => {
    const gate = signal >> 1;
    const before = sides.get(gate) ?? 0;
    if (gate === 0 || (before | side) === before || circuit.isInput(gate)) return;
    sides.set(gate, before | side);
    if (before === 0) insertSorted(pending, gate);
    if (before !== 0) ownPending--;
    else if (side !== BOTH) ownPending++;
  };
  for (const [left, right] of pairs) {
    reach(left, 1);
    reach(right, 2);
  }
  while (ownPending > 0 && own.length < limit && sides.size < MET_PER_GATE * limit) {
    const gate = pending.pop() as number;
    const side = sides.get(gate) as number;
    if (side !== BOTH) {
      own.push(gate);
      ownPending--;
    }
    for (const operand of circuit.operands(gate)) reach(operand, side);
  }
  budget.spend(GATE_WORK * sides.size);
  return own;
}

/** It has at most `limit` gates of the sides' own. */
export function windowOf(circuit: Circuit, pairs: readonly SignalPair[], limit: number, budget: Budget): CircuitWindow {
  const own = ownGates(circuit, pairs, limit, budget);
  const met = new Set([0, ...own, ...pairs.flat().map((signal) => signal >> 1)]);
  const [isOwn, shared] = [new Set(own), [] as number[]];
  for (const gate of met) {
    if (gate === 0 || circuit.isInput(gate)) continue;
    if (!isOwn.has(gate) && shared.push(gate) >= Math.max(MIN_SHARED, own.length)) break;
    for (const operand of circuit.operands(gate)) met.add(operand >> 1);
  }
  return { own, shared: shared.sort((a, b) => b - a) };
}

/** A new circuit of these gates, in which every other signal is an input. */
export function cutOut(
  circuit: Circuit,
  gates: readonly number[],
  budget: Budget,
): { piece: Circuit; copyOf: (signal: Signal) => Signal } {
  const piece = new Circuit(budget);
  const copies = new Map<number, Signal>([[0, 0]]);
  const copyOf = (signal: Signal): Signal => {
    if (!copies.has(signal >> 1)) copies.set(signal >> 1, piece.input());
    return (copies.get(signal >> 1) as Signal) ^ (signal & 1);
  };
  for (const gate of Int32Array.from(gates).sort()) {
    const [a, b, c] = circuit.operands(gate).map(copyOf) as [Signal, Signal, Signal?];
    copies.set(gate, c === undefined ? piece.xor(a, b) : piece.majority(a, b, c));
  }
  return { piece, copyOf };
}
