// A plan's history in numbers. These describe; only the pooled test judges.
import { linearRegression, median } from 'simple-statistics';
import type { Table } from '../suites/core/finding';
import type { HistoryPoint } from './report';

type TrendPoint = [run: number, value: number];

const FEWEST_RUNS = 3;

/** The factor by which the values grow from one run to the next, on the line of least squares through their logs. */
function drift(points: readonly TrendPoint[]): string {
  if (points.length < FEWEST_RUNS) return '';
  const { m: slope } = linearRegression(points.map(([run, value]) => [run, Math.log(value)]));
  return `×${Math.exp(slope).toFixed(2)}`;
}

function rowOf(job: string, history: readonly HistoryPoint[]): (string | number)[] {
  const runs = history.flatMap(({ batteries }, run) =>
    batteries.filter((battery) => battery.job === job).map((battery) => ({ ...battery, run })),
  );
  const lengths = runs.flatMap(({ run, bytes }): TrendPoint[] => (bytes ? [[run, bytes]] : []));
  const ps = runs.flatMap(({ run, p }): TrendPoint[] => (p > 0 ? [[run, p]] : []));
  const middle = lengths.length > 0 ? median(lengths.map(([, bytes]) => bytes)) : '';
  return [job, runs.length, median(runs.map(({ p }) => p)).toPrecision(2), drift(ps), middle, drift(lengths)];
}

/** A row for each battery of the latest run, once there are runs enough for a line. */
export function trendTables(history: readonly HistoryPoint[]): Table[] {
  const latest = history.at(-1)?.batteries ?? [];
  if (history.length < FEWEST_RUNS || latest.length === 0) return [];
  const columns = ['job', 'runs', 'median p', 'p, run on run', 'median bytes to failure', 'bytes, run on run'];
  return [{ title: 'Trends', columns, rows: latest.map(({ job }) => rowOf(job, history)) }];
}
