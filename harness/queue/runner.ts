import type { EventEmitter } from 'node:events';
import { Queue, QueueEvents } from 'bullmq';
import { messageOf } from '../../generators/errors';
import { fingerprintOf, type Job, type JobResult, type Runner, unfinished } from '../plans/job';
import { VERSION } from '../system/version';
import { needsLocalFiles, type Order } from './order';
import { connect, QUEUE_NAME } from './redis';

interface Setting {
  /** A resumed run finds the jobs that it queued before, done or not, under the same ids. */
  readonly runId: string;
  /** Runs the jobs that need this machine's files. */
  readonly local: Runner;
  /** Seconds after which no job starts. */
  readonly time: number;
  warn(message: string): void;
}

/** How many jobs wait in Redis at once. */
const IN_FLIGHT = 1000;
/** Results that no run collects expire. */
const KEEP = { age: 7 * 86_400 };
const POLL_MS = 2000;

export async function withQueueRunner<T>(
  url: string,
  setting: Setting,
  work: (runner: Runner) => Promise<T>,
): Promise<T> {
  const { runId, local, time, warn } = setting;
  const connection = await connect(url);
  const queue = new Queue<Order, JobResult>(QUEUE_NAME, { connection: connection.redis });
  const events = new QueueEvents(QUEUE_NAME, { connection: connection.redis });
  // Both repeat the connection's errors, and `lost` reports those that last.
  for (const emitter of [queue, events] as EventEmitter[]) emitter.setMaxListeners(0).on('error', () => undefined);

  const started = Date.now();
  connection.keepPresent('runs', (versions) => {
    for (const other of versions.filter((version) => version !== VERSION)) {
      warn(`a worker of version ${other} is refused: this run needs tcheck ${VERSION}`);
    }
    if (versions.includes(VERSION) || Date.now() - started < POLL_MS) return;
    warn(`waiting for a worker: start "tcheck worker --queue ${connection.place}"`);
  });

  const ids: string[] = [];
  const remote = async (job: Job): Promise<JobResult> => {
    const jobId = `${runId}-${fingerprintOf(job)}`;
    ids.push(jobId);
    const queued = await queue.add(
      job.kind,
      { version: VERSION, job },
      { jobId, removeOnComplete: KEEP, removeOnFail: KEEP },
    );
    for (;;) {
      try {
        return await queued.waitUntilFinished(events, POLL_MS);
      } catch (error) {
        const state = await queued.getState();
        if (state === 'failed' || state === 'unknown') {
          const reason = (await queue.getJob(jobId))?.failedReason ?? messageOf(error);
          return unfinished(job, 'fail', `No worker finished the job: ${reason}`);
        }
        const late = state === 'waiting' && Date.now() - started > 1000 * time;
        if (late && (await queue.remove(jobId)))
          return unfinished(job, 'unknown', `No worker started the job within the plan's ${time} s.`);
      }
    }
  };

  try {
    const runner = { capacity: IN_FLIGHT, run: (job: Job) => (needsLocalFiles(job) ? local.run(job) : remote(job)) };
    const result = await Promise.race([work(runner), connection.lost]);
    await Promise.race([Promise.all(ids.map((id) => queue.remove(id))), connection.lost]);
    return result;
  } finally {
    void Promise.allSettled([events.close(), queue.close()]);
    connection.close();
  }
}
