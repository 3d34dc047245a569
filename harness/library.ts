// The commands, for programs. Each loads its suites when it is first called, so that importing tcheck stays cheap.
import type { DesignSpec, Integer } from '../generators/design/spec';
import { PlacedError } from '../generators/errors';
import type { Keystream } from '../generators/subject';
import { validate } from '../generators/validate';
import type { Result } from '../reports/report';
import { type Context, quietContext, refuseEmptySelection } from '../suites/core/context';
import { type Verdict, verdictOf } from '../suites/core/finding';
import type { Format } from './load/input';
import type { SubjectFlags } from './load/subjects';
import { withWorkers } from './threads/pool';

/** A design, the name of a generator in the catalogue, or the path of a design file, a C file or a plug-in. */
export type SubjectSource = DesignSpec | string;

/** Each option is the flag of the same name. */
export interface SubjectOptions {
  readonly bits?: number;
  readonly set?: Readonly<Record<string, Integer>>;
  /** Hex. */
  readonly key?: string;
  readonly iv?: string;
  readonly outputBits?: number;
  /** May be written as '2^64' or '2^64-1'. */
  readonly minPeriod?: Integer;
  /** For C. `include` is -I, `define` is -D, and `undefine` is -U. */
  readonly function?: string;
  readonly init?: string;
  readonly fill?: string;
  readonly blockBytes?: number;
  readonly keyBytes?: number;
  readonly ivBytes?: number;
  readonly include?: readonly string[];
  readonly define?: Readonly<Record<string, Integer>>;
  readonly undefine?: readonly string[];
  /** Default 1. */
  readonly seed?: number;
}

export interface RunOptions extends SubjectOptions {
  readonly only?: readonly string[];
  /** Threads. Default 1: the caller's own. */
  readonly jobs?: number;
  readonly onWarning?: (message: string) => void;
}

export interface CheckOptions extends RunOptions {
  readonly noProofs?: boolean;
  readonly forAll?: boolean;
  /** Such as { C: 'odd' }. */
  readonly free?: Readonly<Record<string, string>>;
}

export interface BatteryOptions extends RunOptions {
  readonly maxBytes?: number | string;
  readonly wordBits?: 8 | 16 | 32 | 64;
  readonly streams?: number;
  readonly streamBits?: number;
  readonly nistExact?: boolean;
  readonly keys?: number;
  readonly maxWork?: number | string;
  /** Such as 'ROUNDS=1..8'. */
  readonly rounds?: string;
}

export interface CompareOptions extends RunOptions {
  readonly maxBytes?: number | string;
  /** How a file of keystream is read. */
  readonly format?: Format;
  readonly column?: string;
  readonly wordBits?: number;
}

/** Another subject, the path of a file of test vectors or of keystream, or a C compiler that builds the subject. */
export type CompareTarget = SubjectSource | { readonly compiler: string };

export interface PredictOptions extends RunOptions {
  /** The bytes that were seen. By default, the subject's own. */
  readonly keystream?: Uint8Array;
  readonly maxWork?: number | string;
}

export interface RunResult extends Pick<Result, 'subject' | 'findings'> {
  readonly verdict: Verdict;
}

async function run(
  kind: 'check' | 'battery' | 'predict' | 'compare',
  options: RunOptions,
  job: (flags: SubjectFlags, own: object, context: Context) => Promise<Result>,
): Promise<RunResult> {
  const [{ JOB_KINDS }, { refuseUnknownIds }, { runOptions }] = await Promise.all([
    import('./jobs/index.js'),
    import('./options/explanations.js'),
    import('./options/library.js'),
  ]);
  const { onWarning = () => undefined, ...data } = options;
  const checked = validate(runOptions.extend(JOB_KINDS[kind].options.shape), data);
  const { only = [], seed = 1, jobs = 1 } = checked;
  const own = Object.fromEntries(Object.entries(checked).filter(([name]) => !(name in runOptions.shape)));
  refuseUnknownIds(only);
  const context = (workers: Context['workers']): Context => quietContext({ only, seed, workers, warn: onWarning });
  const { subject, findings } = await withWorkers(jobs, (workers) => job(checked, own, context(workers)));
  refuseEmptySelection({ only }, { findings });
  return { verdict: verdictOf(findings), subject, findings };
}

function runOn(kind: 'check' | 'battery', source: SubjectSource, options: RunOptions): Promise<RunResult> {
  return run(kind, options, async (flags, own, context) => {
    const [{ JOB_KINDS }, { givenRef }] = await Promise.all([import('./jobs/index.js'), import('./load/subjects.js')]);
    return JOB_KINDS[kind].run(givenRef(source, flags), own, context);
  });
}

/** Proves or measures the exact properties of a generator. */
export function check(source: SubjectSource, options: CheckOptions = {}): Promise<RunResult> {
  return runOn('check', source, options);
}

/** Runs the statistical tests on a generator's keystream. */
export function battery(source: SubjectSource, options: BatteryOptions = {}): Promise<RunResult> {
  return runOn('battery', source, options);
}

/** Tries to work out a generator's state from its keystream, and gives the bytes that follow. */
export async function predict(source: SubjectSource, options: PredictOptions = {}): Promise<RunResult> {
  const { keystream: seen, ...rest } = options;
  if (seen !== undefined && !ArrayBuffer.isView(seen)) throw new PlacedError(['keystream'], 'expected a Uint8Array');
  const [{ predictJob }, { givenRef }] = await Promise.all([import('./jobs/predict.js'), import('./load/subjects.js')]);
  const bytes = seen && new Uint8Array(seen.buffer, seen.byteOffset, seen.byteLength);
  return run('predict', rest, (flags, own, context) =>
    predictJob(givenRef(source, flags), { ...own, seen: bytes }, context),
  );
}

/** Whether two subjects, or a subject and its test vectors, give the same keystream. */
export async function compare(
  source: SubjectSource,
  other: CompareTarget,
  options: CompareOptions = {},
): Promise<RunResult> {
  const { format, ...rest } = options;
  const { compareGiven } = await import('./jobs/compare-given.js');
  return run('compare', rest, (flags, own, context) => compareGiven(source, other, flags, { ...own, format }, context));
}

export async function keystream(source: SubjectSource, options: SubjectOptions = {}): Promise<Keystream> {
  const [{ givenRef, openSubject }, { subjectOptions }] = await Promise.all([
    import('./load/subjects.js'),
    import('./options/library.js'),
  ]);
  return (await openSubject(givenRef(source, validate(subjectOptions, options)))).open();
}
