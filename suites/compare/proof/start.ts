// Where two systems are first held against each other, and the circuit in which that is done.
import { type BitWord, wordOf } from '../../../generators/graph/bits';
import type { Variable } from '../../../generators/graph/node';
import type { Signal } from '../../math/sat';
import { cached } from '../../proofs/common/nodes';
import type { Sweeper } from './sweeper';
import { advance, type Both, onBoth, startState, type StepSystem, stridesOf } from './system';

/** The gates that one attempt may ask for, which bounds its memory at about 300 MB. */
export const MAX_GATES = 6_000_000;

/** The strides that both discard, and the steps that each takes before those. Only the latter have to be unrolled. */
export function warmUpOf(systems: Both<StepSystem>): { common: number; steps: Both<number> } {
  const strides = stridesOf(systems);
  const common = Math.min(...systems.map(({ discard }, side) => Math.floor(discard / strides[side])));
  return { common, steps: onBoth((side) => systems[side].discard - common * strides[side]) };
}

/** One circuit for both setups, whose inputs are the bytes of the key and the IV. */
export class SetupCircuit {
  readonly bytes = new Map<string, BitWord<Signal>>();

  constructor(readonly sweeper: Sweeper) {}

  /** The states from which the two take equally many strides to their first outputs. */
  starts(systems: Both<StepSystem>): Both<readonly Signal[]> {
    const { circuit, bitsWith } = this.sweeper;
    const { steps } = warmUpOf(systems);
    const input = ({ name, bits }: Variable): BitWord<Signal> =>
      cached(this.bytes, name, () => wordOf(bits, () => circuit.input()));
    return onBoth((side) => {
      const system = systems[side];
      return advance(system, bitsWith, startState(system, bitsWith, input), steps[side]).next;
    });
  }
}
