import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'bullmq';
import type { Command } from 'commander';
import { InputError } from '../../../generators/errors';
import { verdictOf } from '../../../suites/core/finding';
import { readText } from '../../system/files';
import { addJobsFlag } from '../flags';
import { type JobResult, sha256 } from '../../plans/job';
import { threadRunner } from '../../plans/thread-runner';
import { acceptOrder, type Order } from '../../queue/order';
import { type Connection, connect, QUEUE_NAME } from '../../queue/redis';
import { interruption } from '../reporting';
import { complain } from '../../system/stderr';
import { threadPool } from '../../threads/pool';
import { VERSION } from '../../system/version';

interface WorkerFlags {
  readonly queue: string;
  readonly plugin?: readonly string[];
  readonly jobs?: number;
}

/** The job of a worker that dies goes to another within about 15 s. One that kills four in a row is reported. */
const RECOVERY = { lockDuration: 10_000, stalledInterval: 2500, maxStalledCount: 3 };

/** Rejects when the only runs on the queue are of other versions. */
function refusal(connection: Connection): Promise<never> {
  return new Promise((_resolve, reject) => {
    connection.keepPresent('workers', (versions) => {
      if (versions.length === 0 || versions.includes(VERSION)) return;
      reject(
        new InputError(`the run on this queue is tcheck ${versions[0]}, and refuses this worker of version ${VERSION}`),
      );
    });
  });
}

async function work({ queue, plugin: paths = [], jobs = availableParallelism() }: WorkerFlags): Promise<void> {
  const plugins = new Map(paths.map((path) => [sha256(readText(path)), path]));
  const connection = await connect(queue);
  const pool = threadPool(jobs);
  const runner = threadRunner(pool);
  const take = async ({ data }: { data: Order }): Promise<JobResult> => {
    const job = acceptOrder(data, plugins);
    complain(`started ${job.id}`);
    const done = await runner.run(job);
    complain(`finished ${job.id}: ${verdictOf(done.result.findings)}`);
    return done;
  };
  const worker = new Worker(QUEUE_NAME, take, { connection: connection.redis, concurrency: jobs, ...RECOVERY });
  worker.on('failed', (_job, error) => complain(`refused a job: ${error.message}`));
  // It repeats the connection's errors, and `lost` reports those that last.
  worker.on('error', () => undefined);
  complain(`worker ${VERSION} is ready on ${connection.place}, with ${jobs} at a time; Ctrl-C stops it after its jobs`);
  try {
    await Promise.race([
      once(interruption(), 'abort').then(() => worker.close()),
      connection.lost,
      refusal(connection),
    ]);
  } finally {
    void worker.close(true).catch(() => undefined);
    connection.close();
    await pool.close();
  }
}

export function configure(command: Command): void {
  command
    .requiredOption('--queue <url>', 'the Redis server of the run, as redis://host:6379')
    .option('--plugin <file...>', 'plug-ins that jobs may use; a worker runs no other code');
  addJobsFlag(command).action(work);
}
