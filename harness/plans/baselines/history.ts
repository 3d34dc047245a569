// A folder with a small file for each run of a plan, the last report, and the accepted result of each job.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { STATUSES } from '../../../generators/design/spec';
import { jsonPieces } from '../../../reports/formats/json';
import type { HistoryPoint, Report } from '../../../reports/report';
import { historyPoint } from '../../../reports/schema';
import type { Finding } from '../../../suites/core/finding';
import type { Sample } from '../../../suites/battery/history/pooled';
import { makeFolder } from '../../system/files';
import { lockFolder } from '../../system/lock';
import { writeTogether } from '../../system/whole-files';
import { digestOf, type Job } from '../job';
import { readBaseline, readStored } from '../../load/stored';

const sample = z.looseObject({
  job: z.string(),
  series: z.string(),
  data: z.string(),
  p: z.record(z.string(), z.number()),
});
const nightSchema = z.looseObject({ schema: z.literal(1), point: historyPoint, samples: z.array(sample) });

const [LAST, ACCEPTED] = ['last-report.json', 'accepted.json'];

export interface History {
  readonly folder: string;
  readonly points: readonly HistoryPoint[];
  readonly samples: readonly Sample[];
  readonly accepted?: Report;
}

interface RecordedRun {
  readonly report: Report;
  readonly accepted: Report;
  readonly point: HistoryPoint;
  readonly samples: readonly Sample[];
}

export async function openHistory(folder: string): Promise<History> {
  makeFolder(folder);
  await lockFolder(folder, '--history');
  const names = readdirSync(folder).filter((name) => /^run-.*\.json$/.test(name));
  const nights = names.sort().map((name) => readStored(join(folder, name), nightSchema, 'a run in a history'));
  // A history of 1.0.0 has only its last report.
  const accepted = [ACCEPTED, LAST].map((name) => join(folder, name)).find((path) => existsSync(path));
  return {
    folder,
    points: nights.map(({ point }) => point),
    samples: nights.flatMap(({ samples }) => samples),
    accepted: accepted === undefined ? undefined : readBaseline(accepted),
  };
}

function numbers(findings: readonly Finding[], name: string): [string, number][] {
  return findings.flatMap(({ id, values }): [string, number][] =>
    typeof values[name] === 'number' ? [[id, values[name]]] : [],
  );
}

/** The p-values that can be pooled: those of batteries in which nothing is expected to fail. */
export function samplesOf(report: Pick<Report, 'findings' | 'jobs'>, jobs: readonly Job[]): Sample[] {
  return jobs.flatMap((job) => {
    const data = report.jobs?.find(({ id }) => id === job.id)?.subject.keystreamHash;
    if (job.kind !== 'battery' || !data || typeof job.expect === 'string') return [];
    // Key sweeps try the same structured keys every night, so their p-values are not independent.
    const own = report.findings.filter(
      ({ job: id, id: test, expected }) => id === job.id && !expected && /^(words|nist)\//.test(test),
    );
    const series = digestOf({ ...job, seed: 0, timeout: 0 });
    return [{ job: job.id, series, data, p: Object.fromEntries(numbers(own, 'p')) }];
  });
}

export function pointOf({ seed, verdict, findings, jobs = [] }: Report): HistoryPoint {
  const counts = Object.fromEntries(
    STATUSES.map((status) => [status, findings.filter((f) => f.status === status).length]),
  );
  const batteries = jobs.flatMap(({ id, kind }) => {
    const own = kind === 'battery' ? findings.filter(({ job }) => job === id) : [];
    const ps = numbers(own, 'p').map(([, p]) => p);
    const lengths = numbers(
      own.filter(({ status }) => status === 'fail'),
      'bytes',
    ).map(([, bytes]) => bytes);
    if (ps.length === 0) return [];
    return [
      {
        job: id,
        p: Math.min(1, ps.length * Math.min(...ps)),
        bytes: lengths.length > 0 ? Math.min(...lengths) : undefined,
      },
    ];
  });
  return { date: new Date().toISOString(), seed, verdict, counts: counts as HistoryPoint['counts'], batteries };
}

export function recordRun({ folder }: History, { report, accepted, point, samples }: RecordedRun): void {
  writeTogether([
    [join(folder, ACCEPTED), jsonPieces(accepted)],
    [join(folder, `run-${point.date.replaceAll(':', '')}.json`), JSON.stringify({ schema: 1, point, samples })],
    [join(folder, LAST), jsonPieces({ ...report, changes: undefined })],
  ]);
}
