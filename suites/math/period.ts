// Each function takes one whole period, not necessarily the shortest, of a purely periodic sequence.
import { limbsOf } from '../../generators/words';
import { type Bits, chunkAt, prefix, trailingZeros } from './bits';

/** The periods that divide `length` are the multiples of the shortest, so it is found one prime at a time. */
function shortestDivisor(length: number, repeats: (shift: number, within: number) => boolean): number {
  let period = length;
  for (let prime = 2, rest = length; rest > 1; prime++) {
    if (prime * prime > rest) prime = rest;
    if (rest % prime !== 0) continue;
    while (rest % prime === 0) rest /= prime;
    while (period % prime === 0 && repeats(period / prime, period)) period /= prime;
  }
  return period;
}

/** The first i < count at which bit `left` + i differs from bit `right` + i, or from its negation. */
function firstMismatch(bits: Bits, left: number, right: number, count: number, negated: boolean): number | undefined {
  const flip = negated ? -1 : 0;
  for (let done = 0; done < count; done += 32) {
    const difference = chunkAt(bits, left + done) ^ chunkAt(bits, right + done) ^ flip;
    if (difference === 0) continue;
    const index = done + trailingZeros(difference);
    return index < count ? index : undefined;
  }
  return undefined;
}

/** The sequence cut to its shortest period. */
export function shortestPeriod(cycle: Bits): Bits {
  const repeats = (shift: number, within: number): boolean =>
    firstMismatch(cycle, 0, shift, within - shift, false) === undefined;
  return prefix(cycle, shortestDivisor(cycle.length, repeats));
}

/** The length, in words, of the shortest period of a block of words. */
export function wordPeriod(block: Uint32Array, width: number): number {
  const limbs = limbsOf(width);
  return shortestDivisor(block.length / limbs, (shift, within) => {
    for (let index = shift * limbs; index < within * limbs; index++) {
      if (block[index] !== block[index - shift * limbs]) return false;
    }
    return true;
  });
}

/** The first i at which bit i + `lag` is not the negation of bit i, around the cycle; undefined if there is none. */
export function negationFailure(cycle: Bits, lag: number | bigint): number | undefined {
  const shift = Number(BigInt(lag) % BigInt(cycle.length));
  const unwrapped = cycle.length - shift;
  const early = firstMismatch(cycle, 0, shift, unwrapped, true);
  if (early !== undefined) return early;
  const late = firstMismatch(cycle, unwrapped, 0, shift, true);
  return late === undefined ? undefined : unwrapped + late;
}
