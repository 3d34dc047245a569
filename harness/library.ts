// The commands, for programs. Each loads its suites when it is first called, so that importing tcheck stays cheap.
import type { DesignSpec, Integer } from '../generators/design/spec';
import type { Keystream } from '../generators/subject';
import { validate } from '../generators/validate';
import type { Result as Found } from '../reports/report';
import { type Context, quietContext, refuseEmptySelection } from '../suites/core/context';
import { type Verdict, verdictOf } from '../suites/core/finding';
import type { SubjectRef } from './load/subjects';
import { withWorkers } from './threads/pool';

/** A design, the name of a generator in the catalogue, or the path of a design file or a plug-in. */
export type SubjectSource = DesignSpec | string;

/** Each option is the flag of the same name. */
export interface SubjectOptions {
  readonly bits?: number;
  readonly set?: Readonly<Record<string, Integer>>;
  /** Hex. */
  readonly key?: string;
  readonly iv?: string;
}

export interface RunOptions extends SubjectOptions {
  readonly only?: readonly string[];
  /** Default 1. */
  readonly seed?: number;
  /** Threads. Default 1: the caller's own. */
  readonly jobs?: number;
  readonly onWarning?: (message: string) => void;
}

export interface CheckOptions extends RunOptions {
  readonly noProofs?: boolean;
}

export interface BatteryOptions extends RunOptions {
  readonly maxBytes?: number | string;
  readonly wordBits?: 8 | 16 | 32 | 64;
  readonly streams?: number;
  readonly streamBits?: number;
  readonly nistExact?: boolean;
  readonly keys?: number;
}

export interface Result extends Pick<Found, 'subject' | 'findings'> {
  readonly verdict: Verdict;
}

async function refOf(source: SubjectSource, options: SubjectOptions): Promise<SubjectRef> {
  const [{ givenRef }, { subjectOptions }] = await Promise.all([
    import('./load/subjects.js'),
    import('./options/library.js'),
  ]);
  return givenRef(source, validate(subjectOptions, options));
}

async function run(kind: 'check' | 'battery', source: SubjectSource, options: RunOptions): Promise<Result> {
  const [{ JOB_KINDS }, { refuseUnknownIds }, { runOptions }] = await Promise.all([
    import('./jobs/index.js'),
    import('./options/explanations.js'),
    import('./options/library.js'),
  ]);
  const { onWarning = () => undefined, ...data } = options;
  const checked = validate(runOptions.extend(JOB_KINDS[kind].options.shape), data);
  const { bits, set, key, iv, only = [], seed = 1, jobs = 1, ...own } = checked;
  refuseUnknownIds(only);
  const ref = await refOf(source, { bits, set, key, iv });
  const context = (workers: Context['workers']): Context => quietContext({ only, seed, workers, warn: onWarning });
  const { subject, findings } = await withWorkers(jobs, (workers) => JOB_KINDS[kind].run(ref, own, context(workers)));
  refuseEmptySelection({ only }, { findings });
  return { verdict: verdictOf(findings), subject, findings };
}

/** Proves or measures the exact properties of a generator. */
export function check(source: SubjectSource, options: CheckOptions = {}): Promise<Result> {
  return run('check', source, options);
}

/** Runs the statistical tests on a generator's keystream. */
export function battery(source: SubjectSource, options: BatteryOptions = {}): Promise<Result> {
  return run('battery', source, options);
}

export async function keystream(source: SubjectSource, options: SubjectOptions = {}): Promise<Keystream> {
  const { openSubject } = await import('./load/subjects.js');
  return (await openSubject(await refOf(source, options))).open();
}
