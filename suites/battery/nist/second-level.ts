// SP 800-22, section 4.2: how many streams pass, and how evenly their p-values are spread.
import { range } from '../../../generators/range';
import type { Table } from '../../core/finding';
import { igamc } from '../tails';
import { sum } from './numbers';

export const ALPHA = 0.01;
const UNIFORMITY_ALPHA = 0.0001;
const BINS = 10;

/** One of the 188 rows of NIST's table. A type, not an interface, so that it counts as JSON. */
export type SecondLevel = {
  readonly label?: string;
  /** The p-values in each tenth of [0, 1]. */
  readonly bins: readonly number[];
  /** The p-value of the bins; null with fewer than 10 streams. */
  readonly uniformity: number | null;
  readonly passed: number;
  readonly streams: number;
  /** Where NIST prints an asterisk. */
  readonly marks: readonly ('uniformity' | 'proportion')[];
};

/** STS rounds the expected count of a bin, and the limits of the proportion, down to integers. `exact` does not. */
export function secondLevel(pValues: readonly number[], exact: boolean, label?: string): SecondLevel {
  const rounded = (value: number): number => (exact ? value : Math.floor(value));
  const streams = pValues.length;
  const bins = range(BINS).fill(0);
  for (const p of pValues) bins[Math.min(BINS - 1, Math.floor(p * BINS))]++;
  const expected = rounded(streams / BINS);
  const chiSquare = sum(bins.map((count) => (count - expected) ** 2 / expected));
  const uniformity = streams < BINS ? null : igamc((BINS - 1) / 2, chiSquare / 2);
  const passed = pValues.filter((p) => p >= ALPHA).length;
  const leeway = 3 * Math.sqrt(ALPHA * (1 - ALPHA) * streams);
  const mean = (1 - ALPHA) * streams;
  const marks: ('uniformity' | 'proportion')[] = [];
  if (uniformity !== null && uniformity < UNIFORMITY_ALPHA) marks.push('uniformity');
  if (passed < rounded(mean - leeway) || passed > mean + leeway) marks.push('proportion');
  return { label, bins, uniformity, passed, streams, marks };
}

function worstRow(rows: readonly SecondLevel[]): SecondLevel {
  return rows.toSorted(
    (a, b) => b.marks.length - a.marks.length || a.passed - b.passed || (a.uniformity ?? 0) - (b.uniformity ?? 0),
  )[0];
}

/** NIST's table. Unless `all` is set, a test with many rows shows only its worst. */
export function secondLevelTable(tests: readonly { id: string; rows: readonly SecondLevel[] }[], all: boolean): Table {
  const cells = (id: string, { label, bins, uniformity, passed, streams, marks }: SecondLevel): (string | number)[] => [
    [id.replace('nist/', ''), label].join(' ').trim(),
    ...bins,
    `${uniformity?.toFixed(6) ?? '-'}${marks.includes('uniformity') ? ' *' : ''}`,
    `${passed}/${streams}${marks.includes('proportion') ? ' *' : ''}`,
  ];
  const shown = all ? '' : ', the worst row of each test (--verbose shows all)';
  return {
    title: `NIST's second level${shown}. A few * are normal, and none sets the verdict`,
    columns: ['test', ...range(BINS, 1).map((bin) => `C${bin}`), 'uniformity', 'proportion'],
    rows: tests.flatMap(({ id, rows }) =>
      (all || rows.length === 0 ? rows : [worstRow(rows)]).map((row) => cells(id, row)),
    ),
  };
}
