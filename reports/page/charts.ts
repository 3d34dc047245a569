// What each chart shows, as plain data. The page's script draws it.
import { marginIn, type MarginValues } from '../../suites/battery/keys/margin-values';
import type { PerBit, SequenceFigures } from '../../suites/core/figures';
import type { Finding } from '../../suites/core/finding';
import type { HistoryPoint } from '../report';
import { plural, type Section } from '../wording';

type Series = readonly (number | null)[];

export type Drawing =
  /** Values as log2, for bits 0, 1, … */
  | ({ readonly kind: 'bounds' } & PerBit)
  /** Multiples of a limit, for k = 1, 2, … */
  | { readonly kind: 'limit'; readonly ratios: readonly number[] }
  /** Counts in equal bins from 0 to 1. */
  | { readonly kind: 'histogram'; readonly counts: readonly number[] }
  /** Lengths as log2. */
  | { readonly kind: 'lengths'; readonly rows: readonly (readonly [name: string, log2: number])[] }
  | ({ readonly kind: 'margin' } & MarginValues)
  | {
      readonly kind: 'trend';
      readonly dates: readonly string[];
      /** The values are exponents of this base, if there is one. */
      readonly base?: number;
      readonly series: readonly { readonly name: string; readonly values: Series; readonly color?: string }[];
    };

export interface Chart {
  readonly title: string;
  readonly caption: string;
  readonly drawing: Drawing;
}

const HISTOGRAM_BINS = 10;
const MAX_LENGTH_ROWS = 30;
const MAX_TREND_SERIES = 8;

const PER_BIT_TITLES = {
  periods: 'Period of each bit',
  linearComplexity: 'Linear complexity of each bit',
  twoAdicComplexity: '2-adic complexity of each bit',
} as const;

export function sequenceCharts(figures: SequenceFigures): Chart[] {
  const measured = figures.bits ? `Measured at ${plural(figures.bits, 'bit')}.` : '';
  const charts = Object.entries(PER_BIT_TITLES).flatMap(([name, title]): Chart[] => {
    const perBit = figures[name as keyof typeof PER_BIT_TITLES];
    if (!perBit?.measured.length) return [];
    const bounded = [perBit.lower, perBit.upper].some((bound) => bound?.some((value) => value !== null));
    const caption = `${measured} ${bounded ? "Dashed lines are the theory's bounds." : 'The theory sets no bounds.'}`;
    return [{ title, caption, drawing: { kind: 'bounds', ...perBit } }];
  });
  if (figures.q1?.length) {
    const caption = `${measured} The largest deviation of a k-bit word, over the limit 1/√N.`;
    charts.push({ title: "Knuth's Q1", caption, drawing: { kind: 'limit', ratios: figures.q1 } });
  }
  return charts;
}

function pValuesOf({ values: { pValues } }: Finding): number[] {
  return Array.isArray(pValues) ? pValues.flat().filter((p) => typeof p === 'number') : [];
}

function histogram(title: string, pValues: readonly number[]): Chart {
  const counts = new Array<number>(HISTOGRAM_BINS).fill(0);
  for (const p of pValues) counts[Math.min(Math.floor(p * HISTOGRAM_BINS), HISTOGRAM_BINS - 1)]++;
  const caption = `${plural(pValues.length, 'p-value')}. A sound generator stays near the dashed line.`;
  return { title, caption, drawing: { kind: 'histogram', counts } };
}

/** All p-values together, and those of each test that has enough of them for a shape to show. */
export function pValueCharts(findings: readonly Finding[]): Chart[] {
  const tests = findings.map((finding) => ({ id: finding.id, pValues: pValuesOf(finding) }));
  const all = tests.flatMap(({ pValues }) => pValues);
  if (all.length < HISTOGRAM_BINS) return [];
  const large = tests.filter(({ pValues }) => pValues.length >= 5 * HISTOGRAM_BINS && pValues.length < all.length);
  return [histogram('P-values of all tests', all), ...large.map(({ id, pValues }) => histogram(id, pValues))];
}

function bytesToFailure({ status, values: { bytes } }: Finding): number {
  return status === 'fail' && Number(bytes) > 0 ? Number(bytes) : Infinity;
}

function lengthCharts(lengths: readonly (readonly [string, number])[]): Chart[] {
  const rows = lengths
    .filter(([, bytes]) => bytes < Infinity)
    .map(([name, bytes]) => [name, Math.log2(bytes)] as const)
    .sort((a, b) => a[1] - b[1]);
  if (rows.length === 0) return [];
  const cut = rows.length > MAX_LENGTH_ROWS ? ` These are the first ${MAX_LENGTH_ROWS} of ${rows.length}.` : '';
  const caption = `The shortest keystream that fails; shorter is worse.${cut}`;
  return [{ title: 'Bytes to failure', caption, drawing: { kind: 'lengths', rows: rows.slice(0, MAX_LENGTH_ROWS) } }];
}

export function failureChartsByTest(findings: readonly Finding[]): Chart[] {
  return lengthCharts(findings.map((finding) => [finding.id, bytesToFailure(finding)]));
}

export function failureChartsByJob(sections: readonly Section[]): Chart[] {
  return lengthCharts(sections.map(({ id, findings }) => [id, Math.min(...findings.map(bytesToFailure))]));
}

export function marginCharts(findings: readonly Finding[]): Chart[] {
  const margin = marginIn(findings);
  if (!margin) return [];
  const caption =
    `A diamond is a value of ${margin.name} that the test breaks, and a ring one that it does not. ` +
    "The dashed line is the design's own.";
  return [{ title: 'Each test against the rounds', caption, drawing: { kind: 'margin', ...margin } }];
}

type Battery = HistoryPoint['batteries'][number];

/** A line for each of the jobs whose value went lowest. */
function batterySeries(
  history: readonly HistoryPoint[],
  valueOf: (battery: Battery) => number | null,
): { name: string; values: Series }[] {
  const runs = history.map(({ batteries }) => new Map(batteries.map((battery) => [battery.job, valueOf(battery)])));
  const lowest = (values: Series): number => Math.min(...values.map((value) => value ?? Infinity));
  return [...(runs.at(-1)?.keys() ?? [])]
    .map((name) => ({ name, values: runs.map((run) => run.get(name) ?? null) }))
    .filter(({ values }) => lowest(values) < Infinity)
    .sort((a, b) => lowest(a.values) - lowest(b.values))
    .slice(0, MAX_TREND_SERIES);
}

export function trendCharts(history: readonly HistoryPoint[]): Chart[] {
  if (history.length < 2) return [];
  const trend = { kind: 'trend', dates: history.map(({ date }) => date) } as const;
  const counts = (['fail', 'unknown'] as const).map((status) => ({
    name: status,
    values: history.map((point) => point.counts[status]),
    color: `var(--${status})`,
  }));
  const pValues = batterySeries(history, ({ p, bytes }) => (bytes || p <= 0 ? null : Math.log10(p)));
  const lengths = batterySeries(history, ({ bytes }) => (bytes ? Math.log2(bytes) : null));
  return [
    {
      title: 'Failed and undecided findings',
      caption: 'Expected ones included.',
      drawing: { ...trend, series: counts },
    },
    {
      title: 'Smallest corrected p-value',
      caption: 'Of batteries that found no failure. A line that stays low is suspect.',
      drawing: { ...trend, base: 10, series: pValues },
    },
    {
      title: 'Bytes to failure',
      caption: 'Of batteries that failed; shorter is worse.',
      drawing: { ...trend, base: 2, series: lengths },
    },
  ].filter(({ drawing }) => drawing.series.length > 0);
}
