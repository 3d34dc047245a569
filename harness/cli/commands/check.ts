import type { Command } from 'commander';
import { addReportFlags, addSubjectFlags, assignment, type ReportFlags, type SubjectFlags } from '../flags';
import { checkJob } from '../../jobs/check';
import { runAndReport } from '../reporting';
import { subjectRefOf } from '../../load/subjects';

interface CheckFlags extends SubjectFlags, ReportFlags {
  readonly proofs: boolean;
  readonly forAll?: boolean;
  readonly free?: Readonly<Record<string, string>>;
}

async function check(argument: string | undefined, flags: CheckFlags): Promise<void> {
  const ref = subjectRefOf(argument, flags);
  const { verbose, forAll, free } = flags;
  const options = { noProofs: !flags.proofs, verbose, forAll, free, figures: flags.out !== undefined };
  await runAndReport(flags, (context) => checkJob(ref, options, context));
}

export function configure(command: Command): void {
  addSubjectFlags(command.argument('[subject]', 'a design file, a C file, a plug-in or a catalogue name'))
    .option('--for-all', 'decide each finding for every key, IV and free value at once')
    .option(
      '--free <name=values>',
      'free a parameter, such as C=odd; may be repeated, and implies --for-all',
      assignment,
    )
    .option('--no-proofs', 'enumerate at the full width, however long that takes')
    .option('--verbose', "show each argument, the values for each bit, and the update's coefficients");
  addReportFlags(command).action(check);
}
