import { z } from 'zod';
import { promisesOf } from '../../generators/design/promises';
import { InputError } from '../../generators/errors';
import type { Subject } from '../../generators/subject';
import type { Result } from '../../reports/report';
import type { Context } from '../../suites/core/context';
import { checkSubject } from '../../suites/exact';
import { bitTables } from '../../suites/exact/tables';
import type { Outcome, Table } from '../../suites/core/finding';
import { refuseUnknownIds } from '../options/explanations';
import { switchField } from '../options/fields';
import { describeSubject, openSubject, type SubjectRef } from '../load/subjects';

/** A state of up to this many bits is walked where no theory gives its period. */
const WALK_BITS = 32;

export const checkOptions = z.strictObject({
  noProofs: switchField.optional(),
  verbose: switchField.optional(),
  forAll: switchField.optional(),
  free: z.record(z.string(), z.string()).optional(),
});

export interface CheckJobOptions extends z.output<typeof checkOptions> {
  /** False leaves out the data for the plots, where no page will be written. */
  readonly figures?: boolean;
}

async function verboseTables({ design }: Subject, { findings }: Outcome): Promise<Table[]> {
  const { toolTables } = await import('../../suites/exact/calculus/tables.js');
  return [
    ...bitTables(findings),
    ...(design && promisesOf(design).step === 'single-cycle' ? toolTables(design.machine) : []),
  ];
}

export async function checkJob(ref: SubjectRef, options: CheckJobOptions, context: Context): Promise<Result> {
  const { noProofs = false, verbose = false, figures = true, free } = options;
  const forAll = options.forAll === true || Object.keys(free ?? {}).length > 0;
  if (forAll && noProofs) throw new InputError('--for-all rests on proofs, so it does not go with --no-proofs');
  const subject = await openSubject(ref);
  // A misspelt expectation would never be checked.
  refuseUnknownIds(Object.keys(subject.written?.spec.expect ?? {}), { whole: true });
  for (const warning of subject.written?.warnings ?? []) context.warn(warning);
  if (forAll) {
    const { checkForAll } = await import('./check-for-all.js');
    return { subject: await describeSubject(subject), ...(await checkForAll(subject, ref, free, context)) };
  }
  const outcome = await checkSubject(subject, context, {
    proofs: !noProofs,
    suggest: true,
    figures,
    walkBits: WALK_BITS,
  });
  const details = [...(outcome.details ?? []), ...(verbose ? await verboseTables(subject, outcome) : [])];
  return { subject: await describeSubject(subject), ...outcome, details: details.length > 0 ? details : undefined };
}
