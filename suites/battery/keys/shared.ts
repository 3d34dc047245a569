import { ERROR_BUDGET } from '../budget';
import { testWords, WORD_TESTS, type WordValues } from '../words';
import type { Finding } from '../../core/finding';

/** The sweep, the nine tests of the table and the margin. */
const KEY_FINDINGS = 11;
/** Each of them fails when its corrected p-value is below this. */
export const KEYS_ALPHA = ERROR_BUDGET.keys / KEY_FINDINGS;

/** The word test that speaks most against some bytes. */
export interface StrongestTest {
  readonly finding: Finding<WordValues>;
  /** The shortest prefix that failed; Infinity if none did. */
  readonly bytes: number;
  /** Corrected for all the tests and all the samples. */
  readonly p: number;
}

/** Failures come first, and the sooner the worse. */
export function worstFirst(a: StrongestTest, b: StrongestTest): number {
  return a.bytes === b.bytes ? a.p - b.p : a.bytes - b.bytes;
}

/** The word tests on one of `samples` samples that share a finding. Undefined if it is too short for any test. */
export function strongestWordTest(bytes: Uint8Array, wordBits: number, samples: number): StrongestTest | undefined {
  const comparisons = samples * WORD_TESTS.length;
  return testWords(bytes, wordBits, [], { alpha: KEYS_ALPHA / comparisons, sweep: true })
    .filter(({ status }) => status !== 'skipped')
    .map((finding) => ({
      finding,
      bytes: finding.values.bytes ?? Infinity,
      p: Math.min(1, Number(finding.values.p) * comparisons),
    }))
    .sort(worstFirst)
    .at(0);
}

/** Takes `bits` bits from each stream in turn, `turns` times, and packs them low bit first as a keystream is. */
export function interleaved(streams: readonly Uint8Array[], bits: number, turns = 1): Uint8Array {
  const bytes = new Uint8Array(Math.floor((streams.length * bits * turns) / 8));
  const step = bits % 8 === 0 ? 8 : 1;
  for (let turn = 0, at = 0; turn < turns; turn++) {
    for (const stream of streams) {
      for (let bit = turn * bits; bit < (turn + 1) * bits; bit += step, at += step) {
        bytes[at >> 3] |= ((stream[bit >> 3] >> (bit & 7)) & ((1 << step) - 1)) << (at & 7);
      }
    }
  }
  return bytes;
}
