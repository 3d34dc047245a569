// How long a run waits for a job that is in the queue.
import { quoted } from '../../generators/errors';
import { type Job, type JobResult, pluginOf, unfinished } from '../plans/job';

/** Workers get at least this long to start, or to start again. */
const LEAST_SECONDS = 10;
/** When workers are there and none has a job's plug-in, it was most likely forgotten. */
const PLUGIN_SECONDS = 30;

/** What a run knows of the workers that can take a job. Times are in seconds. */
export interface Attendance {
  /** For how long there has been none. */
  readonly unserved: number;
  /** For how long there have been other workers, if there was never one for this job. */
  readonly passedOver: number;
  /** The plan's `time`, once that is over. */
  readonly overtime?: number;
}

/** The result of a job that is not worth waiting for any longer. A worker that lives enforces the timeout itself. */
export function givenUp(job: Job, started: boolean, attendance: Attendance): JobResult | undefined {
  const { unserved, passedOver, overtime } = attendance;
  const limit = Math.max(LEAST_SECONDS, job.timeout);
  const plugin = pluginOf(job);
  if (plugin !== undefined && passedOver > Math.min(limit, PLUGIN_SECONDS)) {
    const cause = `No worker has the plug-in ${quoted(plugin)} with the same text and imports`;
    return unfinished(job, 'fail', `${cause}: start one with --plugin FILE.`);
  }
  const late = overtime !== undefined && (!started || unserved > 0);
  if (!late && unserved <= limit) return undefined;
  const within = late ? `the plan's ${overtime} s` : `its timeout of ${job.timeout} s`;
  return started
    ? unfinished(job, 'fail', `The job's worker was lost, and no other took over within ${within}.`)
    : unfinished(job, 'unknown', `No worker started the job within ${within}.`);
}
