import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import { blocksOf } from '../../../generators/keystream';
import { errorCode, fileError } from '../../system/files';
import { addSubjectFlags, size, type SubjectFlags } from '../flags';
import { complain } from '../../system/stderr';
import { openSubject, subjectRefOf } from '../../load/subjects';

const STDOUT = 1;

/** Writes all of `bytes`, and says whether anyone is still reading. */
async function write(bytes: Uint8Array): Promise<boolean> {
  let written = 0;
  try {
    while (written < bytes.length) written += writeSync(STDOUT, bytes, written);
    return true;
  } catch (error) {
    const code = errorCode(error);
    if (code === 'EPIPE' || code === 'ECONNRESET') return false;
    if (code !== 'EAGAIN') throw fileError('standard output', error);
    // A full pipe that does not block: only Node's own stream can wait for it.
    return new Promise((resolve) => process.stdout.write(bytes.subarray(written), (failure) => resolve(!failure)));
  }
}

async function stream(argument: string | undefined, flags: SubjectFlags & { bytes?: number }): Promise<void> {
  const subject = await openSubject(subjectRefOf(argument, flags));
  for (const warning of subject.design?.warnings ?? []) complain(`warning: ${warning}`);
  if (isatty(STDOUT))
    throw new InputError('a keystream is binary: send it to a file or a pipe, such as "| xxd | head"');
  const nextBlock = await blocksOf(subject);
  for (let left = flags.bytes ?? Infinity; left > 0;) {
    const bytes = nextBlock(left);
    left -= bytes.length;
    if (!(await write(bytes))) return;
  }
}

export function configure(command: Command): void {
  addSubjectFlags(command.argument('[subject]', 'a design file, a plug-in or a catalogue name'))
    .option('--bytes <size>', 'how much to write (default: without end)', size)
    .action(stream);
}
