import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { InputError } from '../../generators/errors';
import { LIMITS } from '../../generators/limits';
import type { Subject } from '../../generators/subject';
import type { Result } from '../../reports/report';
import { DEFAULT_MAX_BYTES, joinOutcomes, requireATest, testStream, type StreamOptions } from '../../suites/battery';
import { describeSize } from '../../suites/battery/sizes';
import { type Context, wants } from '../../suites/core/context';
import type { Outcome } from '../../suites/core/finding';
import { countField, sizeField, switchField } from '../options/fields';
import { parseRounds, parseShard, ROUNDS_FORM, SHARD_FORM } from '../options/ranges';
import { type Format, openInput } from '../load/input';
import { WORD_BITS } from '../load/input/parsing/number-writer';
import { describeSubject, openSubject, type SubjectRef } from '../load/subjects';

export { WORD_BITS };
const FILE_WORD_BITS = 32;
const MAX_KEYS = 100_000;

export const batteryOptions = z.strictObject({
  maxBytes: sizeField.refine((bytes) => bytes > 0, 'expected at least 1 byte').optional(),
  wordBits: countField.refine((bits) => bits <= LIMITS.bits, `expected at most ${LIMITS.bits}`).optional(),
  column: z.union([z.string(), z.int()]).transform(String).optional(),
  streams: countField.optional(),
  streamBits: countField.optional(),
  nistExact: switchField.optional(),
  keys: countField.optional(),
  maxWork: countField.optional(),
  rounds: z.string().refine(parseRounds, `expected ${ROUNDS_FORM}`).optional(),
  shard: z.string().refine(parseShard, `expected ${SHARD_FORM}`).optional(),
  verbose: switchField.optional(),
});

export type BatterySettings = z.output<typeof batteryOptions>;

/** A file of bits, or `-` for standard input. */
export interface FileRef {
  readonly file: string;
  readonly format?: Format;
}

function streamOptions(options: BatterySettings, ownWordBits: number): StreamOptions {
  const { maxBytes, wordBits = ownWordBits, streams, streamBits, nistExact, verbose } = options;
  return { maxBytes, wordBits, streams, streamBits, exact: nistExact, verbose };
}

async function testFile({ file, format }: FileRef, options: BatterySettings, context: Context): Promise<Result> {
  const flag = options.keys !== undefined ? '--keys' : options.rounds !== undefined && '--rounds';
  if (flag) throw new InputError(`${flag} needs a subject: a file of bits has no key to change`);
  const { column, wordBits } = options;
  const input = await openInput(file, { format, column, wordBits, warn: context.warn });
  try {
    const settings = streamOptions(options, input.wordBits ?? FILE_WORD_BITS);
    const topBitFirst = input.topBitFirst && settings.wordBits % 8 !== 0;
    const { outcome, cutShort } = await testStream(input, { ...settings, topBitFirst }, context);
    if (cutShort && options.maxBytes === undefined) {
      context.warn(`stopped reading at the default of ${describeSize(DEFAULT_MAX_BYTES)}; --max-bytes goes further`);
    }
    const doubt = outcome.findings.some(({ status }) => status === 'fail') && input.doubt();
    if (doubt) context.warn(`${input.name}: the failures may be due to the file, and not to the generator: ${doubt}`);
    const recut = wants(context, 'words') && input.wordBits !== settings.wordBits;
    const words = `, taken as ${topBitFirst ? '' : 'little-endian '}${settings.wordBits}-bit words`;
    return { ...input.summary(recut ? words : ''), ...requireATest(outcome) };
  } finally {
    await input.close();
  }
}

async function testKeystream(subject: Subject, options: BatterySettings, context: Context): Promise<Outcome[]> {
  const { declaredTests } = await import('../../suites/battery/components/index.js');
  const declared = await declaredTests(subject, { maxBytes: options.maxBytes }, context);
  const keystream = await subject.open();
  const read = async (target: Uint8Array): Promise<number> => {
    keystream.fill(target);
    // On one thread nothing else lets the event loop deliver Ctrl-C.
    await setImmediate();
    return target.length;
  };
  const { outcome } = await testStream({ read }, streamOptions(options, subject.wordBits), context);
  return [outcome, declared];
}

async function testSubject(ref: SubjectRef, options: BatterySettings, context: Context): Promise<Result> {
  const { wordBits, keys, rounds, shard = '', column } = options;
  if (column !== undefined) throw new InputError('--column is for a file of bits, not for a subject');
  if (wordBits !== undefined && !WORD_BITS.includes(wordBits)) {
    throw new InputError(`--word-bits must be 8, 16, 32 or 64 for a subject, not ${wordBits}`);
  }
  if (keys !== undefined && keys > MAX_KEYS) throw new InputError(`--keys must be at most ${MAX_KEYS}, not ${keys}`);
  const subject = await openSubject(ref);
  for (const warning of subject.written?.warnings ?? []) context.warn(warning);
  const testKeys =
    (keys ?? rounds) !== undefined && (await (await import('./keys.js')).keysJob(ref, subject, options, context));
  // Only the tests of the setup are shared out. The first shard does the rest.
  const outcomes = (parseShard(shard)?.index ?? 1) === 1 ? await testKeystream(subject, options, context) : [];
  if (testKeys) outcomes.push(await testKeys());
  return { subject: await describeSubject(subject), ...requireATest(joinOutcomes(outcomes)) };
}

export async function batteryJob(
  ref: SubjectRef | FileRef,
  options: BatterySettings,
  context: Context,
): Promise<Result> {
  const idle = options.maxWork !== undefined ? '--max-work' : options.shard !== undefined && '--shard';
  if (idle && (options.keys ?? options.rounds) === undefined) {
    throw new InputError(`${idle} is for the tests of the setup: add --keys N or --rounds NAME=A..B`);
  }
  return 'file' in ref ? testFile(ref, options, context) : testSubject(ref, options, context);
}
