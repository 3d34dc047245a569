import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import { compareGiven } from '../../jobs/compare-given';
import { type SubjectRef, subjectRefOf } from '../../load/subjects';
import { addFileFlags, type FileFlags } from '../file-flags';
import { addReportFlags, addSubjectFlags, type ReportFlags, size, type SubjectFlags } from '../flags';
import { runAndReport } from '../reporting';

type CompareFlags = SubjectFlags & ReportFlags & FileFlags & { readonly compiler?: string; readonly maxBytes?: number };

async function compare(first: string | undefined, second: string | undefined, flags: CompareFlags): Promise<void> {
  const { expr, delta, format, column, wordBits, compiler, maxBytes } = flags;
  const isFormula = (expr ?? delta) !== undefined;
  if (isFormula && second !== undefined) throw new InputError('with --expr or --delta, name only what to compare with');
  const [name, other] = isFormula ? [undefined, first] : [first, second];
  const subject = (choices: SubjectFlags): SubjectRef => subjectRefOf(name, { ...choices, expr, delta });
  const options = { compiler, maxBytes, format, column, wordBits };
  // The argument of a proof is short, and is what the user came for.
  await runAndReport({ ...flags, verbose: true }, (context) => compareGiven(subject, other, flags, options, context));
}

export function configure(command: Command): void {
  command
    .argument('[subject]', 'a design file, C, a plug-in or a catalogue name')
    .argument('[other]', 'another subject, a file of test vectors or of keystream, or - for a pipe');
  addFileFlags(addSubjectFlags(command))
    .option('--compiler <cc>', "build the C with this compiler and run it, such as gcc or 'clang -O3'")
    .option('--max-bytes <size>', 'how far to follow one keystream (default: 8MiB, or all of a file)', size);
  addReportFlags(command).action(compare);
}
