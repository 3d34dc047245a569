// The shortest keystream on which an attack is about as cheap as on a long one.
import { type Attack, costOfAttack, SLOW_TRIAL } from './planning/attack';
import { attacksOn } from './search';
import { bytesOfWords, isAffordable, puzzleOf, type Victim } from './solve';

/** A shorter keystream is preferred while the attack on it costs no more than this, or than twice the cheapest. */
const QUICK = 2 ** 4 * SLOW_TRIAL;

/** Enough for one linear equation a word, with some to spare. */
export function ampleBytes({ secrets }: Victim): number {
  return bytesOfWords(secrets, 2 * secrets.bits + 64);
}

/** By bisection over the number of words. `best` is an affordable attack on all of `seen`. */
export function shortestAttacks({ secrets, maxWork }: Victim, best: Attack, seen: Uint8Array): Attack[] {
  const allowed = Math.max(QUICK, 2 * costOfAttack(best));
  const attacksWith = (words: number): Attack[] => {
    const puzzle = { ...puzzleOf(secrets, seen), length: words };
    return attacksOn(puzzle, { enough: allowed, limit: 2 * allowed }).filter(
      (attack) => costOfAttack(attack) <= allowed && isAffordable(attack, maxWork),
    );
  };
  let [short, enough, found] = [Math.max(0, Math.floor(secrets.bits / secrets.outputBits) - 1), best.words + 1, [best]];
  while (enough - short > 1) {
    const words = (short + enough) >> 1;
    const attacks = attacksWith(words);
    if (attacks.length === 0) short = words;
    else [enough, found] = [words, attacks];
  }
  return found;
}
