import { createHash } from 'node:crypto';
import type { Status } from '../../generators/design/spec';
import { UNFINISHED } from '../../reports/changes';
import type { JobReport, Result } from '../../reports/report';
import type { Finding } from '../../suites/core/finding';
import { commandLine } from '../system/command-line';
import type { JobInputs } from '../jobs';
import type { FileRef } from '../jobs/battery';
import { subjectArgs, type SubjectRef } from '../load/subjects';

/** One job of a plan, as plain data. */
export interface Job extends JobInputs {
  readonly id: string;
  readonly kind: JobReport['kind'];
  /** Absent where the theory's laws are fuzzed. */
  readonly target?: SubjectRef | FileRef;
  /** The plan's path, where the design stands in the plan and so no other command can name it. */
  readonly plan?: string;
  /** Changes when a file of bits does, or a plug-in or anything that it imports. */
  readonly revision?: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly only: readonly string[];
  /** Whether `--only` chose `only` for the whole plan, so that it may select nothing in this job. */
  readonly narrowed?: boolean;
  readonly expect?: 'fail' | 'may-fail' | Readonly<Record<string, Status>>;
  readonly randomize?: boolean;
  readonly seed: number;
  /** Seconds. */
  readonly timeout: number;
}

export interface JobResult {
  readonly result: Result;
  readonly command: string;
  readonly seconds: number;
  readonly warnings: readonly string[];
  readonly fingerprint?: string;
  /** The files that a plug-in read, with their stamps. */
  readonly reads?: Readonly<Record<string, string>>;
}

/** Where jobs run. `run` rejects only if the place itself fails; a job that fails is a result. */
export interface Runner {
  /** How many jobs to hand it at once. */
  readonly capacity: number;
  run(job: Job): Promise<JobResult>;
}

export function sha256(content: string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Equal for two jobs only if one's result can stand for the other's. */
export function digestOf(job: Job): string {
  return sha256(JSON.stringify(job)).slice(0, 32);
}

export function pluginOf({ target, other }: Job): string | undefined {
  const plugins = [target, other].map((one) => one && 'source' in one && 'plugin' in one.source && one.source.plugin);
  return plugins.find(Boolean) || undefined;
}

/** Whether it starts a compiler, and so must never reach a queue. */
export function buildsNatively({ options }: Job): boolean {
  return options.compiler !== undefined;
}

/** Whether a design's start comes from the seed. */
export function drawsStart({ randomize = false, target }: Job): boolean {
  return randomize && target !== undefined && 'source' in target && target.set?.start === undefined;
}

function flagsOf(values: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(values).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    if (value === undefined || value === false) return [];
    if (value === true) return [flag];
    if (Array.isArray(value)) return value.length > 0 ? [flag, value.join(',')] : [];
    if (typeof value !== 'object' || value === null) return [flag, String(value)];
    return Object.entries(value).flatMap(([key, inner]) => [flag, `${key}=${inner}`]);
  });
}

function targetArgs(target: Job['target']): string[] {
  if (!target) return [];
  return 'file' in target ? [target.file, ...flagsOf({ format: target.format })] : subjectArgs(target);
}

/** The flags of the subject serve the other one too. */
function otherArgs(other: Job['other']): string[] {
  return other && 'source' in other ? subjectArgs(other).slice(0, 1) : targetArgs(other);
}

/** The command that gives the job's findings on its own. */
export function commandOf({ id, kind, plan, target, other, options, only, seed }: Job): string {
  if (plan !== undefined) return commandLine(['run', plan, ...flagsOf({ job: id, seed })]);
  return commandLine([
    kind,
    ...targetArgs(target).toSpliced(1, 0, ...otherArgs(other)),
    ...flagsOf({ ...options, only, seed }),
  ]);
}

/** The result of a job that gave none of its own. */
export function unfinished(job: Job, status: 'fail' | 'unknown', summary: string, seconds = 0): JobResult {
  const finding: Finding = { id: UNFINISHED, status, evidence: 'sampled', summary, values: {} };
  return { result: { subject: { name: job.id }, findings: [finding] }, command: commandOf(job), seconds, warnings: [] };
}
