// The shortest keystream on which an attack is about as cheap as on a long one.
import { type Attack, costOfAttack, SLOW_TRIAL } from './planning/attack';
import { bytesOfWords, type Secrets } from './planning/secrets';
import { attacksOn, planningBudget } from './search';
import { isAffordable, puzzleOf, type Target } from './solve';

/** A shorter keystream is preferred while the attack on it costs no more than this, or than twice the cheapest. */
const QUICK = 2 ** 4 * SLOW_TRIAL;

/** Enough for one linear equation a word, with some to spare. */
export function ampleBytes(secrets: Secrets): number {
  return bytesOfWords(secrets, 2 * secrets.bits + 64);
}

/** By bisection over the number of words. `best` is an affordable attack on the keystream that begins with `seen`. */
export function shortestAttack(target: Target, best: Attack, seen: Uint8Array): Attack {
  const { secrets, maxWork } = target;
  // These methods have worked out for themselves how much they need.
  if (best.finishes || best.puzzle.known.deductions.length > 0) return best;
  const allowed = Math.max(QUICK, 2 * costOfAttack(best));
  const limits = { budget: planningBudget(), enough: allowed, limit: 2 * allowed };
  let [short, enough, found] = [Math.max(0, Math.floor(secrets.bits / secrets.outputBits) - 1), best.words + 1, best];
  while (enough - short > 1) {
    const words = (short + enough) >> 1;
    const attack = attacksOn({ ...puzzleOf(target, seen), length: words }, limits).find(
      (one) => costOfAttack(one) <= allowed && isAffordable(one, maxWork),
    );
    if (attack) [enough, found] = [words, attack];
    else short = words;
  }
  return found;
}
