// If a round is a single cycle, each state meets each clock function. So x_i can repeat after d steps only if the
// functions g_i do, and its shortest period is 2^n times theirs.
import { Graph } from '../../../generators/graph/graph';
import { variablesOf } from '../../../generators/graph/node';
import { CONTROL, type Machine, referenceMachine, stateBits } from '../../../generators/machine';
import { lfsrJump } from '../../proofs/lfsr';
import type { Round } from '../../proofs/round';
import { sampleStates } from './samples';

/** How many pairs of clock functions are compared before the question is left open. */
const MAX_COMPARISONS = 256;

/** Whether g_{i+lag} = g_i for all i; undefined if neither the formulas nor a sample of states can tell. */
function repeatsAfter(machine: Machine, lag: bigint): boolean | undefined {
  const { control, updates } = machine;
  if (updates.length === 1 && !variablesOf(updates[0]).includes(CONTROL)) return true;
  const { next } = referenceMachine(machine);
  const states = sampleStates(stateBits(machine));
  const differ = (early: bigint, late: bigint, tried: readonly bigint[]): boolean =>
    tried.some((state) => next({ state, clock: early }).state !== next({ state, clock: late }).state);

  if (control.kind === 'lfsr') {
    // Scattered steps, because the first states of a sparse LFSR have few bits set.
    const differsAt = (step: bigint): boolean => differ(lfsrJump(control, step), lfsrJump(control, step + lag), states);
    return sampleStates(control.degree).some(differsAt) ? false : undefined;
  }

  const graph = new Graph(machine.graph.bits);
  const rootsAt = (clock: number): Machine['updates'][number] => updates[updates.length === 1 ? 0 : clock];
  const formulaAt = (clock: number): number =>
    graph.substitute(rootsAt(clock), { [CONTROL]: graph.constant(control.values[clock]) })[0].id;
  let comparisons = 0;
  let repeats: true | undefined = true;
  for (let early = 0, late = Number(lag); late < control.values.length; early++, late++) {
    if (control.values[early] === control.values[late] && rootsAt(early)[0] === rootsAt(late)[0]) continue;
    if (++comparisons > MAX_COMPARISONS) return undefined;
    if (formulaAt(early) === formulaAt(late)) continue;
    if (differ(BigInt(early), BigInt(late), states)) return false;
    repeats = undefined;
  }
  return repeats;
}

/**
 * A period of the clock functions of a one-word machine whose round is a single cycle, and whether it is known to be
 * the shortest. Only odd primes are tried: the square of a map is never a single cycle.
 */
export function clockPeriod(machine: Machine, round: Round): { length: bigint; shortest: boolean } {
  let { length } = round;
  let shortest = true;
  for (const prime of round.primes.filter((candidate) => candidate !== 2n)) {
    for (; length % prime === 0n; length /= prime) {
      const repeats = repeatsAfter(machine, length / prime);
      if (repeats === undefined) shortest = false;
      if (!repeats) break;
    }
  }
  return { length, shortest };
}
