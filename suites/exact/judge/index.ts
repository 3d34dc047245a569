// Runs the table of checks over one sequence.
import { setImmediate } from 'node:timers/promises';
import { range } from '../../../generators/range';
import { type Context, inlineWorkers, type Task, wants, type Workers } from '../../core/context';
import type { SequenceFigures } from '../../core/figures';
import { type Finding, skipped } from '../../core/finding';
import type { SequenceCheck } from '../sequence/check';
import { SEQUENCE_CHECKS } from '../checks';
import { conclude } from './conclude';
import type { Sequence } from '../sequence/sequence';
import { examine, isWhole, type Model, type Trial } from '../sequence/trial';

export interface Judgement {
  readonly findings: Finding[];
  readonly figures: SequenceFigures;
}

/** A shorter sequence is measured before threads could start. */
const THREADED_PERIOD = 2 ** 19;

export const readyTask: Task<undefined, void> = { module: __filename, name: 'readyTask', run: () => undefined };

export function wantedChecks(name: Sequence['name'], context: Pick<Context, 'only'>): SequenceCheck[] {
  return SEQUENCE_CHECKS.filter((check) => wants(context, `${name}/${check.name}`));
}

/** The context's workers, reporting progress as tasks start and end. */
function reportingWorkers(context: Context, label: string, checks: number): Workers {
  const { workers } = context;
  let [started, ended] = [0, 0];
  return {
    size: workers.size,
    async run(task, input) {
      // On the calling thread a task is over before the next one starts, and the total is not yet known.
      if (workers.size === 1) context.progress(label, started, started + checks);
      started++;
      const output = await workers.run(task, input);
      if (workers.size > 1) context.progress(label, ++ended, started);
      return output;
    },
  };
}

/** The findings of these checks on one sequence. `model` stands in for it where it could not be measured itself. */
export async function judgeSequence(
  trial: Trial,
  model: Model | undefined,
  context: Context,
  checks = wantedChecks(trial.sequence.name, context),
): Promise<Judgement> {
  const { sequence, observed } = trial;
  const isLong = isWhole(observed) && observed.period >= THREADED_PERIOD;
  const workers = isLong ? reportingWorkers(context, `measuring the ${sequence.name}`, checks.length) : inlineWorkers;

  const judge = async (check: SequenceCheck): Promise<{ finding: Finding; figures?: SequenceFigures }> => {
    const requirement = check.requirement(sequence);
    if (typeof requirement === 'object')
      return { finding: skipped(`${sequence.name}/${check.name}`, requirement.skipped) };
    const real = await examine(check, trial, workers);
    const measured = model && !real.measured ? (await examine(check, model, inlineWorkers)).measured : undefined;
    const finding = conclude(check, trial, real, model && measured && { model, measured });
    return { finding, figures: (real.measured ?? measured)?.figures };
  };
  // Threads that are still starting would get no task until the calling thread had done all its own work.
  if (workers.size > 1) await Promise.all(range(workers.size).map(() => context.workers.run(readyTask, undefined)));
  const started: ReturnType<typeof judge>[] = [];
  for (const check of checks) {
    const judging = judge(check);
    // A rejection surfaces below.
    judging.catch(() => undefined);
    started.push(judging);
    // Threads get their tasks only between turns of the event loop.
    if (workers.size > 1) await setImmediate();
  }
  const judged = await Promise.all(started);
  return {
    findings: judged.map(({ finding }) => finding),
    figures: judged.reduce((all, { figures }) => ({ ...all, ...figures }), { bits: (model ?? trial).bits }),
  };
}
