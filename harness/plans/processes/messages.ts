// What a runner and the process of a job tell each other.
import type { Job, JobResult } from '../job';

export interface JobRequest {
  readonly job: Job;
  /** The text to run in place of what the plug-in's file holds by now. */
  readonly pluginText?: string;
}

export type JobReply =
  | {
      readonly done: JobResult;
      /** Whether the job left a timer or the like running. */
      readonly leftovers: boolean;
    }
  | { readonly refusal: string }
  | { readonly crash: string };

/** The descriptor on which the process says that it has passed its limit on memory, just before it ends. */
export const ALARM_FD = 4;
