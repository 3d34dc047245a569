// A worker's side of the queue.
import { once } from 'node:events';
import { type Job as QueuedJob, WaitingError, Worker } from 'bullmq';
import { InputError } from '../../generators/errors';
import { verdictOf } from '../../suites/core/finding';
import { pluginRevision } from '../load/plugin-revision';
import { pluginOf } from '../plans/job';
import { ProcessRunner, type ProcessSettings } from '../plans/processes/runner';
import { readText } from '../system/files';
import { complain } from '../system/stderr';
import { VERSION } from '../system/version';
import { deliver } from './mailbox';
import { acceptOrder, type Order, queueName } from './order';
import { type Connection, connect } from './redis';

interface WorkerSettings extends Pick<ProcessSettings, 'capacity' | 'memory'> {
  readonly plugins: readonly string[];
}

/** The job of a worker that dies goes to another within about 15 s. One that kills four in a row is reported. */
const RECOVERY = { lockDuration: 10_000, stalledInterval: 2500, maxStalledCount: 3 };

/** Rejects when the only runs on the queue are of other versions. */
function otherVersion(connection: Connection, served: Iterable<string>): Promise<never> {
  return new Promise((_resolve, reject) => {
    connection.keepPresent('workers', served, (versions) => {
      if (versions.length === 0 || versions.includes(VERSION)) return;
      reject(
        new InputError(`the run on this queue is tcheck ${versions[0]}, and refuses this worker of version ${VERSION}`),
      );
    });
  });
}

/** What the server answers to a command that it will never carry out. */
const FORBIDDEN = /NOPERM|can't run this command|can't access|unknown (Redis )?command/i;

/** Rejects when a worker cannot work. BullMQ would try again for ever, and without a pause if it could not start. */
function keepRunning(workers: readonly Worker<Order>[], connection: Connection, onReady: () => void): Promise<never> {
  return new Promise((_resolve, reject) => {
    const giveUp = (error: unknown): void => reject(connection.refusal(error));
    // The other errors are the connection's, and `lost` reports those that last.
    for (const worker of workers) worker.on('error', (error) => FORBIDDEN.test(error.message) && giveUp(error));
    Promise.all(workers.map((worker) => worker.waitUntilReady()))
      .then(onReady)
      .then(() => Promise.all(workers.map((worker) => worker.run())))
      .catch(giveUp);
  });
}

/** Takes jobs until the signal that `stop` gives is aborted, and then finishes those that it has. */
export async function serve(url: string, settings: WorkerSettings, stop: () => AbortSignal): Promise<void> {
  const [paths, pluginTexts] = [new Map<string, string>(), new Map<string, string>()];
  for (const path of settings.plugins) {
    const text = readText(path);
    const revision = pluginRevision(path, text);
    paths.set(revision, path);
    pluginTexts.set(revision, text);
  }
  const connection = await connect(url);
  const runner = new ProcessRunner({ ...settings, pluginTexts });
  const served = new Set([undefined, ...paths.keys()].map(queueName));

  const take = async (queued: QueuedJob<Order>, token?: string): Promise<void> => {
    const job = acceptOrder(queued.data, paths);
    const path = pluginOf(job);
    if (path !== undefined && pluginRevision(path, pluginTexts.get(job.revision ?? '')) !== job.revision) {
      complain(`a file that ${path} imports has changed, so this worker leaves its jobs to others`);
      served.delete(queued.queueName);
      await workers.find(({ name }) => name === queued.queueName)?.pause(true);
      await queued.moveToWait(token);
      throw new WaitingError();
    }
    complain(`started ${job.id}`);
    // The files that it read are this machine's, and mean nothing to the run.
    const done = { ...(await runner.run(job)), reads: undefined };
    await deliver(connection.redis, queued.data.runId, { jobId: queued.id ?? '', done }).catch((error: unknown) =>
      Promise.reject(connection.blame(error)),
    );
    complain(`finished ${job.id}: ${verdictOf(done.result.findings)}`);
  };
  const options = { ...connection.options, concurrency: settings.capacity, autorun: false, ...RECOVERY };
  const workers = [...served].map((name) =>
    new Worker<Order>(name, take, options).on('failed', (_job, error) => complain(`gave up a job: ${error.message}`)),
  );
  const closeAll = (force: boolean): Promise<unknown> => Promise.allSettled(workers.map((each) => each.close(force)));
  const stopped = once(stop(), 'abort');
  const pace = `with ${settings.capacity} at a time`;
  const ready = `worker ${VERSION} is ready on ${connection.place}, ${pace}; Ctrl-C stops it after its jobs`;
  try {
    await Promise.race([
      stopped.then(() => closeAll(false)),
      connection.lost,
      otherVersion(connection, served),
      keepRunning(workers, connection, () => complain(ready)),
    ]);
  } finally {
    void closeAll(true);
    connection.close();
    runner.close();
  }
}
