import { ERROR_BUDGET } from '../budget';
import type { WordTest } from './statistics/test';
import { birthdaySpacings } from './tests/recurrences/birthday-spacings';
import { bitFrequency } from './tests/counts/bit-frequency';
import { bitPeriods } from './tests/t-functions/bit-periods';
import { collisions } from './tests/counts/collisions';
import { linearComplexity, twoAdicComplexity } from './tests/recurrences/complexity';
import { gapLengths } from './tests/counts/gap-lengths';
import { gaps } from './tests/counts/gaps';
import { halfPeriod } from './tests/t-functions/half-period';
import { laggedDifferences } from './tests/t-functions/lagged-differences';
import { laggedTriples } from './tests/t-functions/lagged-triples';
import { lattice } from './tests/recurrences/lattice';
import { linearRelation } from './tests/t-functions/linear-relation';
import { matrixRank } from './tests/recurrences/matrix-rank';
import { multipliedLag } from './tests/recurrences/multiplied-lag';
import { repeats } from './tests/counts/repeats';
import { serialPairs } from './tests/counts/serial-pairs';
import { sparseLags } from './tests/recurrences/sparse-lags';
import { stepDifferences } from './tests/t-functions/step-differences';
import { stepValues } from './tests/t-functions/step-values';
import { streamFraction } from './tests/recurrences/stream-fraction';
import { valueFrequency } from './tests/counts/value-frequency';

/** A test and what it may cost. */
export interface WordTestRow {
  readonly id: string;
  readonly test: WordTest;
  /** The fewest and the most words that it is run on. Both are powers of 2, or Infinity. */
  readonly words: readonly [fewest: number, most: number];
  /** A further limit, for a test whose cost goes by bytes. */
  readonly mostBytes?: number;
  /** The limit for each key of a sweep, if the test would take most of its time. */
  readonly sweepBytes?: number;
  /** Which blocks of the input it looks at. */
  readonly blocks: (index: number) => boolean;
}

const every = (): boolean => true;
/** The first 32 blocks, and then one in 4. */
const many = (index: number): boolean => index < 32 || index % 4 === 0;
/** Blocks 0, 1, 2, 4, 8, and then one in 16. */
const some = (index: number): boolean => (index & (index - 1)) === 0 || index % 16 === 0;
const first = (index: number): boolean => index === 0;

export const WORD_TESTS: readonly WordTestRow[] = [
  { id: 'words/lagged-differences', test: laggedDifferences, words: [2 ** 4, Infinity], blocks: many },
  { id: 'words/step-differences', test: stepDifferences, words: [2 ** 10, 2 ** 19], blocks: first },
  { id: 'words/step-values', test: stepValues, words: [2 ** 10, 2 ** 23], blocks: every },
  { id: 'words/lagged-triples', test: laggedTriples, words: [2 ** 14, 2 ** 24], blocks: every },
  { id: 'words/bit-frequency', test: bitFrequency, words: [2 ** 6, Infinity], blocks: every },
  { id: 'words/bit-periods', test: bitPeriods, words: [2 ** 6, Infinity], blocks: every },
  { id: 'words/half-period', test: halfPeriod, words: [2 ** 6, Infinity], blocks: every },
  { id: 'words/linear-relation', test: linearRelation, words: [2 ** 6, Infinity], blocks: many },
  { id: 'words/linear-complexity', test: linearComplexity, words: [2 ** 6, 2 ** 17], blocks: first },
  { id: 'words/two-adic-complexity', test: twoAdicComplexity, words: [2 ** 6, 2 ** 14], blocks: first },
  {
    id: 'words/stream-fraction',
    test: streamFraction,
    words: [2 ** 4, 2 ** 16],
    mostBytes: 2 ** 16,
    sweepBytes: 2 ** 11,
    blocks: first,
  },
  { id: 'words/lattice', test: lattice, words: [2 ** 5, 2 ** 7], sweepBytes: 2 ** 8, blocks: first },
  { id: 'words/sparse-lags', test: sparseLags, words: [2 ** 7, 2 ** 16], sweepBytes: 2 ** 13, blocks: first },
  { id: 'words/multiplied-lag', test: multipliedLag, words: [2 ** 7, 2 ** 16], sweepBytes: 2 ** 13, blocks: first },
  { id: 'words/matrix-rank', test: matrixRank, words: [2 ** 6, 2 ** 19], blocks: first },
  { id: 'words/birthday-spacings', test: birthdaySpacings, words: [2 ** 9, Infinity], blocks: some },
  { id: 'words/collisions', test: collisions, words: [2 ** 6, Infinity], blocks: some },
  { id: 'words/gaps', test: gaps, words: [2 ** 6, Infinity], blocks: many },
  { id: 'words/gap-lengths', test: gapLengths, words: [2 ** 15, Infinity], blocks: every },
  { id: 'words/value-frequency', test: valueFrequency, words: [2 ** 15, Infinity], blocks: every },
  { id: 'words/serial-pairs', test: serialPairs, words: [2 ** 7, Infinity], blocks: every },
  { id: 'words/repeats', test: repeats, words: [2 ** 5, Infinity], blocks: every },
];

/** A finding fails when its corrected p-value is below this. */
export const WORD_ALPHA = ERROR_BUDGET.words / WORD_TESTS.length;
