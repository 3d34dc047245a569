// The options that programs give to the library and the matchers. One that was ignored would test something else.
import { z } from 'zod';
import { boundedInteger, integer, period } from '../../generators/design/integer';
import { cKeys } from '../../generators/design/schema';
import { LIMITS } from '../../generators/limits';
import { MAX_JOBS, MAX_SEED } from './units';

/** A number that has lost digits is refused; text may be a formula. */
const setting = z.union([z.string(), integer]);

/** Those that a job of a plan has too, with one value each. */
export const designOptions = {
  outputBits: boundedInteger(1, LIMITS.bits * LIMITS.words).optional(),
  minPeriod: period.optional(),
  ...cKeys,
};

export const subjectOptions = z.strictObject({
  bits: boundedInteger(1, LIMITS.bits).optional(),
  set: z.record(z.string(), setting).optional(),
  key: z.string().optional(),
  iv: z.string().optional(),
  ...designOptions,
  seed: boundedInteger(0, MAX_SEED).optional(),
});

export const idsOption = z.array(z.string()).optional();

export const runOptions = subjectOptions.extend({
  only: idsOption,
  jobs: boundedInteger(1, MAX_JOBS).optional(),
});
