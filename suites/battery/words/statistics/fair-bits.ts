import type { Values } from '../../../core/finding';
import { logBinomialTwoSided } from '../../tails';
import { highest, type WordJudgement } from './test';

const { abs } = Math;

/** Judges counts of ones, each out of `trials` bits that should be fair and independent. */
export function judgeFairBits(
  trials: number,
  ones: ArrayLike<number>,
  explain: (index: number, ones: number) => { summary: string; witness: Values },
): WordJudgement {
  const index = highest(ones.length, (at) => abs(2 * ones[at] - trials));
  // Read at once: `ones` may lie in the arena, and be gone by the time of the explanation.
  const count = ones[index];
  return { logP: logBinomialTwoSided(count, trials), comparisons: ones.length, explain: () => explain(index, count) };
}

/** How often something held that should hold half of the time. */
export function howOften(count: number, trials: number): string {
  if (count === trials) return `in all ${trials} cases`;
  const digits = Math.max(1, Math.ceil(-Math.log10(abs(count / trials - 0.5))) - 1);
  return `in ${((100 * count) / trials).toFixed(digits)}% of ${trials} cases, not half`;
}

/** Judges how often each bit from `lowBit` up differs between words that are `lag` apart. */
export function judgeLaggedBits(
  trials: number,
  differing: ArrayLike<number>,
  lowBit: number,
  lag: number,
): WordJudgement {
  return judgeFairBits(trials, differing, (index, differ) => {
    const bit = lowBit + index;
    const [verb, count] = differ > trials / 2 ? ['is negated', differ] : ['repeats', trials - differ];
    return {
      summary: `Bit ${bit} ${verb} ${lag} ${lag === 1 ? 'word' : 'words'} later ${howOften(count, trials)}.`,
      witness: { bit, lag, compared: trials, differ },
    };
  });
}
