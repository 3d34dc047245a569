import { join } from 'node:path';
import type { z } from 'zod';
import { InputError, messageOf } from '../../generators/errors';
import { validate } from '../../generators/validate';
import { comparedPart } from '../../reports/changes';
import type { Report } from '../../reports/report';
import { reportSchema } from '../../reports/schema';
import type { Finding } from '../../suites/core/finding';
import { statOf } from '../system/files';
import { parseLongJson, textChunks } from './long-json';

/** Reads a JSON file that tcheck wrote earlier. */
export function readStored<T>(path: string, schema: z.ZodType<T>, what: string, keep?: (entry: unknown) => unknown): T {
  const chunks = textChunks(path);
  try {
    return validate(schema, parseLongJson(chunks, keep));
  } catch (error) {
    throw new InputError(`${path}: this is not ${what}: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
}

/** The bulk of a large report is p-values, which no comparison looks at. */
function withoutSamples(entry: unknown): unknown {
  const finding = entry as Finding;
  return finding.evidence && finding.values ? comparedPart(finding) : entry;
}

/** A baseline is given as a report or as the folder that holds it. */
export function baselineFile(place: string): string {
  return statOf(place)?.isDirectory() === false ? place : join(place, 'report.json');
}

/** What is compared of the report of a plan. */
export function readBaseline(place: string): Report {
  const path = baselineFile(place);
  const report = readStored(path, reportSchema, 'a report that this version of tcheck can read', withoutSamples);
  if (!report.jobs) throw new InputError(`${path}: a baseline is the report of "tcheck run", and this one has no jobs`);
  return report;
}
