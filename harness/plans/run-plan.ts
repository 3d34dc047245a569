import type { JobReport, Report } from '../../reports/report';
import { jobWarning } from '../../reports/wording/warnings';
import type { Context } from '../../suites/core/context';
import { verdictOf } from '../../suites/core/finding';
import { VERSION } from '../system/version';
import { type Job, type JobResult, type Runner, unfinished } from './job';
import type { Plan } from './plan';
import type { Checkpoint } from './checkpoint';

const PROGRESS_MS = 500;

/** Runs the jobs that the checkpoint has no result for. The results come in the plan's order, whichever ended first. */
export async function runPlan(
  { jobs, time }: Plan,
  runner: Runner,
  checkpoint: Checkpoint,
  { progress, warn }: Pick<Context, 'progress' | 'warn'>,
): Promise<Pick<Report, 'findings'> & { jobs: JobReport[] }> {
  const results = new Map<string, JobResult>();
  const take = ({ id }: Job, done: JobResult): void => {
    results.set(id, done);
    for (const warning of done.warnings) warn(jobWarning(id, warning));
  };
  for (const job of jobs) {
    const stored = checkpoint.load(job);
    if (stored) take(job, stored);
  }
  if (results.size > 0)
    warn(`resuming an unfinished run: ${results.size} of ${jobs.length} jobs are done (--fresh starts over)`);

  const pending = jobs.filter(({ id }) => !results.has(id)).reverse();
  const deadline = Date.now() + 1000 * time;
  const lane = async (): Promise<void> => {
    for (let job = pending.pop(); job && Date.now() < deadline; job = pending.pop()) {
      const done = await runner.run(job);
      checkpoint.save(job, done);
      take(job, done);
    }
  };
  const ticker = setInterval(() => progress(`${jobs.length} jobs`, results.size, jobs.length), PROGRESS_MS);
  await Promise.all(Array.from({ length: runner.capacity }, lane)).finally(() => clearInterval(ticker));

  const reports = jobs.map((job) => {
    const { id, kind, seed } = job;
    const done = results.get(id) ?? unfinished(job, 'unknown', `The job did not start within the plan's ${time} s.`);
    const { findings, ...rest } = done.result;
    const { command, seconds, fingerprint, warnings } = done;
    const origin = { seed, version: VERSION };
    const report = { id, kind, command, verdict: verdictOf(findings), seconds, ...rest, fingerprint, origin, warnings };
    return { report, findings: findings.map((finding) => ({ job: id, ...finding })) };
  });
  return { jobs: reports.map(({ report }) => report), findings: reports.flatMap(({ findings }) => findings) };
}
