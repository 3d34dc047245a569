import type { DesignSpec } from '../generators/design/spec';
import type { Finding, Outcome, Status, Verdict } from '../suites/core/finding';

export interface SubjectInfo {
  readonly name: string;
  readonly design?: DesignSpec;
  /** The design's hash. */
  readonly hash?: string;
  /** SHA-256 of the start of the keystream. */
  readonly keystreamHash?: string;
  readonly key?: string;
  readonly iv?: string;
  /** How a file of keystream was read, as one line for the head of a report. */
  readonly reading?: string;
}

/** What one check, measure, battery, predict, compare or fuzz job found. */
export interface Result extends Outcome {
  readonly subject: SubjectInfo;
  /** What `compare` held the subject against, if that is a subject too. */
  readonly other?: SubjectInfo;
  /** How a file was read. */
  readonly input?: { readonly format: string; readonly bits: number; readonly description: string };
}

/** The run that a job's result comes from. The accepted results of a history come from many. */
export interface JobOrigin {
  readonly seed: number;
  /** Of tcheck. */
  readonly version?: string;
}

/** A job of a plan. Its findings are in the report's list, marked with its id. */
export interface JobReport extends Omit<Result, 'findings'> {
  /** Readable, and the same in every run of the plan. */
  readonly id: string;
  readonly kind: 'check' | 'battery' | 'predict' | 'compare' | 'fuzz';
  readonly command: string;
  readonly verdict: Verdict;
  readonly seconds: number;
  /** A hash of what the generator computes, apart from what `randomize` draws. */
  readonly fingerprint?: string;
  readonly origin?: JobOrigin;
  readonly warnings?: readonly string[];
}

/** A difference from the baseline. */
export interface Change {
  readonly job: string;
  readonly finding?: string;
  /** The core or the part that the finding is about. */
  readonly of?: string;
  readonly kind: 'status' | 'value' | 'keystream' | 'added' | 'removed';
  readonly regression: boolean;
  readonly summary: string;
}

/** One run in a plan's history. */
export interface HistoryPoint {
  readonly date: string;
  readonly seed: number;
  readonly verdict: Verdict;
  readonly counts: Readonly<Record<Status, number>>;
  /** For each battery job: its smallest corrected p-value, and the bytes to its first failure. */
  readonly batteries: readonly { readonly job: string; readonly p: number; readonly bytes?: number }[];
}

export interface Report extends Result {
  readonly schema: 1;
  readonly tool: { readonly name: 'tcheck'; readonly version: string };
  /** The command that repeats the run. */
  readonly command: string;
  readonly seed: number;
  readonly verdict: Verdict;
  readonly findings: readonly (Finding & { readonly job?: string })[];
  /** Those of a plan's jobs are here too, each after its job's id. */
  readonly warnings?: readonly string[];
  readonly jobs?: readonly JobReport[];
  readonly changes?: readonly Change[];
  /** Oldest first, ending with this run. */
  readonly history?: readonly HistoryPoint[];
}
