import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../../generators/errors';
import { addReportFlags, addSubjectFlags, count, type ReportFlags, size, type SubjectFlags } from '../flags';
import { type Format, FORMATS } from '../../load/input';
import { batteryJob, type BatteryOptions, type FileRef, WORD_BITS } from '../../jobs/battery';
import { runAndReport } from '../reporting';
import { isSubject, type SubjectRef, subjectRefOf } from '../../load/subjects';

type Flags = SubjectFlags & ReportFlags & BatteryOptions & { readonly format?: Format };

const SUBJECT_FLAGS = ['expr', 'delta', 'bits', 'set', 'key', 'iv'] as const;

function wordBits(text: string): number {
  if (!WORD_BITS.includes(Number(text))) throw new InvalidArgumentError('Expected 8, 16, 32 or 64.');
  return Number(text);
}

/** A bare word that names no file is more likely a misspelt catalogue name, and gets that message. */
function isFile(argument: string): boolean {
  return !isSubject(argument) && (argument === '-' || /[./\\]/.test(argument) || existsSync(argument));
}

function refOf(argument: string | undefined, flags: Flags): SubjectRef | FileRef {
  if (argument !== undefined && isFile(argument)) {
    const stray = SUBJECT_FLAGS.find((flag) => flags[flag] !== undefined);
    const hint = stray === 'bits' ? '; --word-bits gives the size of its words' : '';
    if (stray) throw new InputError(`--${stray} is for a subject, not for a file of bits${hint}`);
    return { file: argument, format: flags.format };
  }
  if ((argument ?? flags.expr ?? flags.delta) === undefined) {
    throw new InputError('name what to test: a subject, a file of bits, or - for standard input');
  }
  const ref = subjectRefOf(argument, flags);
  if (flags.format) throw new InputError('--format is for a file of bits, not for a subject');
  return ref;
}

export function configure(command: Command): void {
  command.argument('[subject]', 'a design file, a plug-in, a name in "tcheck list", a file of bits, or - for a pipe');
  addSubjectFlags(command)
    .option('--max-bytes <size>', 'test no more than this (default: 128MiB)', size)
    .option('--word-bits <n>', "the word size: 8, 16, 32 or 64 (default: the subject's, or 32)", wordBits)
    .addOption(new Option('--format <format>', 'how a file is written (default: detected)').choices(FORMATS))
    .option('--streams <n>', 'how many streams the NIST tests take (default: up to 100)', count)
    .option('--stream-bits <n>', 'the bits in each (default: 10^6)', count)
    .option('--nist-exact', "use the correct tables where those of NIST's program are wrong")
    .option('--keys <n>', 'also sweep this many keys and IVs, or values of free parameters', count)
    .option('--verbose', "show all rows of NIST's table");
  addReportFlags(command).action(async (argument: string | undefined, flags: Flags) => {
    if (flags.maxBytes === 0) throw new InputError('--max-bytes must be at least 1');
    if (flags.keys === undefined && flags.only?.length && flags.only.every((id) => id.startsWith('keys'))) {
      throw new InputError(`--only ${flags.only.join(',')} needs --keys N, the number of keys to try`);
    }
    const ref = refOf(argument, flags);
    await runAndReport(flags, (context) => batteryJob(ref, flags, context), { interruptible: true });
  });
}
