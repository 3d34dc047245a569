// What the commands that read a file of keystream share.
import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { InputError } from '../../generators/errors';
import { LIMITS } from '../../generators/limits';
import { CHOICE_NAMES, flagOf } from '../load/choices';
import { type Format, FORMATS } from '../load/input';
import { isKeystreamFile } from '../load/input/keystream-file';
import { between, type SubjectFlags } from './flags';

export interface FileFlags {
  readonly format?: Format;
  readonly column?: string;
  readonly wordBits?: number;
}

const SUBJECT_FLAGS = ['expr', 'delta', ...CHOICE_NAMES] as const;

export function addFileFlags(command: Command, wordBits = 'the width of the numbers in a file'): Command {
  return command
    .addOption(new Option('--format <format>', 'how a file is written (default: detected)').choices(FORMATS))
    .option('--column <name>', 'the column of a table to read: its name, or its number from 1')
    .option('--word-bits <n>', wordBits, between(1, LIMITS.bits));
}

/** Whether the argument is a file of keystream, and not a subject. A file is refused the flags of a subject. */
export function namesFile(argument: string, flags: SubjectFlags): boolean {
  // A bare word that names no file is more likely a misspelt catalogue name, and gets that message.
  if (!(argument === '-' || /[./\\]/.test(argument) || existsSync(argument)) || !isKeystreamFile(argument))
    return false;
  const stray = SUBJECT_FLAGS.find((flag) => flags[flag] !== undefined);
  const hint = stray === 'bits' ? '; --word-bits gives the size of its words' : '';
  if (stray) throw new InputError(`${flagOf(stray)} is for a subject, not for a file of bits${hint}`);
  return true;
}

/** `flags` has the name of each as it is typed. */
export function refuseFileFlags(flags: Readonly<Record<string, unknown>>): void {
  const stray = Object.keys(flags).find((flag) => flags[flag] !== undefined);
  if (stray) throw new InputError(`--${stray} is for a file of bits, not for a subject`);
}
