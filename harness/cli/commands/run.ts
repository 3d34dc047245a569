import { availableParallelism } from 'node:os';
import { basename, extname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import { trendTables } from '../../../reports/trends';
import { pooledTest } from '../../../suites/battery/history/pooled';
import { refuseEmptySelection } from '../../../suites/core/context';
import { acceptedAfter, compared } from '../../plans/baselines/accepted';
import {
  type Baseline,
  openBaseline,
  sharesAJob,
  unrelatedBaseline,
  updateBaseline,
} from '../../plans/baselines/baseline';
import { type History, openHistory, pointOf, recordRun, samplesOf } from '../../plans/baselines/history';
import { Checkpoint } from '../../plans/checkpoint';
import { type Plan, readPlan } from '../../plans/plan';
import { refuseBadCipherChoices, refuseNativeBuilds, withCorpora } from '../../plans/prepare';
import { ProcessRunner } from '../../plans/processes/runner';
import { runPlan } from '../../plans/run-plan';
import { selectJobs } from '../../plans/selection';
import { repeatCommand } from '../../system/command-line';
import { addMemoryFlag, addReportFlags, type ReportFlags } from '../flags';
import { checkFlags, type Messages, publish, reportOf, withMessages } from '../reporting';

interface RunFlags extends ReportFlags {
  readonly baseline?: string;
  readonly history?: string;
  readonly accept?: boolean;
  readonly queue?: string;
  readonly job?: readonly string[];
  readonly fresh?: boolean;
  readonly memory?: number;
}

async function runJobs(
  plan: Plan,
  checkpoint: Checkpoint,
  { queue, jobs = availableParallelism(), memory }: RunFlags,
  messages: Messages,
): ReturnType<typeof runPlan> {
  const local = new ProcessRunner({ capacity: jobs, memory });
  try {
    if (queue === undefined) return await runPlan(plan, local, checkpoint, messages);
    const { withQueueRunner } = await import('../../queue/runner.js');
    const settings = { runId: checkpoint.runId, local, time: plan.time, warn: messages.warn };
    return await withQueueRunner(queue, settings, (runner) => runPlan(plan, runner, checkpoint, messages));
  } finally {
    local.close();
  }
}

/** What the run is compared with. A history of the same plan may well have seen none of tonight's jobs yet. */
async function openEarlier(plan: Plan, flags: RunFlags & { out: string }): Promise<[Baseline?, History?]> {
  const { baseline: named, history: folder, accept } = flags;
  if (accept && (named ?? folder) === undefined) throw new InputError('--accept needs --history or --baseline');
  const baseline = named === undefined ? undefined : openBaseline(named, flags.out);
  const history = folder === undefined ? undefined : await openHistory(folder);
  const strict = baseline?.report ?? (history?.accepted?.subject.name === plan.name ? undefined : history?.accepted);
  if (strict && !accept && !sharesAJob(strict, plan.jobs)) throw unrelatedBaseline(named ?? folder ?? '', strict);
  return [baseline, history];
}

async function run(path: string, given: RunFlags): Promise<void> {
  const whole = readPlan(path, given.seed);
  if (given.queue !== undefined) refuseNativeBuilds(path, whole.jobs);
  const flags = { ...given, out: given.out ?? join('out', basename(path, extname(path))) };
  const { only = [], accept = false } = flags;
  await checkFlags(flags);
  const [baseline, history] = await openEarlier(whole, flags);
  const earlier = baseline?.report ?? history?.accepted;
  const selected = selectJobs(whole.jobs, flags.job, only);
  await refuseBadCipherChoices(path, selected);
  const checkpoint = new Checkpoint(flags.out, flags);
  const plan = { ...whole, jobs: withCorpora(selected, checkpoint) };

  const found = await withMessages((messages) => {
    if (earlier && !sharesAJob(earlier, selected)) messages.warn('no job of this run has a result to be compared with');
    return runJobs(plan, checkpoint, flags, messages);
  });
  refuseEmptySelection({ only }, found);
  const samples = samplesOf(found, plan.jobs);
  const findings = history ? [...found.findings, pooledTest(samples, history.samples)] : found.findings;
  const command = repeatCommand(process.argv.slice(2), plan.seed);
  const own = reportOf({ subject: { name: plan.name }, ...found, findings }, command, plan.seed);
  const acceptance = { jobs: whole.jobs, only, accept };
  const report = earlier ? compared(own, earlier, acceptance) : own;
  const point = pointOf(report);
  const points = history && [...history.points, point];
  updateBaseline(baseline, flags.out, report, acceptance);
  await publish(points ? { ...report, history: points, details: trendTables(points) } : report, flags);
  if (history)
    recordRun(history, { report, accepted: acceptedAfter(report, history.accepted, acceptance), point, samples });
  checkpoint.discard();
}

export function configure(command: Command): void {
  command
    .argument('<plan>', 'a YAML file that lists jobs')
    .option('--baseline <dir>', 'compare with the report of an earlier run; a regression fails')
    .option('--history <dir>', "compare with each job's last accepted result, and keep trends and a pooled test")
    .option('--accept', 'take the changes on purpose: the results go into the history or the baseline')
    .option('--queue <url>', 'hand the jobs to "tcheck worker" through Redis, as redis://host:6379')
    .option('--job <id>', 'run only this job; may be repeated', (id, ids: string[] = []) => [...ids, id])
    .option('--fresh', 'do not resume an unfinished run')
    .option('--verbose', 'show every finding, not only what needs attention');
  addReportFlags(addMemoryFlag(command)).action(run);
}
