import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../../generators/errors';
import { addReportFlags, addSubjectFlags, count, type ReportFlags, size, type SubjectFlags } from '../flags';
import { addFileFlags, type FileFlags, namesFile, refuseFileFlags } from '../file-flags';
import { batteryJob, type BatterySettings, type FileRef } from '../../jobs/battery';
import { parseRounds, parseShard, ROUNDS_FORM, SHARD_FORM } from '../../options/ranges';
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

/** The job reads the text again, as it does that of a plan. */
function written(parse: (text: string) => unknown, form: string): (text: string) => string {
  return (text) => {
    if (!parse(text)) throw new InvalidArgumentError(`Expected ${form}.`);
    return text;
  };
}

/** Refuses an `--only` that asks for nothing but findings whose flag is missing. */
function refuseIdleSelection({ only = [], keys, rounds }: BatteryFlags): void {
  const isMargin = (id: string): boolean => id.startsWith('keys/m');
  const runs = (id: string): boolean =>
    !id.startsWith('keys') ||
    (keys !== undefined && !isMargin(id)) ||
    (rounds !== undefined && 'keys/margin'.startsWith(id));
  if (only.length === 0 || only.some(runs)) return;
  const needed = only.every(isMargin) ? '--rounds NAME=A..B' : '--keys N, the number of keys to try';
  throw new InputError(`--only ${only.join(',')} needs ${needed}`);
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
    .option('--keys <n>', 'also sweep this many keys, or values of free parameters, and attack the setup', count)
    .option(
      '--rounds <name=a..b>',
      'find the most rounds that an attack breaks, by varying a macro, a parameter or discard',
      written(parseRounds, ROUNDS_FORM),
    )
    .option('--max-work <n>', 'the most setups for those attacks (default: 2^22, and more with --rounds)', count)
    .option(
      '--shard <i/n>',
      'do one of n parts of those attacks, as a job of a plan does',
      written(parseShard, SHARD_FORM),
    )
    .option('--verbose', "show all rows of NIST's table");
  addReportFlags(command).action(async (argument: string | undefined, flags: BatteryFlags) => {
    if (flags.maxBytes === 0) throw new InputError('--max-bytes must be at least 1');
    refuseIdleSelection(flags);
    const ref = refOf(argument, flags);
    await runAndReport(flags, (context) => batteryJob(ref, flags, context), { interruptible: true });
  });
}
