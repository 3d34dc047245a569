// Walks a part where no theory gives its period, and holds what a theory gave against the step itself.
import { createEngine } from '../../../generators/engine';
import type { Machine } from '../../../generators/machine';
import type { Context } from '../../core/context';
import { cycleLength } from '../common/cycle';
import { factorsOf } from '../../math/primes/factors';
import type { ProofOptions } from '../common/decision';
import { confirm } from '../common/method';
import { QUICK_WALK_BITS, stepWork, type WalkBudget, walkLimit } from '../common/walks';
import { provedBijective } from '../peeling';
import { isClosed, stepOf } from './components';
import type { StatePart } from './find';
import type { Feed, PartCycle } from './part';

export interface PeriodOptions extends ProofOptions, WalkBudget {
  /** False leaves out even the look for a short cycle, so that every period comes from a theory. */
  readonly walks?: boolean;
}

export { QUICK_WALK_BITS };
/** The share of a search that a part with too many states gets, since a generator may have hundreds of parts. */
const GLANCE = 2 ** -12;
/** Before a walk through more states than this, it pays to prove the step a bijection. */
const LONG_WALK = 2 ** 15;
/** A period up to this is walked even though it is proved. */
const CONFIRMED_PERIOD = 256n;

async function walk(machine: Machine, limit: number, states: number, context: Context): Promise<bigint | undefined> {
  const engine = await createEngine(machine, Math.min(limit, states));
  // A bijection comes back to its start. Otherwise Brent's method may pass through every state three times.
  const invertible = limit >= states && states > LONG_WALK && provedBijective(machine) !== undefined;
  const progress = (steps: number): void =>
    context.progress('walking the cycle', steps, Math.min(limit, invertible ? states : 3 * states));
  const length = cycleLength(engine, { limit: invertible ? Math.min(limit, states) : limit, invertible, progress });
  return length === undefined ? undefined : BigInt(length);
}

/** A jump to the end of the period, and one real step, must come back to the beginning. */
function confirmJump(part: StatePart, { exact, stateAt }: PartCycle): void {
  const [first, last] = exact && isClosed(part) ? [0n, exact.length - 1n].map((steps) => stateAt?.(steps)) : [];
  if (first === undefined || last === undefined) return;
  confirm(stepOf(part.step)(last) === first, `the period of a part of the type ${part.type}`);
}

export async function withWalk(
  part: StatePart,
  cycle: PartCycle,
  { round }: Feed,
  context: Context,
  options: PeriodOptions,
): Promise<PartCycle> {
  const { proofs = true, walks = true, walkBits = QUICK_WALK_BITS } = options;
  const { closure, type, hasMemory, keepsPlace } = part;
  confirmJump(part, cycle);
  if (!round || !walks || !hasMemory) return cycle;
  const states = cycle.exact?.length ?? round.length * cycle.atMost;
  if (proofs && cycle.exact && states > CONFIRMED_PERIOD) return cycle;
  const isLost = keepsPlace && !cycle.exact;
  // Where only the cost of the step rules out a whole walk, a step that is no bijection still closes within a search.
  const budget = !cycle.exact && !isLost && states <= 2 ** walkBits ? 1 : GLANCE;
  const limit = walkLimit(stepWork(closure), budget === 1 ? Number(states) : Infinity, { proofs, walkBits, budget });
  if (limit < round.length) return cycle;
  const length = await walk(closure, Math.max(limit, 4), Number(states), context);
  confirm(length !== undefined || limit < Infinity, `the most that a ${type} part can give`);
  if (length === undefined) return cycle;

  const gain = length / round.length;
  const agrees = cycle.exact
    ? length === cycle.exact.length
    : length % (cycle.multipleOf ?? 1n) === 0n && gain <= cycle.atMost;
  confirm(
    agrees && length % round.length === 0n && (!cycle.cause || gain < cycle.most),
    `the period of a ${type} part`,
  );
  if (cycle.exact) return { ...cycle, walked: !proofs };
  return {
    ...cycle,
    exact: { length, primes: factorsOf(length).primes },
    walked: true,
    obstacle: undefined,
    cause:
      gain < cycle.most
        ? (cycle.cause ?? 'A walk from the start closes before it has been through all its states.')
        : undefined,
    lines: [...cycle.lines, `A walk from the start found a cycle of ${length} steps.`],
  };
}
