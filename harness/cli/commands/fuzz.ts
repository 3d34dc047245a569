import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import {
  addReportFlags,
  addSubjectFlags,
  assignment,
  count,
  duration,
  ids,
  type ReportFlags,
  type SubjectFlags,
} from '../flags';
import { fuzzJob, type FuzzOptions } from '../../jobs/fuzz';
import { runAndReport } from '../reporting';
import { CHOICE_NAMES, flagOf } from '../../load/choices';
import { type SubjectRef, subjectRefOf } from '../../load/subjects';

type FuzzFlags = SubjectFlags & ReportFlags & FuzzOptions;

function refOf(argument: string | undefined, flags: FuzzFlags): SubjectRef | undefined {
  if ((argument ?? flags.expr ?? flags.delta) !== undefined) return subjectRefOf(argument, flags);
  const stray = CHOICE_NAMES.find((flag) => flags[flag] !== undefined);
  if (stray) throw new InputError(`${flagOf(stray)} is for a design; the laws draw their own cases`);
  return undefined;
}

export function configure(command: Command): void {
  command
    .argument('[design]', 'a subject with free parameters; without one, the laws of the theory are fuzzed')
    .option('--law <ids>', 'only these laws, with commas (default: all)', ids)
    .option('--as-printed', 'fuzz the five statements that the lecture notes misprint, as they stand there')
    .option('--runs <n>', 'how many cases to draw (default: 1000 for each law, 200 for a design)', count)
    .option('--time <time>', 'draw for this long, such as 30s or 5m; with --runs, whichever ends first', duration);
  addSubjectFlags(command)
    .option('--free <name=values>', 'free a parameter of the design, such as C=odd; may be repeated', assignment)
    .option(
      '--corpus <dir>',
      "where a design's counterexamples are saved, and replayed from first (default: out/corpus)",
    );
  addReportFlags(command).action(async (argument: string | undefined, flags: FuzzFlags) => {
    const ref = refOf(argument, flags);
    const corpus = flags.corpus ?? (ref && flags.out !== undefined ? join(flags.out, 'corpus') : undefined);
    const manner = { interruptible: true, freshSeed: true };
    await runAndReport(flags, (context) => fuzzJob(ref, { ...flags, corpus }, context), manner);
  });
}
