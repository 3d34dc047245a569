import type { Stream } from './stream';

export interface NistMeasurement {
  /** NIST's p-values, in the order of STS; none where the test does not apply to this stream. */
  readonly pValues: number[];
  /** What the status rests on. The tallies of several streams are added, place by place. */
  readonly tallies: number[];
}

/** One comparison of a tally with what random bits give. */
export interface Deviation {
  /** What was counted, such as "matrices of rank 32". */
  readonly what: string;
  readonly observed: number;
  readonly expected: number;
  /** The log of a p-value that holds in the far tail too, which NIST's do not. */
  readonly logP: number;
}

export interface NistTest {
  readonly id: string;
  readonly minimumBits: number;
  /** What each p-value is of, if there are several. */
  readonly labels?: readonly string[];
  /** Why a stream that is long enough can have no p-values. */
  readonly needs?: string;
  /** `exact` asks for the correct tables where those of STS are wrong. */
  measure(stream: Stream, exact: boolean): NistMeasurement;
  /** The same comparisons whatever the tallies, which are summed over `streams` streams of `bits` bits. */
  judge(tallies: readonly number[], streams: number, bits: number): Deviation[];
}
