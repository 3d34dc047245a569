import { z } from 'zod';
import { boundedInteger } from '../../generators/design/integer';
import { STATUSES } from '../../generators/design/spec';
import { LIMITS } from '../../generators/limits';
import { countField, durationField, switchField } from '../options/fields';
import { designOptions } from '../options/library';
import { FORMATS } from '../load/input';
import { JOB_KINDS } from '../jobs';
import { MAX_SEED } from '../options/units';

function oneOrMore<Output, Input>(
  item: z.ZodType<Output, Input>,
  expected: string,
): z.ZodType<Output[], Input | Input[]> {
  const list = z.array(item).min(1, { error: 'the list is empty' });
  return z
    .union([list, item], { error: `expected ${expected}, or a list of them` })
    .transform((value) => [value].flat() as Output[]);
}

const text = z.union([z.string(), z.int()]).transform(String);
const subjects = oneOrMore(
  z.union([z.string(), z.record(z.string(), z.unknown())]),
  'a file, a pattern, a name or a design',
);

const common = {
  name: z.string().optional().describe('Starts the id of each job, in place of its kind.'),
  bits: oneOrMore(boundedInteger(1, LIMITS.bits), 'a width').optional(),
  set: z.record(z.string(), oneOrMore(text, 'a value')).optional().describe('A grid: every combination is a job.'),
  key: oneOrMore(text, 'a key in hex').optional(),
  iv: oneOrMore(text, 'an IV in hex').optional(),
  ...designOptions,
  randomize: switchField.optional().describe("Draw the key and IV, or a design's start, from the seed."),
  only: oneOrMore(z.string(), 'a finding id')
    .transform((lists) => lists.flatMap((ids) => ids.split(/[\s,]+/)).filter(Boolean))
    .optional(),
  expect: z
    .union([z.enum(['fail', 'may-fail']), z.record(z.string(), z.enum(STATUSES))], {
      error: 'expected fail, may-fail, or findings with their statuses',
    })
    .optional(),
  timeout: durationField.optional(),
};

/** One entry of `jobs`, which stands for a job for each combination of its lists. */
export const ENTRY_SCHEMAS = {
  check: z.strictObject({ check: subjects, ...common, ...JOB_KINDS.check.options.shape }),
  battery: z.strictObject({
    battery: subjects,
    ...common,
    format: z.enum(FORMATS).optional(),
    ...JOB_KINDS.battery.options.shape,
    shards: countField.optional().describe('Makes this many jobs, which share the tests of the setup.'),
  }),
  predict: z.strictObject({ predict: subjects, ...common, ...JOB_KINDS.predict.options.shape }),
  compare: z
    .strictObject({
      compare: subjects,
      with: subjects.optional().describe('Subjects, or files of test vectors or of keystream.'),
      ...common,
      format: z.enum(FORMATS).optional(),
      ...JOB_KINDS.compare.options.shape,
    })
    .omit({ randomize: true }),
  fuzz: z.strictObject({ fuzz: subjects.describe('Designs, or "laws".'), ...common, ...JOB_KINDS.fuzz.options.shape }),
};

export type PlanEntry = z.output<z.ZodObject<typeof common>> & {
  readonly format?: (typeof FORMATS)[number];
  readonly with?: z.output<typeof subjects>;
  readonly shards?: number;
};

const heading = {
  $schema: z.string().optional(),
  name: z.string().optional(),
  seed: z
    .union([z.literal('daily'), boundedInteger(0, MAX_SEED)], { error: 'expected a whole number, or daily' })
    .optional()
    .describe('A number, or "daily" for the date.'),
  timeout: durationField.optional().describe('For each job.'),
  time: durationField.optional().describe('For the whole plan: no job starts after it.'),
};

/** The entries are read one by one, each by the schema of its kind, for better messages. */
export const outlineSchema = z.strictObject({
  ...heading,
  jobs: z
    .array(z.record(z.string(), z.unknown(), { error: 'expected a job, such as "check: design.yaml"' }))
    .min(1, { error: 'the list is empty' }),
});

export const planSchema = z.strictObject({ ...heading, jobs: z.array(z.union(Object.values(ENTRY_SCHEMAS))).min(1) });
