import { z } from 'zod';
import { InputError } from '../../generators/errors';
import type { Result } from '../../reports/report';
import type { Context } from '../../suites/core/context';
import { countField, durationField, switchField } from '../options/fields';
import type { SubjectRef } from '../load/subjects';
import type { FuzzDesignOptions } from './fuzz-design';

const DEFAULT_RUNS = 1000;
/** Enough to refute each misprint on any seed. The search ends as soon as it has. */
const DEFAULT_PRINTED_RUNS = 2000;

export const fuzzOptions = z.strictObject({
  law: z
    .union([z.string(), z.array(z.string())], { error: 'expected the id of a law, or a list of them' })
    .transform((ids) => [ids].flat())
    .optional(),
  asPrinted: switchField.optional(),
  runs: countField.optional(),
  time: durationField.optional(),
  corpus: z.string().optional(),
  free: z.record(z.string(), z.string()).optional(),
});

export type FuzzOptions = z.output<typeof fuzzOptions> & Pick<FuzzDesignOptions, 'saved'>;

async function fuzzTheory(options: FuzzOptions, context: Context): Promise<Result> {
  const { law = [], asPrinted = false, time } = options;
  const usualRuns = asPrinted ? DEFAULT_PRINTED_RUNS : DEFAULT_RUNS;
  const runs = options.runs ?? (time === undefined ? usualRuns : undefined);
  const { fuzzLaws } = await import('../../suites/fuzz/laws/fuzz.js');
  const outcome = await fuzzLaws({ laws: law, asPrinted, runs, seconds: time }, context);
  return { subject: { name: asPrinted ? 'laws as printed' : 'laws' }, ...outcome };
}

/** Fuzzes a subject's free parameters, or without a subject the laws of the theory. */
export async function fuzzJob(ref: SubjectRef | undefined, options: FuzzOptions, context: Context): Promise<Result> {
  if (!ref) {
    const stray = (['corpus', 'free'] as const).find((name) => options[name] !== undefined);
    if (stray) throw new InputError(`--${stray} is for a design's free parameters: name the design`);
    return fuzzTheory(options, context);
  }
  if (options.law || options.asPrinted) {
    throw new InputError('--law and --as-printed fuzz the theory, and take no design');
  }
  const { fuzzDesignJob } = await import('./fuzz-design.js');
  return fuzzDesignJob(ref, options, context);
}
