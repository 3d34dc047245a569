import { availableParallelism } from 'node:os';
import { basename, extname, join } from 'node:path';
import type { Command } from 'commander';
import { changesSince } from '../../../reports/changes';
import type { Report } from '../../../reports/report';
import { trendTables } from '../../../reports/trends';
import { type Context, refuseEmptySelection } from '../../../suites/core/context';
import { pooledTest } from '../../../suites/battery/history/pooled';
import { repeatCommand } from '../../system/command-line';
import { addReportFlags, type ReportFlags } from '../flags';
import { runPlan } from '../../plans/run-plan';
import { pointOf, readHistory, recordRun, samplesOf } from '../../plans/baselines/history';
import { type Plan, readPlan } from '../../plans/plan';
import { refuseBadCipherChoices, withCorpora } from '../../plans/prepare';
import { selectJobs } from '../../plans/selection';
import { Checkpoint } from '../../plans/checkpoint';
import { readBaseline } from '../../load/stored';
import { threadRunner } from '../../plans/thread-runner';
import { checkFlags, publish, reportOf, withMessages } from '../reporting';
import { threadPool } from '../../threads/pool';

interface RunFlags extends ReportFlags {
  readonly baseline?: string;
  readonly history?: string;
  readonly queue?: string;
  readonly job?: readonly string[];
  readonly fresh?: boolean;
}

async function runJobs(
  plan: Plan,
  checkpoint: Checkpoint,
  { queue, jobs = availableParallelism() }: RunFlags,
  messages: Pick<Context, 'progress' | 'warn'>,
): ReturnType<typeof runPlan> {
  const pool = threadPool(Math.min(jobs, plan.jobs.length));
  try {
    if (queue === undefined) return await runPlan(plan, threadRunner(pool), checkpoint, messages);
    const { withQueueRunner } = await import('../../queue/runner.js');
    const setting = { runId: checkpoint.runId, local: threadRunner(pool), time: plan.time, warn: messages.warn };
    return await withQueueRunner(queue, setting, (runner) => runPlan(plan, runner, checkpoint, messages));
  } finally {
    await pool.close();
  }
}

function compared(report: Report, baseline: Report | undefined, { jobs }: Plan): Report {
  if (!baseline) return report;
  const changes = changesSince(baseline, report, new Set(jobs.filter((job) => job.randomize).map(({ id }) => id)));
  return { ...report, changes, verdict: changes.some(({ regression }) => regression) ? 'fail' : report.verdict };
}

async function run(path: string, given: RunFlags): Promise<void> {
  const whole = readPlan(path, given.seed);
  const flags = { ...given, out: given.out ?? join('out', basename(path, extname(path))) };
  const baseline = flags.baseline === undefined ? undefined : readBaseline(flags.baseline);
  const history = flags.history === undefined ? undefined : readHistory(flags.history);
  await checkFlags(flags);
  const selected = selectJobs(whole.jobs, flags.job, flags.only);
  await refuseBadCipherChoices(path, selected);
  const checkpoint = new Checkpoint(flags.out, flags);
  const plan = { ...whole, jobs: withCorpora(selected, checkpoint) };

  const found = await withMessages((messages) => runJobs(plan, checkpoint, flags, messages));
  refuseEmptySelection({ only: flags.only ?? [] }, found);
  const samples = samplesOf(found, plan.jobs);
  const findings = history ? [...found.findings, pooledTest(samples, history.samples)] : found.findings;
  const result = { subject: { name: plan.name }, ...found, findings };
  const command = repeatCommand(process.argv.slice(2), plan.seed);
  const report = compared(reportOf(result, command, plan.seed), baseline ?? history?.last, plan);
  const point = pointOf(report);
  const points = history && [...history.points, point];
  await publish(points ? { ...report, history: points, details: trendTables(points) } : report, flags);
  if (flags.history !== undefined) recordRun(flags.history, report, point, samples);
  checkpoint.discard();
}

export function configure(command: Command): void {
  command
    .argument('<plan>', 'a YAML file that lists check, battery and fuzz jobs')
    .option('--baseline <dir>', 'compare with the report of an earlier run; a regression fails')
    .option('--history <dir>', 'add the run to a history, for trends and a pooled test; its last run is the baseline')
    .option('--queue <url>', 'hand the jobs to "tcheck worker" through Redis, as redis://host:6379')
    .option('--job <id>', 'run only this job; may be repeated', (id, ids: string[] = []) => [...ids, id])
    .option('--fresh', 'do not resume an unfinished run')
    .option('--verbose', 'show every finding, not only what needs attention');
  addReportFlags(command).action(run);
}
