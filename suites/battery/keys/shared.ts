import type { Keying, Subject } from '../../../generators/subject';
import { ERROR_BUDGET } from '../budget';
import { testWords, WORD_TESTS, type WordValues } from '../words';
import type { Finding } from '../../core/finding';

/** Each of the four findings fails when its corrected p-value is below this. */
export const SWEEP_ALPHA = ERROR_BUDGET.keys / 4;

export function hex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}

export async function firstBytes(subject: Subject, length: number, keying?: Keying): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  (await subject.open(keying)).fill(bytes);
  return bytes;
}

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
  return testWords(bytes, wordBits, [], { alpha: SWEEP_ALPHA / comparisons, sweep: true })
    .filter(({ status }) => status !== 'skipped')
    .map((finding) => ({
      finding,
      bytes: finding.values.bytes ?? Infinity,
      p: Math.min(1, Number(finding.values.p) * comparisons),
    }))
    .sort(worstFirst)
    .at(0);
}
