import { extname, join } from 'node:path';
import type { Piscina } from 'piscina';
import { InputError } from '../../generators/errors';
import { inlineWorkers, type Task, type Workers } from '../../suites/core/context';
import type { TaskReply, TaskRequest } from './worker-thread';

export interface ThreadPool extends Workers {
  /** Aborting `signal` ends the task's thread, whatever it is doing. */
  run<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output>;
  close(): Promise<void>;
}

async function startPiscina(size: number): Promise<Piscina<TaskRequest, TaskReply>> {
  const { Piscina } = await import('piscina');
  const extension = extname(__filename);
  return new Piscina({
    filename: join(__dirname, `worker-thread${extension}`),
    minThreads: size,
    maxThreads: size,
    // Otherwise a waiting task can go to the back. Suites send their longest tasks first, and read results in order.
    stricterFIFO: true,
    execArgv: extension === '.ts' ? ['-r', 'ts-node/register/transpile-only'] : [],
  });
}

/** Threads that start with the first task, so that quick work never pays for them. */
export function threadPool(size: number): ThreadPool {
  let started: Promise<Piscina<TaskRequest, TaskReply>> | undefined;
  return {
    size,
    async run<Input, Output>({ module, name }: Task<Input, Output>, input: Input, signal?: AbortSignal) {
      started ??= startPiscina(size);
      const reply = await (await started).run({ module, name, input }, { signal });
      if ('refusal' in reply) throw new InputError(reply.refusal);
      return reply.output as Output;
    },
    close: async () => (await started)?.destroy(),
  };
}

export async function withWorkers<T>(jobs: number, work: (workers: Workers) => Promise<T>): Promise<T> {
  if (jobs === 1) return work(inlineWorkers);
  const pool = threadPool(jobs);
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
