// Looks for the cheapest combination of methods, by which bits each would make known. No candidate is tried here.
import { cached, costOf } from '../proofs/common/nodes';
import { peeledAttack, PREDICTION_METHODS } from './methods';
import { type Attack, costOfAttack, isComplete, type Puzzle, SLOW_TRIAL } from './planning/attack';
import { programOf } from './running/program';

/** The operations of a plain guess, and the guesses whose own are counted. */
const PLAIN_GUESS = 16;
const WEIGHED = { least: 2 ** 20, most: 2 ** 48, checks: 256 };
const MAX_ROUNDS = 3;
/** How many unfinished attacks are taken further in each round. */
const BEAM = 4;
/** An attack that takes a fraction of a second needs no rival. */
const CHEAP = 2 ** 12 * SLOW_TRIAL;

/** What is left to find, in bits, if every unknown bit had to be guessed. */
function promiseOf({ survivors, peeler, unrolling }: Attack): number {
  return survivors * unrolling.outputs.length + unrolling.view.unknowns - peeler.span.rank;
}

/** A guess whose first check takes hundreds of operations can lose to a longer and plainer one. */
function weightOf(attack: Attack): number {
  if (attack.fast < WEIGHED.least || attack.fast > WEIGHED.most) return 1;
  const [widest] = programOf(attack)
    .stages.filter(({ stage }) => !stage.reads)
    .sort((left, right) => right.candidate.bits - left.candidate.bits);
  const operations = Math.min(...widest.checks.slice(0, WEIGHED.checks).map((check) => costOf([check])));
  return Number.isFinite(operations) ? Math.max(1, operations / PLAIN_GUESS) : 1;
}

/** Complete attacks, the cheapest first. The search ends at one that costs no more than `enough`. */
export function attacksOn(
  puzzle: Puzzle,
  { enough = CHEAP, limit = Infinity, methods = PREDICTION_METHODS } = {},
): Attack[] {
  let open = [peeledAttack(puzzle)];
  const complete = open.filter(isComplete);
  const bound = (): number => Math.min(limit, ...complete.map(costOfAttack));
  // The same guess is often reached in several ways.
  const weights = new Map<string, number>();
  const weighed = (attack: Attack): Attack => ({
    ...attack,
    weight: cached(weights, `${attack.fast} ${attack.peeler.moves.length}`, () => weightOf(attack)),
  });
  const isOver = (): boolean => complete.some((attack) => costOfAttack(attack) <= enough);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const next: Attack[] = [];
    for (const method of methods) {
      for (const attack of open) {
        if (isOver() || costOfAttack(attack) >= bound()) continue;
        for (const longer of method.extend(attack, bound())) {
          if (!isComplete(longer)) next.push(longer);
          else if (costOfAttack(longer) < bound()) complete.push(weighed(longer));
          if (isOver()) break;
        }
      }
    }
    const cheap = next.filter((attack) => 2 ** attack.survivors < bound());
    const ranked = cheap.sort((left, right) => promiseOf(left) - promiseOf(right));
    open = ranked
      .filter((attack, rank) => rank < BEAM || costOfAttack(attack) <= 2 ** 20 * SLOW_TRIAL)
      .slice(0, 2 * BEAM);
  }
  return complete.sort((left, right) => costOfAttack(left) - costOfAttack(right));
}
