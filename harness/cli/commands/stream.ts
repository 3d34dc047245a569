import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import { blocksOf } from '../../../generators/keystream';
import { errorCode, fileError } from '../../system/files';
import { addSeedFlag, addSubjectFlags, size, type SubjectFlags } from '../flags';
import { addFileFlags, type FileFlags, namesFile, refuseFileFlags } from '../file-flags';
import { openInput } from '../../load/input';
import { complain } from '../../system/stderr';
import { openSubject, subjectRefOf } from '../../load/subjects';

type StreamFlags = SubjectFlags & FileFlags & { readonly bytes?: number };

const STDOUT = 1;
const CHUNK_BYTES = 1 << 20;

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

function warn(message: string): void {
  complain(`warning: ${message}`);
}

/** Writes blocks of at most the length asked for, until one is empty. */
async function writeAll(
  nextBlock: (most: number) => Uint8Array | Promise<Uint8Array>,
  limit = Infinity,
): Promise<void> {
  if (isatty(STDOUT))
    throw new InputError('a keystream is binary: send it to a file or a pipe, such as "| xxd | head"');
  for (let left = limit; left > 0;) {
    const bytes = await nextBlock(left);
    left -= bytes.length;
    if (bytes.length === 0 || !(await write(bytes))) return;
  }
}

async function streamFile(path: string, { format, column, wordBits, bytes }: StreamFlags): Promise<void> {
  const input = await openInput(path, { format, column, wordBits, warn });
  const buffer = new Uint8Array(CHUNK_BYTES);
  const nextBlock = async (most: number): Promise<Uint8Array> =>
    buffer.subarray(0, await input.read(buffer.subarray(0, Math.min(most, CHUNK_BYTES))));
  await writeAll(nextBlock, bytes).finally(input.close);
  if (input.bits % 8 !== 0) warn(`${input.name}: its ${input.bits} bits fill no whole bytes, so zeros end the last.`);
}

async function stream(argument: string | undefined, flags: StreamFlags): Promise<void> {
  if (argument !== undefined && namesFile(argument, flags)) return streamFile(argument, flags);
  const ref = subjectRefOf(argument, flags);
  refuseFileFlags({ format: flags.format, column: flags.column, 'word-bits': flags.wordBits });
  const subject = await openSubject(ref);
  subject.written?.warnings.forEach(warn);
  await writeAll(await blocksOf(subject), flags.bytes);
}

export function configure(command: Command): void {
  command.argument(
    '[subject]',
    'a design file, a C file or folder, a plug-in, a catalogue name, a file of bits, or - for a pipe',
  );
  addSeedFlag(addFileFlags(addSubjectFlags(command)), 'in C: what the start is drawn from, if nothing gives it')
    .option('--bytes <size>', 'how much to write (default: all of a file, and a subject without end)', size)
    .action(stream);
}
