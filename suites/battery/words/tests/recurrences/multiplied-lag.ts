// Multiply with carry of a long lag, in any base near the word size, such as the 2^32 − 1 of the complementary kind:
// x[i] − a·x[i−r] is no larger than the carry. Two words that differ by d are followed, r later, by two that differ by
// about a·d. A tiny d gives a roughly, and each larger one then gives more of its digits.
import { scoreMultiple } from '../../kernels/searches';
import { lagRelationTest, SCORED } from '../../statistics/lag-relations';

const { clz32, floor, imul } = Math;

interface WordPair {
  readonly lower: number;
  readonly upper: number;
  readonly difference: number;
}

/** The places of two words for each size of difference that is found, smallest first. */
function ladderOf(words: Int32Array): WordPair[] {
  // A value times the length, plus its place, sorts as one number.
  const keys = new Float64Array(words).map((word, place) => (word >>> 0) * words.length + place).sort();
  const bySize = new Map<number, WordPair>();
  const offer = (lower: number, upper: number): void => {
    const difference = (words[upper] - words[lower]) | 0;
    if (difference > 0 && !bySize.has(clz32(difference))) bySize.set(clz32(difference), { lower, upper, difference });
  };
  for (let at = 1; at < keys.length; at++) {
    offer(keys[at - 1] % keys.length, keys[at] % keys.length);
    offer(keys[0] % keys.length, keys[at] % keys.length);
  }
  return [...bySize.values()].sort((a, b) => a.difference - b.difference);
}

function multiplierAt(words: Int32Array, lag: number, ladder: readonly WordPair[]): number {
  let a = 0;
  for (const { lower, upper, difference } of ladder) {
    const unexplained = (words[upper + lag] - words[lower + lag] - imul(a, difference)) | 0;
    a = (a + floor(unexplained / difference + 0.5)) | 0;
  }
  return a;
}

export const multipliedLag = lagRelationTest((words, width) => {
  const longest = words.length >> 1;
  const ladder = ladderOf(words.subarray(0, words.length - longest));
  let best = { score: 0, lag: 1, multiplier: 0 };
  for (let lag = 1; lag <= longest && lag + SCORED <= words.length; lag++) {
    const a = multiplierAt(words, lag, ladder);
    const score = scoreMultiple(words, width, a, lag);
    if (score > best.score) best = { score, lag, multiplier: (a << (32 - width)) >> (32 - width) };
  }
  const { score, lag, multiplier } = best;
  return {
    score,
    comparisons: longest * 2 ** width,
    formula: `x[i] ${multiplier < 0 ? '+' : '−'} ${Math.abs(multiplier)}·x[i−${lag}]`,
    witness: { lag, multiplier },
  };
});
