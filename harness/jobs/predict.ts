import { z } from 'zod';
import { InputError } from '../../generators/errors';
import type { Result } from '../../reports/report';
import { describeSize } from '../../suites/battery/sizes';
import type { Context } from '../../suites/core/context';
import { type InputOptions, openInput } from '../load/input';
import { describeSubject, openSubject, type SubjectRef } from '../load/subjects';
import { countField } from '../options/fields';

/** The whole input is compared with each state that is found, so it is held in memory. */
const MAX_BYTES = 2 ** 28;
const BLOCK_BYTES = 2 ** 20;

export const predictOptions = z.strictObject({ maxWork: countField.optional() });

export interface PredictJobOptions extends z.output<typeof predictOptions> {
  /** The keystream that was seen: its bytes, or a file and how to read it. */
  readonly seen?: Uint8Array | ({ readonly file: string } & Omit<InputOptions, 'warn'>);
}

async function readKeystream(
  path: string,
  options: InputOptions,
): Promise<{ bytes: Uint8Array; input: Result['input'] }> {
  const input = await openInput(path, options);
  try {
    const blocks: Uint8Array[] = [];
    for (let block = new Uint8Array(BLOCK_BYTES), count; (count = await input.read(block)) > 0;) {
      blocks.push(block.slice(0, count));
      if (input.bits > 8 * MAX_BYTES)
        throw new InputError(
          `${input.name} holds more than ${describeSize(MAX_BYTES)}: its last few kilobytes are enough to predict what follows`,
        );
    }
    if (input.bits % 8 !== 0)
      options.warn(`${input.name} ends ${input.bits % 8} bits into a byte, which is left out and predicted`);
    return { bytes: Buffer.concat(blocks).subarray(0, Math.floor(input.bits / 8)), input: input.summary().input };
  } finally {
    await input.close();
  }
}

export async function predictJob(
  ref: SubjectRef,
  { maxWork, seen }: PredictJobOptions,
  context: Context,
): Promise<Result> {
  const subject = await openSubject(ref);
  // What nothing gives a value is the secret here, and no cause for a warning.
  const { warnings = [], assumed } = subject.written ?? {};
  for (const warning of warnings) if (!assumed?.warnings.includes(warning)) context.warn(warning);
  const { bytes, input } =
    seen && 'file' in seen
      ? await readKeystream(seen.file, { ...seen, warn: context.warn })
      : { bytes: seen, input: undefined };
  const { predictSubject } = await import('../../suites/predict/index.js');
  const outcome = await predictSubject(subject, { keystream: bytes, maxWork }, context);
  return { subject: await describeSubject(subject), input, ...outcome };
}
