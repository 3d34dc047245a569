// Updates that are not known to be T-functions have no levels. They are searched and walked instead.
import { createEngine, referenceEngine } from '../../../../generators/engine';
import { type Machine, stateBits } from '../../../../generators/machine';
import type { Context } from '../../../core/context';
import type { Argument } from '../../../core/finding';
import { casesAt, firstCases } from '../../common/controls';
import type { Decision, ProofOptions, Refuted } from '../../common/decision';
import { confirm } from '../../common/method';
import { costOf } from '../../common/nodes';
import type { PreparedRound, PreparedFunction } from '../prepare';
import { stepsToReturn } from '../../common/cycle';
import { checkedCollision, CHECKING_WORK, type Pair, startOfRound, whereIn } from '../witness';
import { collisionAmong } from '../../peeling/collisions';
import { collisionNearSamples, exhaustiveCollision, mapOfStates, mapOfWords, MAX_STATE_BITS } from './collisions';

/** In compiled operations. */
const WORK = 2 ** 29;
const BIRTHDAY_INPUTS = 1 << 19;
const MAX_BIRTHDAY_BITS = 40;
const MAX_SEARCHED_STEPS = 8;
/** Where the whole cycle is out of reach, this many steps still show a fixed point or a very short cycle. */
const SHORT_WALK = 1 << 10;

function argumentOf(method: string, line: string): Argument {
  return { method, allWidths: false, lines: [line] };
}

function workOf({ proofs = true, budget = 1 }: ProofOptions): number {
  return proofs ? budget * WORK : Infinity;
}

/** What one evaluation costs, with the bookkeeping around it. */
function stepCost({ steps }: PreparedRound): number {
  return 16 + Math.max(...steps.map(({ written }) => costOf(written.roots)));
}

function undecided(what: string): Decision {
  return {
    verdict: 'unknown',
    certainBits: 0,
    summary: `Proofs need a T-function, and there are too many states to ${what}.`,
  };
}

function collides(step: PreparedFunction, pair: Pair): Refuted {
  return {
    verdict: 'refuted',
    evidence: 'proved',
    summary: `Two inputs have the same image${whereIn(step, pair[0])}.`,
    argument: argumentOf('counterexample', 'The reference evaluator gives the two inputs of the witness one image.'),
    witness: checkedCollision(step, pair),
  };
}

async function searched({ written }: PreparedFunction, count: number): Promise<Pair | undefined> {
  const [nearby, bits] = [collisionNearSamples(written), written.bits * written.words.length];
  if (nearby || bits > MAX_BIRTHDAY_BITS) return nearby;
  const [control] = firstCases(casesAt(written, written.bits), 1);
  return collisionAmong(mapOfWords(written, control), Math.min(count, 2 ** bits));
}

export async function unstructuredBijective(
  round: PreparedRound,
  options: ProofOptions,
  context: Context,
): Promise<Decision> {
  const { steps } = round;
  const bits = steps[0].written.bits * steps[0].written.words.length;
  const evaluations = steps.reduce((sum, { written }) => sum + casesAt(written, written.bits).count, 0) * 2 ** bits;
  const affordable = workOf(options) / stepCost(round);
  if (evaluations > Math.min(affordable, 4 * BIRTHDAY_INPUTS)) {
    const some = steps.slice(0, MAX_SEARCHED_STEPS);
    for (const step of some) {
      const pair = await searched(step, Math.ceil(Math.min(BIRTHDAY_INPUTS, affordable) / some.length));
      if (pair) return collides(step, pair);
    }
  }
  if (evaluations > affordable || bits > MAX_STATE_BITS) return undecided('try them all');
  for (const step of steps) {
    const map = await mapOfStates(step.written, evaluations / steps.length);
    for (const { bindings } of casesAt(step.written, step.written.bits)) {
      const pair = exhaustiveCollision(step.written, map, bindings, context);
      if (pair) return { ...collides(step, pair), evidence: 'exhaustive' };
    }
  }
  const argument = argumentOf('enumeration', 'Every state was mapped, and no image came twice.');
  return { verdict: 'holds', evidence: 'exhaustive', summary: `The update permutes the 2^${bits} states.`, argument };
}

export async function unstructuredCycle(
  machine: Machine,
  round: PreparedRound,
  bijective: Decision,
  options: ProofOptions,
  context: Context,
): Promise<Decision> {
  if (bijective.verdict === 'refuted')
    return { ...bijective, summary: 'The update is not bijective, so it is not a single cycle.' };
  if (round.length === undefined) return undecided('walk');
  const bits = stateBits(machine);
  const full = Number(round.length << BigInt(bits));
  const limit = full * stepCost(round) <= workOf(options) ? full : Math.min(full, SHORT_WALK);
  const engine = await createEngine({ ...machine, outputs: undefined }, limit);
  for (const state of new Set([0n, machine.start])) {
    const start = startOfRound(machine, state);
    const steps = stepsToReturn(engine, start, limit, (done) => context.progress('walking', done, limit));
    if (steps === full) {
      const argument = argumentOf('enumeration', 'The cycle was walked from end to end.');
      return {
        verdict: 'holds',
        evidence: 'exhaustive',
        summary: `The update is a single cycle through all 2^${bits} states.`,
        argument,
      };
    }
    if (steps === undefined) continue;
    const walked = steps * stepCost(round) <= CHECKING_WORK;
    if (walked) confirm(stepsToReturn(referenceEngine(machine), start, steps) === steps, 'a short cycle');
    const rounds = String(BigInt(steps) / round.length);
    return {
      verdict: 'refuted',
      evidence: limit === full ? 'exhaustive' : 'proved',
      summary: `The cycle through ${state} has only ${rounds} of the 2^${bits} states.`,
      argument: argumentOf('counterexample', 'The cycle was walked until it closed.'),
      witness: { start: String(state), states: String(1n << BigInt(bits)), returnsAfterRounds: rounds, walked },
    };
  }
  return undecided('walk');
}
