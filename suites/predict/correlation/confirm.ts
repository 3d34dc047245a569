// Holds a leak against keystream that had no part in finding it. In a random stream the sums of a parity check are
// independent fair bits, because each takes in a new word, so their count is binomial.
import { positionsOf } from '../../proofs/common/dependence';
import type { Keystream } from '../../../generators/subject';
import { logBinomialTwoSided } from '../../battery/tails';
import { countOnes } from '../../math/bits';
import { type Plane, sumOverTaps } from './planes';
import { type KeystreamLeak, sumsFor } from './search';

/** A random stream confirms one leak as rarely as this. */
const LOG_ALPHA = Math.log(1e-11);
const BLOCK_WORDS = 2 ** 15;

export interface Confirmation {
  readonly taps: readonly number[];
  readonly sums: number;
  readonly zeros: number;
  /** How many output words that took. */
  readonly words: number;
}

/** The XOR of the bits under a mask, for each of the first words of a keystream. */
function paritiesOf(keystream: Keystream, outputBits: number, mask: bigint, count: number): Plane {
  const [parities, places] = [new Uint32Array(Math.ceil(count / 32)), positionsOf(mask)];
  const block = new Uint8Array((BLOCK_WORDS * outputBits) / 8);
  for (let first = 0; first < count; first += BLOCK_WORDS) {
    const length = Math.min(BLOCK_WORDS, count - first);
    keystream.fill(block.subarray(0, Math.ceil((length * outputBits) / 8)));
    for (const place of places) {
      for (let word = 0, at = place; word < length; word += 32) {
        let packed = 0;
        for (let bit = 0; bit < 32; bit++, at += outputBits) packed |= ((block[at >> 3] >> (at & 7)) & 1) << bit;
        parities[(first + word) >> 5] ^= packed;
      }
    }
  }
  return parities;
}

/** Undefined unless the bias is beyond doubt in at most `most` words. */
export function confirmLeak(
  leak: KeystreamLeak,
  keystream: Keystream,
  outputBits: number,
  most: number,
): Confirmation | undefined {
  const { taps, span } = leak.check;
  const length = Math.min(Math.ceil(sumsFor(leak) / 32), Math.floor((most - span) / 32));
  const sums = 32 * length;
  // With less than half the deviation that is wanted, the test would be in vain.
  if (!taps || 4 * sums < sumsFor(leak)) return undefined;
  const words = sumOverTaps(paritiesOf(keystream, outputBits, leak.output, sums + span), taps, length);
  const zeros = sums - countOnes({ words, length: sums });
  return logBinomialTwoSided(zeros, sums) < LOG_ALPHA ? { taps, sums, zeros, words: sums + span } : undefined;
}
