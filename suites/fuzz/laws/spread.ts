// What was drawn, counted: so that a run which never met a side of a claim cannot pass for a test of it.
import { medianSorted } from 'simple-statistics';
import type { Table } from '../../core/finding';
import type { Law } from './law';

type Counts = Readonly<Record<string, number>>;

/** For each feature, how many runs had each of its values. */
export type Spread = Readonly<Record<string, Counts>>;

/** For each claim, in how many runs its criterion was met, and in how many it was not. */
export type SideCounts = Readonly<Record<string, { readonly met: number; readonly unmet: number }>>;

export const featureTag = (feature: string, value: string | number): string => `feature\t${feature}\t${value}`;
export const sideTag = (claim: string, criterion: boolean): string => `side\t${claim}\t${criterion}`;

export function spreadOf(tags: Counts): Spread {
  const spread: Record<string, Record<string, number>> = {};
  for (const tag of Object.keys(tags).sort()) {
    const [kind, feature, value] = tag.split('\t');
    if (kind === 'feature') (spread[feature] ??= {})[value] = tags[tag];
  }
  return spread;
}

export function sidesOf({ claims }: Law, tags: Counts): SideCounts {
  const count = (claim: string, criterion: boolean): number => tags[sideTag(claim, criterion)] ?? 0;
  return Object.fromEntries(
    Object.keys(claims).map((claim) => [claim, { met: count(claim, true), unmet: count(claim, false) }]),
  );
}

/** The first side that had to be hit and was not, in words. */
export function missedSide({ claims }: Law, sides: SideCounts): string | undefined {
  for (const [claim, { met, unmet }] of Object.entries(sides)) {
    if (met === 0) return `no case met the criterion for "${claim}"`;
    if (unmet === 0 && claims[claim] === 'iff') return `no case broke the criterion for "${claim}"`;
  }
  return undefined;
}

export interface Drawn {
  readonly law: Law;
  readonly sides: SideCounts;
  readonly spread: Spread;
}

function spanOf(counts: Counts = {}): string {
  const values = Object.keys(counts);
  if (values.length < 2) return values[0] ?? '';
  // A wide span can hide that nearly every run was at one end.
  const runs = values.flatMap((value) => Array<number>(counts[value]).fill(Number(value)));
  return `${values[0]}–${values.at(-1)} (${medianSorted(runs)})`;
}

function sidesText({ law, sides }: Drawn): string {
  return Object.entries(sides)
    .map(([claim, { met, unmet }]) => (law.claims[claim] === 'iff' ? `${met}/${unmet}` : met))
    .join(', ');
}

function overview(all: readonly Drawn[]): Table {
  return {
    title: 'What was drawn',
    columns: ['law', 'p', 'width', 'm', 'depth', 'operators', 'criterion met/unmet, for each claim'],
    rows: all.map((drawn) => {
      const { p = {}, width, m, depth, operators = {} } = drawn.spread;
      const spans = [width, m, depth].map((counts) => spanOf(counts));
      return [drawn.law.id, Object.keys(p).join(' '), ...spans, Object.keys(operators).length || '', sidesText(drawn)];
    }),
  };
}

function histograms({ sides, spread }: Drawn): Table {
  const listed = (counts: Counts): string =>
    Object.entries(counts)
      .map(([value, count]) => `${value}: ${count}`)
      .join(', ');
  const rows = Object.entries({ ...spread, ...sides }).map(([name, counts]) => [name, listed(counts)]);
  return { title: 'What was drawn', columns: ['feature or claim', 'value: runs'], rows };
}

/** Every count for one law, or a line each for several. */
export function spreadTable(all: readonly Drawn[]): Table {
  return all.length === 1 ? histograms(all[0]) : overview(all);
}
