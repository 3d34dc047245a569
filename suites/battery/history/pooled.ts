// A weakness too slight for one night's battery can still show over many: Fisher's method on each test's p-values.
import { corrected, igamc } from '../tails';
import { type Finding, skipped } from '../../core/finding';

const ID = 'history/pooled';
/** A sound generator fails the pooled test of a night less often than this. */
const FALSE_ALARMS = 1e-6;

/** The p-values of one battery job on one night. */
export interface Sample {
  readonly job: string;
  /** Equal where the same generator got the same tests. */
  readonly series: string;
  /** Equal where the tests saw the same data, whose p-values are then no new evidence. */
  readonly data: string;
  readonly p: Readonly<Record<string, number>>;
}

type PooledValues = {
  readonly p: number;
  /** How many pools there are: one for each test of each job. */
  readonly series: number;
  readonly nights: number;
};

function fisher(ps: readonly number[]): number {
  return igamc(ps.length, -ps.reduce((sum, p) => sum + Math.log(p), 0));
}

/** Pools each of tonight's series with its earlier samples. */
export function pooledTest(tonight: readonly Sample[], earlier: readonly Sample[]): Finding {
  const pools = tonight.flatMap(({ job, series, p }) => {
    const samples = new Map(
      [...earlier, ...tonight].filter((sample) => sample.series === series).map((s) => [s.data, s.p]),
    );
    return Object.keys(p)
      .map((test) => ({ job, test, ps: [...samples.values()].flatMap((night) => night[test] ?? []) }))
      .filter(({ ps }) => ps.length > 1)
      .map((pool) => ({ ...pool, p: fisher(pool.ps) }));
  });
  if (pools.length === 0) {
    const summary =
      'Nothing to pool yet: it takes two runs of a battery on different data (randomize, and a new seed).';
    return skipped(ID, summary, 'sampled');
  }
  const worst = pools.reduce((low, pool) => (pool.p < low.p ? pool : low));
  const p = corrected(Math.log(worst.p), pools.length);
  const nights = pools.reduce((most, { ps }) => Math.max(most, ps.length), 0);
  const values: PooledValues = { p, series: pools.length, nights };
  const base = { id: ID, evidence: 'sampled', values } as const;
  if (p >= FALSE_ALARMS) {
    return { ...base, status: 'pass', summary: `No test leans one way over ${nights} runs on different data.` };
  }
  const summary = `${worst.test} of ${worst.job} gives low p-values too often over ${worst.ps.length} runs.`;
  return { ...base, status: 'fail', summary, witness: { job: worst.job, finding: worst.test, pValues: worst.ps } };
}
