// A comparison as a command or a program asks for it.
import { z } from 'zod';
import type { DesignSpec } from '../../generators/design/spec';
import { InputError } from '../../generators/errors';
import { validate } from '../../generators/validate';
import type { Result } from '../../reports/report';
import type { Context } from '../../suites/core/context';
import { choicesIn } from '../load/choices';
import { readFitting } from '../load/fitting';
import { FORMATS } from '../load/input';
import { namesReference } from '../load/reference-file';
import { givenRef, type SubjectFlags, type SubjectRef } from '../load/subjects';
import { compareJob, compareOptions } from './compare';

export type GivenSubject = DesignSpec | string;
export type GivenOther = GivenSubject | { readonly compiler: string };

const givenOptions = compareOptions.extend({ format: z.enum(FORMATS).optional() });

/** `source` may also be a way to read the subject, with the flags that it is given. */
export function compareGiven(
  source: GivenSubject | ((flags: SubjectFlags) => SubjectRef),
  other: GivenOther | undefined,
  flags: SubjectFlags,
  options: object,
  context: Context,
): Promise<Result> {
  const isCompiler = typeof other === 'object' && other !== null && 'compiler' in other;
  const { format, ...settings } = validate(givenOptions, { ...options, ...(isCompiler && other) });
  const choices = choicesIn(flags);
  const readerOf = (one: typeof source): ((some: SubjectFlags) => SubjectRef) =>
    typeof one === 'function' ? one : (some) => givenRef(one, some);
  if (typeof other === 'string' && namesReference(other)) {
    return compareJob(readerOf(source)(choices), { file: other, format }, settings, context);
  }
  if (format) throw new InputError('--format is for a file of keystream');
  if (other === undefined || isCompiler) return compareJob(readerOf(source)(choices), undefined, settings, context);
  const [left, right] = [source, other].map((one) => ({ ...readFitting(choices, readerOf(one)), ...choices }));
  return compareJob(left, right, settings, context);
}
