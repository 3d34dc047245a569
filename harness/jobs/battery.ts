import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { InputError } from '../../generators/errors';
import { LIMITS } from '../../generators/limits';
import type { Result } from '../../reports/report';
import { DEFAULT_MAX_BYTES, joinOutcomes, requireATest, testStream, type StreamOptions } from '../../suites/battery';
import { describeSize } from '../../suites/battery/sizes';
import { type Context, wants } from '../../suites/core/context';
import { countField, sizeField, switchField } from '../options/fields';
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
  if (options.keys !== undefined) throw new InputError('--keys needs a subject: a file of bits has no key to change');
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

async function testSubject(ref: SubjectRef, options: BatterySettings, context: Context): Promise<Result> {
  const { maxBytes, wordBits, keys, column } = options;
  if (column !== undefined) throw new InputError('--column is for a file of bits, not for a subject');
  if (wordBits !== undefined && !WORD_BITS.includes(wordBits)) {
    throw new InputError(`--word-bits must be 8, 16, 32 or 64 for a subject, not ${wordBits}`);
  }
  if (keys !== undefined && keys > MAX_KEYS) throw new InputError(`--keys must be at most ${MAX_KEYS}, not ${keys}`);
  const subject = await openSubject(ref);
  for (const warning of subject.design?.warnings ?? []) context.warn(warning);
  const { declaredTests } = await import('../../suites/battery/components/index.js');
  const declared = await declaredTests(subject, { maxBytes }, context);
  const keystream = await subject.open();
  const read = async (target: Uint8Array): Promise<number> => {
    keystream.fill(target);
    // On one thread nothing else lets the event loop deliver Ctrl-C.
    await setImmediate();
    return target.length;
  };
  const { outcome } = await testStream({ read }, streamOptions(options, subject.wordBits), context);
  const outcomes = [outcome, declared];
  if (keys !== undefined) {
    const { sweepJob } = await import('./sweep.js');
    outcomes.push(await sweepJob(ref, { keys, maxBytes, wordBits }, context));
  }
  return { subject: await describeSubject(subject), ...requireATest(joinOutcomes(outcomes)) };
}

export function batteryJob(ref: SubjectRef | FileRef, options: BatterySettings, context: Context): Promise<Result> {
  return 'file' in ref ? testFile(ref, options, context) : testSubject(ref, options, context);
}
