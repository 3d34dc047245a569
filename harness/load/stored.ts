import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { z } from 'zod';
import { InputError, messageOf } from '../../generators/errors';
import { LIMITS } from '../../generators/limits';
import { validate } from '../../generators/validate';
import type { Report } from '../../reports/report';
import { reportSchema } from '../../reports/schema';
import { fileError, readText, statOf } from '../system/files';

const MAX_BYTES = 2 ** 28;

/** The file appears whole or not at all, even if the process is killed. */
export function writeWhole(path: string, text: string): void {
  try {
    writeFileAtomic.sync(path, text);
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Values are later written and compared by functions that recurse. */
function refuseDeepNesting(data: unknown, depth = 0): void {
  if (depth > LIMITS.nesting) throw new InputError('it is nested too deep');
  if (typeof data === 'object' && data !== null)
    for (const inner of Object.values(data)) refuseDeepNesting(inner, depth + 1);
}

/** Reads a JSON file that tcheck wrote earlier. */
export function readStored<T>(path: string, schema: z.ZodType<T>, what: string): T {
  const text = readText(path, MAX_BYTES);
  try {
    const data: unknown = JSON.parse(text);
    refuseDeepNesting(data);
    return validate(schema, data);
  } catch (error) {
    throw new InputError(`${path}: this is not ${what}: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
}

/** The report of a plan, given as its file or as the folder that holds it. */
export function readBaseline(place: string): Report {
  const path = statOf(place)?.isFile() ? place : join(place, 'report.json');
  const report = readStored(path, reportSchema, 'a report that this version of tcheck can read');
  if (!report.jobs) throw new InputError(`${path}: a baseline is the report of "tcheck run", and this one has no jobs`);
  return report;
}
