import type { z } from 'zod';
import { InputError } from '../../generators/errors';
import { validate } from '../../generators/validate';
import type { Result } from '../../reports/report';
import type { Context } from '../../suites/core/context';
import type { SubjectRef } from '../load/subjects';
import { batteryJob, batteryOptions, type FileRef } from './battery';
import { checkJob, checkOptions } from './check';
import { compareJob, compareOptions } from './compare';
import { fuzzJob, fuzzOptions } from './fuzz';
import { predictJob, predictOptions } from './predict';

export type JobTarget = SubjectRef | FileRef | undefined;

/** What only some kinds of job have. */
export interface JobInputs {
  /** The files of its `corpus` that a fuzz job replays. */
  readonly saved?: readonly string[];
  /** What a comparison holds its subject against. */
  readonly other?: JobTarget;
}

interface JobKind {
  readonly options: z.ZodObject;
  /** The groups of findings that it can report. */
  areas(target: JobTarget): readonly string[];
  run(target: JobTarget, options: unknown, context: Context, inputs?: JobInputs): Promise<Result>;
}

const EXACT = ['update/', 'control/', 'state/', 'output/'];

function subject(target: JobTarget): SubjectRef {
  if (target && 'source' in target) return target;
  throw new InputError('this job needs a design, a plug-in or a catalogue name');
}

/** The kinds of job that a plan can hold. */
export const JOB_KINDS = {
  check: {
    options: checkOptions,
    areas: () => EXACT,
    run: (target, options, context) => checkJob(subject(target), validate(checkOptions, options), context),
  },
  battery: {
    options: batteryOptions,
    areas: () => ['words/', 'nist/', 'keys/', 'declared/'],
    run: (target, options, context) =>
      batteryJob(target ?? subject(target), validate(batteryOptions, options), context),
  },
  predict: {
    options: predictOptions,
    areas: () => ['predict/'],
    run: (target, options, context) => predictJob(subject(target), validate(predictOptions, options), context),
  },
  compare: {
    options: compareOptions,
    areas: () => ['compare/'],
    run: (target, options, context, { other } = {}) =>
      compareJob(subject(target), other, validate(compareOptions, options), context),
  },
  fuzz: {
    options: fuzzOptions,
    areas: (target) => (target ? [...EXACT, 'declared/'] : ['law/']),
    run: (target, options, context, { saved } = {}) =>
      fuzzJob(target && subject(target), { ...validate(fuzzOptions, options), saved }, context),
  },
} satisfies Record<string, JobKind>;
