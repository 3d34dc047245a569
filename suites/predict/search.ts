// Looks for the cheapest combination of methods, by which bits each would make known. No candidate is tried here.
import { peeledAttack, PREDICTION_METHODS } from './methods';
import { type Attack, costOfAttack, isComplete, type Puzzle, SLOW_TRIAL } from './planning/attack';

const MAX_ROUNDS = 3;
/** How many unfinished attacks are taken further in each round. */
const BEAM = 4;
/** An attack that takes a fraction of a second needs no rival. */
const CHEAP = 2 ** 12 * SLOW_TRIAL;

/** What is left to find, in bits, if every unknown bit had to be guessed. */
function promiseOf({ survivors, peeler, unrolling }: Attack): number {
  return survivors * unrolling.outputs.length + unrolling.view.unknowns - peeler.span.rank;
}

/** Complete attacks, the cheapest first. The search ends at one that costs no more than `enough`. */
export function attacksOn(
  puzzle: Puzzle,
  { enough = CHEAP, limit = Infinity, methods = PREDICTION_METHODS } = {},
): Attack[] {
  let open = [peeledAttack(puzzle)];
  const complete = open.filter(isComplete);
  const bound = (): number => Math.min(limit, ...complete.map(costOfAttack));
  const isOver = (): boolean => complete.some((attack) => costOfAttack(attack) <= enough);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const next: Attack[] = [];
    for (const method of methods) {
      for (const attack of open) {
        if (isOver() || costOfAttack(attack) >= bound()) continue;
        for (const longer of method.extend(attack, bound())) {
          (isComplete(longer) ? complete : next).push(longer);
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
