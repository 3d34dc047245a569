import type { Finding } from '../../core/finding';
import { describeSize } from '../sizes';
import { corrected } from '../tails';
import { reachOf, wordsInBytes, type WordSettings } from './blocks';
import { scoped } from './kernels/arena';
import type { WordTestRow } from './table';

/** No input has more doubling lengths. Correcting a failure for them all makes it independent of where a run stops. */
const MOST_LENGTHS = 50;
/** A p-value is an upper bound, so it need never be 0. */
const SMALLEST_P = 1e-300;

export type WordValues = {
  /** Unless the test was skipped. */
  readonly p?: number;
  /** On a failure: the first length that failed. */
  readonly bytes?: number;
  /** On a pass: what it stands for. */
  readonly testedBytes?: number;
  readonly coverage?: 'all' | 'prefix' | 'sample';
  /** Where the test was skipped. */
  readonly neededBytes?: number;
};

/** What a test saw in `testedBytes` bytes, of which the last lies just before `end`. */
export interface Observation {
  readonly seen: unknown;
  readonly testedBytes: number;
  readonly end: number;
}

/** Plain data, so that a track can be begun on one thread and carried on on another. */
export interface TrackState {
  observed: Observation;
  judgedBytes: number;
  /** One for each length, corrected for the comparisons at that length. */
  readonly pValues: number[];
  failure?: Finding<WordValues>;
}

/** One test on its way through the doubling lengths. */
export class Track {
  state: TrackState = { observed: { seen: undefined, testedBytes: 0, end: 0 }, judgedBytes: 0, pValues: [] };
  /** The most bytes that it can use. */
  readonly reach: number;

  constructor(
    readonly row: WordTestRow,
    private readonly settings: WordSettings,
  ) {
    this.reach = reachOf(row, settings);
  }

  /** Takes what the test saw in a longer prefix. */
  restart(observation: Observation): void {
    this.state.observed = observation;
  }

  /** Takes what the test saw in later blocks. */
  extend({ seen, testedBytes, end }: Observation): void {
    const earlier = this.state.observed;
    const merged = this.row.test.merge(earlier.seen, seen);
    this.state.observed = { seen: merged, testedBytes: earlier.testedBytes + testedBytes, end };
  }

  /** Frees what was seen, once nothing more will be judged. */
  forget(): void {
    this.state.observed = { ...this.state.observed, seen: undefined };
  }

  /** Judges the first `bytes` bytes, unless the test has seen nothing new. */
  judge(bytes: number): void {
    const { state } = this;
    if (state.observed.end <= state.judgedBytes) return;
    state.judgedBytes = bytes;
    scoped(() => {
      const { logP, comparisons, explain } = this.row.test.judge(state.observed.seen);
      state.pValues.push(corrected(logP, comparisons));
      const p = Math.max(SMALLEST_P, corrected(logP, comparisons * MOST_LENGTHS));
      if (p >= this.settings.alpha) return;
      const { summary, witness } = explain();
      state.failure = {
        ...this.head('fail'),
        summary: `Fails at ${describeSize(bytes)}. ${summary}`,
        values: { bytes, p },
        witness,
      };
    });
    if (state.failure || bytes >= this.reach) this.forget();
  }

  finding(inputBytes: number): Finding<WordValues> {
    const { failure, pValues, observed } = this.state;
    if (failure) return failure;
    if (pValues.length === 0) {
      const neededBytes = (this.row.words[0] * this.settings.wordBits) / 8;
      return { ...this.head('skipped'), summary: `Needs ${describeSize(neededBytes)}.`, values: { neededBytes } };
    }
    const { coverage, text } = this.extent(inputBytes);
    const p = Math.min(1, Math.min(...pValues) * pValues.length);
    return {
      ...this.head('pass'),
      summary: `Nothing found in ${text}.`,
      values: { testedBytes: observed.testedBytes, coverage, p },
    };
  }

  /** How much of the input a pass stands for. */
  private extent(inputBytes: number): { coverage: WordValues['coverage']; text: string } {
    const { testedBytes, end } = this.state.observed;
    const { wordBits } = this.settings;
    const part = this.row.test.part?.(wordsInBytes(testedBytes, wordBits), wordBits);
    const tested = describeSize(testedBytes);
    const looking = part ? `, looking at ${part}` : '';
    if (testedBytes < end) {
      return { coverage: 'sample', text: `${tested} spread over ${describeSize(inputBytes)}${looking}` };
    }
    // Reading stops where the last test does, so there may be more input than was read.
    const isPrefix = testedBytes < inputBytes || testedBytes >= this.reach;
    return {
      coverage: part ? 'sample' : isPrefix ? 'prefix' : 'all',
      text: `${isPrefix ? 'the first ' : part ? '' : 'all '}${tested}${looking}`,
    };
  }

  private head(status: Finding['status']): Pick<Finding, 'id' | 'status' | 'evidence' | 'bits'> {
    return { id: this.row.id, status, evidence: 'sampled', bits: this.settings.wordBits };
  }
}
