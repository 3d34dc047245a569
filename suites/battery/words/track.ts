import type { Finding } from '../../core/finding';
import { describeSize } from '../sizes';
import { corrected } from '../tails';
import { scoped } from './loops';
import type { WordTestRow } from './table';

/** No input has more doubling lengths. Correcting a failure for them all makes it independent of where a run stops. */
const MOST_LENGTHS = 50;
/** A p-value is an upper bound, so it need never be 0. */
const SMALLEST_P = 1e-300;

/** One test on its way through the doubling lengths. */
export class Track {
  failure: Finding | undefined;
  private seen: unknown;
  /** Where the last piece that it saw ends, and how much lay in all of them. */
  private seenBytes = 0;
  private testedBytes = 0;
  private judgedBytes = 0;
  /** One for each length, corrected for the comparisons at that length. */
  private readonly pValues: number[] = [];

  constructor(
    readonly row: WordTestRow,
    private readonly wordBits: number,
    private readonly alpha: number,
    /** The most bytes that it can use. */
    readonly reach: number,
  ) {}

  /** Takes in what the test saw between two bytes: in a longer prefix, or in one more block. */
  record(seen: unknown, start: number, end: number): void {
    if (this.failure) return;
    this.seen = start === 0 ? seen : this.row.test.merge(this.seen, seen);
    this.testedBytes = start === 0 ? end : this.testedBytes + end - start;
    this.seenBytes = end;
  }

  /** Judges the first `bytes` bytes, unless the test has seen nothing new. */
  judge(bytes: number): void {
    if (this.seenBytes <= this.judgedBytes) return;
    this.judgedBytes = bytes;
    scoped(() => {
      const { logP, comparisons, explain } = this.row.test.judge(this.seen);
      this.pValues.push(corrected(logP, comparisons));
      const p = Math.max(SMALLEST_P, corrected(logP, comparisons * MOST_LENGTHS));
      if (p >= this.alpha) return;
      const { summary, witness } = explain();
      this.failure = {
        ...this.head('fail'),
        summary: `Fails at ${describeSize(bytes)}. ${summary}`,
        values: { bytes, p },
        witness,
      };
    });
  }

  finding(inputBytes: number): Finding {
    if (this.failure) return this.failure;
    if (this.pValues.length === 0) {
      const neededBytes = (this.row.words[0] * this.wordBits) / 8;
      return { ...this.head('skipped'), summary: `Needs ${describeSize(neededBytes)}.`, values: { neededBytes } };
    }
    const { coverage, text } = this.extent(inputBytes);
    const p = Math.min(1, Math.min(...this.pValues) * this.pValues.length);
    return {
      ...this.head('pass'),
      summary: `Nothing found in ${text}.`,
      values: { testedBytes: this.testedBytes, coverage, p },
    };
  }

  /** How much of the input a pass stands for. */
  private extent(inputBytes: number): { coverage: 'all' | 'prefix' | 'sample'; text: string } {
    const { row, testedBytes, wordBits } = this;
    const words = Math.floor((8 * testedBytes) / wordBits);
    const part = row.test.part?.(words, wordBits);
    const tested = describeSize(testedBytes);
    const looking = part ? `, looking at ${part}` : '';
    if (testedBytes < this.seenBytes) {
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
    return { id: this.row.id, status, evidence: 'sampled', bits: this.wordBits };
  }
}
