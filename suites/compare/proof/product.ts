// Two systems that run side by side, a stride at a time. Their bits stand in one row, in the order in which they may
// lead a class: the constant, the fixed words, the left state, what the left step computes, and the right state.
// A right word that holds something which the left one has yet to compute, such as a counter that runs a step ahead,
// is matched with that value.
import { reachable } from '../../../generators/graph/node';
import { range } from '../../../generators/range';
import type { Budget } from '../../math/budget';
import { Circuit, type Lanes, type Signal } from '../../math/sat';
import { advance, type BitSource, type Both, inState, onBoth, plainBits, type StepSystem } from './system';

/** How the two are lined up. */
export interface Alignment {
  readonly systems: Both<StepSystem>;
  readonly strides: Both<number>;
  /** Whether the right state may be matched with values within the left step. */
  readonly looksAhead: boolean;
}

export type States = Both<readonly number[]>;

/** One stride in 32 cases at once. */
export interface SimulatedStride {
  readonly row: readonly number[];
  readonly next: States;
  /** The cases in which the outputs differ. */
  readonly differing: number;
}

export class ProductSystem {
  /** Where in the row each bit of each state stands. */
  readonly positions: Both<number[]> = [[], []];
  /** The bits before this position never change. */
  readonly fixedEnd: number;
  private readonly aheadAt: number;
  private readonly circuit: Circuit;
  private readonly inputs: Both<readonly Signal[]>;
  private readonly signals: { row: readonly Signal[]; next: Both<readonly Signal[]>; outputs: Both<Signal[]> };

  constructor(
    readonly alignment: Alignment,
    gates: Budget,
  ) {
    const { systems, strides } = alignment;
    const circuit = (this.circuit = new Circuit(gates));
    const isFixed = systems.map(({ words }) => words.flatMap((word) => range(word.bits).map(() => word.isFixed)));
    this.inputs = onBoth((side) => isFixed[side].map(() => circuit.input()));
    let length = 1;
    const place = (side: 0 | 1, fixed: boolean): void =>
      isFixed[side].forEach((is, bit) => is === fixed && (this.positions[side][bit] = length++));
    place(0, true);
    place(1, true);
    this.fixedEnd = length;
    place(0, false);
    this.aheadAt = length;
    length += this.valuesAhead(plainBits(circuit), this.inputs[0]).length;
    place(1, false);
    const taken = onBoth((side) => advance(systems[side], plainBits(circuit), this.inputs[side], strides[side]));
    this.signals = {
      row: this.rowOf(plainBits(circuit), this.inputs),
      next: onBoth((side) => taken[side].next),
      outputs: onBoth((side) => taken[side].output()),
    };
  }

  /** The gates that one simulated stride costs. */
  get size(): number {
    return this.circuit.size;
  }

  rowOf(source: BitSource, states: Both<readonly Signal[]>): Signal[] {
    const row: Signal[] = [0];
    this.valuesAhead(source, states[0]).forEach((signal, at) => (row[this.aheadAt + at] = signal));
    this.positions.forEach((positions, side) => positions.forEach((at, bit) => (row[at] = states[side][bit])));
    return row;
  }

  simulate(states: States): SimulatedStride {
    // The inputs are the first gates.
    const values = states.flat();
    const lanes: Lanes = this.circuit.simulate((input) => values[(input >> 1) - 1]);
    const { row, next, outputs } = this.signals;
    return {
      row: row.map(lanes),
      next: onBoth((side) => next[side].map(lanes)),
      differing: outputs[0].reduce((cases, bit, at) => cases | (lanes(bit) ^ lanes(outputs[1][at])), 0),
    };
  }

  private valuesAhead(source: BitSource, state: readonly Signal[]): Signal[] {
    const { systems, strides, looksAhead } = this.alignment;
    if (!looksAhead) return [];
    const [system] = systems;
    const nodes = reachable([...system.words.map(({ update }) => update), system.output]);
    return [...advance(system, source, state, strides[0]).next, ...nodes.flatMap(inState(system, source, state))];
  }
}
