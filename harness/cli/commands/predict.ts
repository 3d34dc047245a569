import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import { predictJob } from '../../jobs/predict';
import { subjectRefOf } from '../../load/subjects';
import { addFileFlags, type FileFlags, refuseFileFlags } from '../file-flags';
import { addReportFlags, addSubjectFlags, count, type ReportFlags, type SubjectFlags } from '../flags';
import { runAndReport } from '../reporting';

type PredictFlags = SubjectFlags & ReportFlags & FileFlags & { readonly maxWork?: number };

async function predict(first: string | undefined, second: string | undefined, flags: PredictFlags): Promise<void> {
  const { format, column, wordBits, maxWork } = flags;
  const isFormula = (flags.expr ?? flags.delta) !== undefined;
  if (isFormula && second !== undefined)
    throw new InputError('with --expr or --delta, name only the file of keystream');
  const [subject, file] = isFormula ? [undefined, first] : [first, second];
  const ref = subjectRefOf(subject, flags);
  if (file === undefined) refuseFileFlags({ format, column, 'word-bits': wordBits });
  const seen = file === undefined ? undefined : { file, format, column, wordBits };
  // The attack is what the user came for, so its steps are always shown.
  await runAndReport({ ...flags, verbose: true }, (context) => predictJob(ref, { maxWork, seen }, context));
}

export function configure(command: Command): void {
  command
    .argument('[subject]', 'a design file, a C file or a catalogue name')
    .argument(
      '[file]',
      'some of its keystream, or - for a pipe (default: that of a start or a key drawn from the seed)',
    );
  addFileFlags(addSubjectFlags(command)).option('--max-work <n>', 'the most guesses to make (default: 2^36)', count);
  addReportFlags(command).action(predict);
}
