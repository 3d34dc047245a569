import { z } from 'zod';
import { STATUSES, type DesignSpec } from '../generators/design/spec';
import type { Report } from './report';

// Every object is loose: a report from a later version, with more fields, is still a report.

const status = z.enum(STATUSES).meta({ id: 'status' });
const verdict = z.enum(['pass', 'as-expected', 'unknown', 'fail']).meta({ id: 'verdict' });
const values = z
  .record(z.string(), z.any())
  .meta({ id: 'values', description: 'Integers that can pass 2^53 are decimal strings.' });

const finding = z
  .looseObject({
    id: z.string(),
    status,
    evidence: z.enum(['proved', 'exhaustive', 'reduced', 'sampled']),
    bits: z.number().optional().describe('The word width that the evidence covers.'),
    summary: z.string(),
    values,
    witness: values.optional(),
    argument: z
      .looseObject({ method: z.string(), allWidths: z.boolean(), lines: z.array(z.string()) })
      .optional()
      .describe('What a proved finding rests on.'),
    suggestion: z.string().optional().describe('A proved repair.'),
    replay: z.string().optional().describe('A command that shows this finding again.'),
    holds: z.boolean().optional().describe('On a note: whether the measured property holds.'),
    expected: status.optional(),
    job: z.string().optional().describe("In a plan's report: the id of the job that found it."),
  })
  .meta({ id: 'finding' });

const design: z.ZodType = z.looseObject({ kind: z.string(), bits: z.number() });

const subject = z
  .looseObject({
    name: z.string(),
    design: (design as z.ZodType<DesignSpec>).optional().describe('The resolved design: itself a valid design file.'),
    hash: z.string().optional().describe("SHA-256 of what decides the design's behaviour."),
    keystreamHash: z.string().optional().describe('SHA-256 of the start of the keystream.'),
    key: z.string().optional(),
    iv: z.string().optional(),
    reading: z.string().optional().describe('How a file of keystream was read, as one line.'),
  })
  .meta({ id: 'subject' });

const table = z
  .looseObject({
    title: z.string(),
    columns: z.array(z.string()),
    rows: z.array(z.array(z.union([z.string(), z.number()]))),
  })
  .meta({ id: 'table' });

const result = {
  subject,
  other: subject.optional(),
  command: z.string().describe('The command that repeats the run.'),
  verdict,
  input: z
    .looseObject({ format: z.string(), bits: z.number(), description: z.string() })
    .optional()
    .describe('How a file was read.'),
  details: z.array(table).optional(),
  warnings: z.array(z.string()).optional(),
};

const job = z.looseObject({
  id: z.string(),
  kind: z.enum(['check', 'battery', 'predict', 'compare', 'fuzz']),
  ...result,
  seconds: z.number(),
  fingerprint: z.string().optional().describe('SHA-256 of what the generator computes, however it is written.'),
  origin: z
    .looseObject({ seed: z.number(), version: z.string().optional() })
    .optional()
    .describe('The seed and the version of tcheck that gave this result.'),
});

const change = z.looseObject({
  job: z.string(),
  finding: z.string().optional(),
  of: z.string().optional(),
  kind: z.enum(['status', 'value', 'keystream', 'added', 'removed']),
  regression: z.boolean(),
  summary: z.string(),
});

const count = z.number();
export const historyPoint = z.looseObject({
  date: z.string(),
  seed: z.number(),
  verdict,
  counts: z.looseObject({ pass: count, fail: count, note: count, unknown: count, skipped: count }),
  batteries: z.array(z.looseObject({ job: z.string(), p: z.number(), bytes: z.number().optional() })),
});

/** What report.json holds. */
export const reportSchema: z.ZodType<Report> = z.looseObject({
  schema: z.literal(1),
  tool: z.looseObject({ name: z.literal('tcheck'), version: z.string() }),
  seed: z.number(),
  ...result,
  findings: z.array(finding),
  jobs: z.array(job).optional().describe('The jobs of a plan.'),
  changes: z.array(change).optional().describe('Differences from the baseline, if there was one.'),
  history: z.array(historyPoint).optional().describe('Runs of the plan, oldest first, ending with this one.'),
});
