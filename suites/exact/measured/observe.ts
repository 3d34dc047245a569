// Runs a generator to see its sequences: whole if they are short enough to keep, and otherwise their lengths.
import { createEngine, type Engine } from '../../../generators/engine';
import { type Machine, stateBits } from '../../../generators/machine';
import type { Context } from '../../core/context';
import { type CycleLengths, type Orbit, orbitOf } from '../sequence/orbit';
import type { Round } from '../../proofs/round';
import { primesOf } from '../../math/primes/factors';
import type { Sequence } from '../sequence/sequence';
import { contradiction } from '../sequence/trial';
import { type Cycle, findAtLag, findCycle } from '../../proofs/common/cycle';

/** A cycle that an engine was seen to close. */
export interface Walk extends Cycle {
  readonly engine: Engine;
}

/** A generator with up to 2^this positions is walked in order to be measured, even if all else is proved. */
export const MEASURED_BITS = 20;
/** The round of a machine without a control. */
export const NO_ROUND: Round = { length: 1n, primes: [], tail: 0 };
const ENUMERATED_STATE_BITS = 24;
/** A wide state gets less, so that a design which falls into a short cycle still gets its verdict at once. */
const WIDE_CYCLE_BITS = 2 ** 21;
/** Counting patterns takes a byte for each bit. */
const MAX_CYCLE_BITS = 2 ** 29;
const MAX_CYCLE_WORDS = 2 ** 25;
/** Brent's method may pass through every position this often. */
const PASSES = 4;

/** The longest cycle that is kept in memory and measured. */
export function longestKept(bits: number, unlimited: boolean): number {
  if (unlimited) return Math.min(MAX_CYCLE_WORDS, MAX_CYCLE_BITS / bits);
  return bits <= ENUMERATED_STATE_BITS ? 2 ** MEASURED_BITS : WIDE_CYCLE_BITS / bits;
}

export function positionsOf(machine: Machine, round: Round): number {
  return 2 ** stateBits(machine) * Number(round.length);
}

interface WalkPlan {
  readonly positions: number;
  readonly limit: number;
  readonly invertible?: boolean;
  readonly controlTail?: number;
}

export function walkEngine(engine: Engine, plan: WalkPlan, context: Context): Walk | undefined {
  const { positions, limit, invertible = false, controlTail = 0 } = plan;
  const total = Math.min(limit, invertible ? positions : PASSES * positions);
  const label = limit < positions ? 'looking for a short cycle' : 'walking the cycle';
  const progress = (steps: number): void => context.progress(label, steps, total);
  // A walk from a start that was proved to be on its cycle must end, even if the proof was wrong.
  const cycle = findCycle(engine, { limit: invertible ? total : limit, invertible, controlTail, progress });
  if (!cycle && invertible && limit >= positions) {
    throw contradiction('update/bijective', 'The update permutes the states.', 'The start state never comes back.');
  }
  return cycle && { ...cycle, engine };
}

export async function walkMachine(
  machine: Machine,
  round: Round,
  { limit, invertible = false }: Pick<WalkPlan, 'limit' | 'invertible'>,
  context: Context,
): Promise<Walk | undefined> {
  const positions = positionsOf(machine, round);
  const engine = await createEngine(machine, Math.min(limit, PASSES * positions));
  const plan = { positions, limit, invertible: invertible && round.tail === 0, controlTail: round.tail };
  return walkEngine(engine, plan, context);
}

/** The shortest period of the words on a cycle, in constant memory. */
export function streamedPeriod({ engine, entry, length }: Walk, kind: 'states' | 'outputs'): number {
  const repeats = (lag: number, count: number): boolean =>
    findAtLag(engine, kind, { from: entry, lag, count }, 'different') === undefined;
  let period = length;
  for (const prime of primesOf(length)) {
    while (period % prime === 0 && repeats(period / prime, period - period / prime)) period /= prime;
  }
  return period;
}

export function observe(walk: Walk, sequence: Sequence, unlimited: boolean, context: Context): Orbit | CycleLengths {
  const { engine, entry, length, tail } = walk;
  const kind = sequence.name === 'state' ? 'states' : 'outputs';
  if (length <= longestKept(sequence.stateBits, unlimited)) {
    engine.position = entry;
    return orbitOf(engine[kind](length), sequence, tail);
  }
  if (unlimited) context.warn('the cycle is too long to keep in memory, so only its length is measured in full');
  // Without a control a position is its state.
  return { period: kind === 'states' && sequence.round === 1n ? length : streamedPeriod(walk, kind), tail };
}
