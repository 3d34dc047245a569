import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import { addReportFlags, addSubjectFlags, count, type ReportFlags, size, type SubjectFlags } from '../flags';
import { addFileFlags, type FileFlags, namesFile, refuseFileFlags } from '../file-flags';
import { batteryJob, type BatterySettings, type FileRef } from '../../jobs/battery';
import { runAndReport } from '../reporting';
import { type SubjectRef, subjectRefOf } from '../../load/subjects';

type BatteryFlags = SubjectFlags & ReportFlags & BatterySettings & FileFlags;

function refOf(argument: string | undefined, flags: BatteryFlags): SubjectRef | FileRef {
  if (argument !== undefined && namesFile(argument, flags)) return { file: argument, format: flags.format };
  if ((argument ?? flags.expr ?? flags.delta) === undefined) {
    throw new InputError('name what to test: a subject, a file of bits, or - for standard input');
  }
  const ref = subjectRefOf(argument, flags);
  refuseFileFlags({ format: flags.format });
  return ref;
}

export function configure(command: Command): void {
  command.argument(
    '[subject]',
    'a design file, a C file, a plug-in, a name in "tcheck list", a file of bits, or - for a pipe',
  );
  addFileFlags(addSubjectFlags(command), "the word size (default: the subject's, or as the file shows, or 32)")
    .option('--max-bytes <size>', 'test no more than this (default: 128MiB)', size)
    .option('--streams <n>', 'how many streams the NIST tests take (default: up to 100)', count)
    .option('--stream-bits <n>', 'the bits in each (default: 10^6)', count)
    .option('--nist-exact', "use the correct tables where those of NIST's program are wrong")
    .option('--keys <n>', 'also sweep this many keys and IVs, or values of free parameters', count)
    .option('--verbose', "show all rows of NIST's table");
  addReportFlags(command).action(async (argument: string | undefined, flags: BatteryFlags) => {
    if (flags.maxBytes === 0) throw new InputError('--max-bytes must be at least 1');
    if (flags.keys === undefined && flags.only?.length && flags.only.every((id) => id.startsWith('keys'))) {
      throw new InputError(`--only ${flags.only.join(',')} needs --keys N, the number of keys to try`);
    }
    const ref = refOf(argument, flags);
    await runAndReport(flags, (context) => batteryJob(ref, flags, context), { interruptible: true });
  });
}
