// Compares a run with the accepted result of each job, and works out what is accepted after it.
import { resolveDesign } from '../../../generators/design/resolve';
import { isInputError } from '../../../generators/errors';
import {
  changesSince,
  comparedPart,
  isFinished,
  type JobRecord,
  originOf,
  recordsOf,
  UNFINISHED,
} from '../../../reports/changes';
import type { JobReport, Report } from '../../../reports/report';
import { wants } from '../../../suites/core/context';
import { verdictOf } from '../../../suites/core/finding';
import { machineFingerprint } from '../fingerprint';
import { drawsStart, type Job } from '../job';

export interface Acceptance {
  /** All jobs of the plan, whether they ran or not. */
  readonly jobs: readonly Job[];
  /** What `--only` selected. */
  readonly only: readonly string[];
  /** Whether the user takes the changes on purpose. */
  readonly accept: boolean;
}

/** 1.0.0 stored no fingerprints, but it did store the designs. */
function withFingerprint(stored: JobReport, now: JobReport | undefined, job: Job | undefined): JobReport {
  const { design, hash } = stored.subject;
  if (stored.fingerprint || !design || !now || !job) return stored;
  if (hash === now.subject.hash) return { ...stored, fingerprint: now.fingerprint };
  try {
    return { ...stored, fingerprint: machineFingerprint(resolveDesign(design).machine, drawsStart(job)) };
  } catch (error) {
    // A design that this version refuses is compared by its keystream alone.
    if (isInputError(error)) return stored;
    throw error;
  }
}

export function compared(report: Report, baseline: Report, { jobs, only, accept }: Acceptance): Report {
  const planned = new Map(jobs.map((job) => [job.id, job]));
  const ran = new Map(report.jobs?.map((job) => [job.id, job]));
  const stored = baseline.jobs?.map((job) => withFingerprint(job, ran.get(job.id), planned.get(job.id)));
  const randomized = new Set(jobs.filter(({ randomize }) => randomize).map(({ id }) => id));
  const changes = changesSince({ ...baseline, jobs: stored }, report, { randomized, only }).map((change) =>
    // A job that did not finish has no result to accept.
    accept && change.regression && change.finding !== UNFINISHED
      ? { ...change, regression: false, summary: `${change.summary} Accepted.` }
      : change,
  );
  return { ...report, changes, verdict: changes.some(({ regression }) => regression) ? 'fail' : report.verdict };
}

/** A run under `--only` says nothing of the other findings, so they stay, and with them the seed that they are for. */
function merged(before: JobRecord | undefined, now: JobRecord, { only, accept }: Acceptance): JobRecord {
  const unseen = before?.findings.filter(({ id }) => !wants({ only }, id)) ?? [];
  if (!before || unseen.length === 0) return now;
  return accept ? { job: now.job, findings: [...now.findings, ...unseen] } : before;
}

/**
 * The baseline of the next run. A job's result takes the place of the accepted one only if the job finished with no
 * regression, so neither a night's absence nor a rerun lets a change through.
 */
export function acceptedAfter(report: Report, earlier: Report | undefined, acceptance: Acceptance): Report {
  const planned = new Set(acceptance.jobs.map(({ id }) => id));
  const accepted = new Map<string, JobRecord>();
  for (const [id, { job, findings }] of earlier ? recordsOf(earlier) : []) {
    if (!earlier || !isFinished({ findings }) || (acceptance.accept && !planned.has(id))) continue;
    accepted.set(id, { job: { ...job, origin: originOf(job, earlier) }, findings });
  }
  const worse = new Set(report.changes?.filter(({ regression }) => regression).map(({ job }) => job));
  for (const [id, record] of recordsOf(report)) {
    if (isFinished(record) && !worse.has(id)) accepted.set(id, merged(accepted.get(id), record, acceptance));
  }
  const records = [...accepted.values()];
  const findings = records.flatMap((record) => record.findings.map(comparedPart));
  const { schema, tool, command, seed, subject } = report;
  const jobs = records.map(({ job }) => job);
  return { schema, tool, verdict: verdictOf(findings), command, seed, subject, jobs, findings };
}
