// A run's side of the queue.
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { digestOf, type Job, type JobResult, pluginOf, type Runner, unfinished } from '../plans/job';
import { VERSION } from '../system/version';
import { collect, KEEP_SECONDS, mailboxOf } from './mailbox';
import { needsLocalFiles, type Order, queueOf } from './order';
import { type Attendance, givenUp } from './patience';
import { type Connection, connect } from './redis';

interface QueueSettings {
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
const COLLECT_MS = 50;
const REVIEW_MS = 2000;

class QueueRunner implements Runner {
  readonly capacity = IN_FLIGHT;
  private readonly started = performance.now();
  private readonly queues = new Map<string, Queue<Order>>();
  private readonly awaited = new Map<string, { job: Job; queued: boolean; settle(done: JobResult): void }>();
  private readonly arrived = new Map<string, JobResult>();
  /** When each queue last had a worker, and since when any has had one. */
  private readonly lastServed = new Map<string, number>();
  private anyServedSince?: number;
  private served: readonly string[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly settings: QueueSettings,
  ) {
    connection.keepPresent('runs', [], (versions, served) => this.observe(versions, served));
  }

  run(job: Job): Promise<JobResult> {
    if (needsLocalFiles(job)) return this.settings.local.run(job);
    const jobId = `${this.settings.runId}-${digestOf(job)}`;
    return new Promise((settle) => this.awaited.set(jobId, { job, queued: false, settle }));
  }

  /** Queues jobs and hands out their results, until `signal` is aborted. */
  async attend(signal: AbortSignal): Promise<void> {
    for (let due = performance.now() + REVIEW_MS; !signal.aborted; await sleep(COLLECT_MS)) {
      await this.receive();
      await this.enqueue();
      if (performance.now() < due) continue;
      await this.review();
      due = performance.now() + REVIEW_MS;
    }
    await this.connection.redis.del(mailboxOf(this.settings.runId));
  }

  close(): void {
    void Promise.allSettled([...this.queues.values()].map((queue) => queue.close()));
  }

  private observe(versions: readonly string[], served: readonly string[]): void {
    const now = performance.now();
    this.served = served;
    for (const name of served) this.lastServed.set(name, now);
    this.anyServedSince = versions.includes(VERSION) ? (this.anyServedSince ?? now) : undefined;
    for (const other of versions.filter((version) => version !== VERSION)) {
      this.settings.warn(`a worker of version ${other} is refused: this run needs tcheck ${VERSION}`);
    }
  }

  private attendanceOf(job: Job): Attendance {
    const { time, warn } = this.settings;
    const since = (moment?: number): number => (moment === undefined ? 0 : (performance.now() - moment) / 1000);
    const overtime = since(this.started) > time ? time : undefined;
    if (this.served.includes(queueOf(job))) return { unserved: 0, passedOver: 0, overtime };
    const plugin = pluginOf(job) ? ` --plugin ${pluginOf(job)}` : '';
    warn(`waiting for a worker: start "tcheck worker --queue ${this.connection.place}${plugin}"`);
    const last = this.lastServed.get(queueOf(job));
    const passedOver = last === undefined ? since(this.anyServedSince) : 0;
    return { unserved: since(last ?? this.started), passedOver, overtime };
  }

  private queueFor(job: Job): Queue<Order> {
    const name = queueOf(job);
    const known = this.queues.get(name);
    if (known) return known;
    const queue = new Queue<Order>(name, this.connection.options);
    // It repeats the connection's errors, and `lost` reports those that last.
    queue.on('error', () => undefined);
    this.queues.set(name, queue);
    return queue;
  }

  private settle(jobId: string, done: JobResult): void {
    this.awaited.get(jobId)?.settle(done);
    this.awaited.delete(jobId);
    this.arrived.delete(jobId);
  }

  /** After a resumption, a result can come before its job is asked for. */
  private async receive(): Promise<void> {
    for (const { jobId, done } of await collect(this.connection.redis, this.settings.runId)) {
      this.arrived.set(jobId, done);
    }
    for (const [jobId, done] of this.arrived) if (this.awaited.has(jobId)) this.settle(jobId, done);
  }

  private async enqueue(): Promise<void> {
    const fresh = [...this.awaited].filter(([jobId, { queued }]) => !queued && !this.arrived.has(jobId));
    const adding = fresh.map(([jobId, entry]) => {
      entry.queued = true;
      const order = { version: VERSION, runId: this.settings.runId, job: entry.job };
      const options = { jobId, removeOnComplete: true, removeOnFail: { age: KEEP_SECONDS } };
      return this.queueFor(entry.job).add(entry.job.kind, order, options);
    });
    await Promise.all(adding);
  }

  /** Looks after the jobs that have given no result yet. */
  private async review(): Promise<void> {
    const entries = [...this.awaited].filter(([, { queued }]) => queued);
    const states = await Promise.all(entries.map(([jobId, { job }]) => this.queueFor(job).getJobState(jobId)));
    // A worker delivers before its job leaves the queue, so a job that is gone and has no result by now was lost.
    await this.receive();
    for (const [index, [jobId, entry]] of entries.entries()) {
      if (!this.awaited.has(jobId)) continue;
      const [{ job }, state] = [entry, states[index]];
      const queue = this.queueFor(job);
      const done =
        state === 'failed'
          ? unfinished(job, 'fail', `No worker finished the job: ${(await queue.getJob(jobId))?.failedReason}`)
          : givenUp(job, state === 'active', this.attendanceOf(job));
      // A job that cannot be removed has a worker, which has either just taken it or is lost.
      if (done && ((await queue.remove(jobId)) || state !== 'waiting')) this.settle(jobId, done);
      else if (state === 'unknown') {
        this.settings.warn('Redis has lost jobs, as when it restarts empty: they are queued again');
        entry.queued = false;
      }
    }
  }
}

export async function withQueueRunner<T>(
  url: string,
  settings: QueueSettings,
  work: (runner: Runner) => Promise<T>,
): Promise<T> {
  const connection = await connect(url);
  const runner = new QueueRunner(connection, settings);
  const ended = new AbortController();
  try {
    const attended = runner.attend(ended.signal).catch((error: unknown) => Promise.reject(connection.blame(error)));
    const all = Promise.all([work(runner).finally(() => ended.abort()), attended]);
    return (await Promise.race([all, connection.lost]))[0];
  } finally {
    ended.abort();
    runner.close();
    connection.close();
  }
}
