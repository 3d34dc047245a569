import type { Values } from '../../../core/finding';
import type { WordSample } from '../kernels/sample';

/** The most extreme of some comparisons. */
export interface WordJudgement {
  /** The log of its own p-value, not yet corrected. */
  readonly logP: number;
  readonly comparisons: number;
  /** What was found, should it be significant. */
  explain(): { readonly summary: string; readonly witness: Values };
}

/** Says what a test takes from so many words, or nothing if every bit counts. It follows "looking at". */
export type PartTested = (words: number, wordBits: number) => string | undefined;

/** For a test that keeps to both ends of each word. */
export function endsPart(width: number, wordBits: number): string | undefined {
  return 2 * width < wordBits ? `the lowest and highest ${width === 1 ? 'bit' : `${width} bits`} of a word` : undefined;
}

export interface WordTest<Seen = unknown> {
  readonly part?: PartTested;
  /** Runs on any thread. The result must not be in the arena. To be merged, it must survive cloning. */
  observe(sample: WordSample): Seen;
  /** Joins what was seen in some blocks with what was seen in later ones. May change `earlier`. */
  merge(earlier: Seen, later: Seen): Seen;
  /** A quicker way to observe a later block and merge it. */
  add?(earlier: Seen, sample: WordSample): Seen;
  judge(seen: Seen): WordJudgement;
}

/** A test that keeps to the first block, and so has nothing to merge. */
export function prefixTest(judge: (sample: WordSample) => WordJudgement, part?: PartTested): WordTest<WordJudgement> {
  return { part, observe: judge, merge: (earlier) => earlier, judge: (judgement) => judgement };
}

export function strongest(judgements: readonly WordJudgement[]): WordJudgement {
  const best = judgements.reduce((a, b) => (b.logP < a.logP ? b : a));
  return { ...best, comparisons: judgements.reduce((sum, { comparisons }) => sum + comparisons, 0) };
}

/** The first index below `length` with the highest score. */
export function highest(length: number, score: (index: number) => number): number {
  let best = 0;
  for (let index = 0, top = -Infinity; index < length; index++) {
    const value = score(index);
    if (value > top) [best, top] = [index, value];
  }
  return best;
}

/** What chance gives, to set beside a count that is far from it. */
export function describeMean(mean: number): string {
  return `random words give ${mean < 0.01 ? 'almost none' : `about ${mean < 100 ? Number(mean.toPrecision(2)) : Math.round(mean)}`}`;
}
