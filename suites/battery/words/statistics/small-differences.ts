import { deviance, logBinomialAtMost } from '../../tails';

/** Counts of the bits under the top one that equal it, summed over some differences. */
export interface EqualBits {
  readonly differences: number;
  readonly equalBits: number;
}

/**
 * The differences of independent uniform words are again independent and uniform. So the bits that equal the top one
 * are the heads before the first tail of a fair coin, cut short where the word ends, and their sum is at most negative
 * binomial.
 */
export function logEqualBitsTail({ differences, equalBits }: EqualBits): number {
  return equalBits <= differences ? 0 : logBinomialAtMost(differences - 1, equalBits + differences - 1, 0.5);
}

/** A quick score that ranks counts almost as `logEqualBitsTail` does. */
export function equalBitsScore({ differences, equalBits }: EqualBits): number {
  const half = (differences + equalBits) / 2;
  return equalBits <= differences ? 0 : deviance(differences, half) + deviance(equalBits, half);
}

export function describeEqualBits({ differences, equalBits }: EqualBits): string {
  const mean = 1 + equalBits / differences;
  return `are too near 0: on average their top ${mean.toFixed(mean < 2.1 ? 3 : 1)} bits are equal, not 2`;
}
