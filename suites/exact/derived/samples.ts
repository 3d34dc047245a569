// Witnesses found by evaluating a machine at a few fixed positions. Finding none proves nothing.
import { reachable } from '../../../generators/graph/node';
import {
  type Machine,
  nextClock,
  type Position,
  referenceMachine,
  startOf,
  stateBits,
} from '../../../generators/machine';
import { bitOf, mask } from '../../../generators/words';
import { Random } from '../../core/random';

const SCATTERED_STATES = 30;
const CARRY_SEARCH_OPERATIONS = 2 ** 16;

/** The two extreme states, where carries run furthest, and some scattered ones. */
export function sampleStates(bits: number): bigint[] {
  const random = new Random('sample states');
  return [0n, mask(bits), ...Array.from({ length: SCATTERED_STATES }, () => random.bits(bits))];
}

/** For a position: a mask of the output bits that change when the top bit of its state does. */
function topBitEffect(machine: Machine): (position: Position) => bigint {
  const { output } = referenceMachine(machine);
  const top = 1n << BigInt(stateBits(machine) - 1);
  return ({ state, clock }) => output({ state, clock }) ^ output({ state: state ^ top, clock });
}

function samplePositions(machine: Machine): Position[] {
  let { clock } = startOf(machine);
  return sampleStates(stateBits(machine)).map((state) => ({
    state,
    clock: (clock = nextClock(machine.control, clock)),
  }));
}

/** Whether the top bit of the state is seen to change the output. */
export function topBitMovesOutput(machine: Machine): boolean {
  return samplePositions(machine).map(topBitEffect(machine)).some(Boolean);
}

/**
 * Whether it is seen to change each output bit. It may reach a high bit only through a long carry, which no sample
 * has, so the carry is built up: a state at which it reaches one bit is changed in one place until it reaches the next.
 */
export function topBitMovesEveryBit(machine: Machine): boolean {
  const effectAt = topBitEffect(machine);
  const seen = samplePositions(machine).map((position) => ({ position, effect: effectAt(position) }));
  let trials = CARRY_SEARCH_OPERATIONS / reachable(machine.outputs ?? []).length;
  const extend = ({ state, clock }: Position, bit: number): (typeof seen)[number] | undefined => {
    for (let place = 0; place < stateBits(machine) && trials-- > 0; place++) {
      const position = { state: state ^ (1n << BigInt(place)), clock };
      const effect = effectAt(position);
      if (bitOf(effect, bit)) return { position, effect };
    }
    return undefined;
  };
  for (let bit = 0; bit < machine.outputBits; bit++) {
    if (seen.some(({ effect }) => bitOf(effect, bit))) continue;
    const below = bit > 0 ? seen.findLast(({ effect }) => bitOf(effect, bit - 1)) : undefined;
    const extended = below && extend(below.position, bit);
    if (!extended) return false;
    seen.push(extended);
  }
  return true;
}
