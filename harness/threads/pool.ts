import { extname, join } from 'node:path';
import type { Piscina } from 'piscina';
import { InputError } from '../../generators/errors';
import { inlineWorkers, type Task, type Workers } from '../../suites/core/context';
import type { TaskReply, TaskRequest } from './worker-thread';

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

/** Threads start with the first task, so that quick work never pays for them. */
export async function withWorkers<T>(jobs: number, work: (workers: Workers) => Promise<T>): Promise<T> {
  if (jobs === 1) return work(inlineWorkers);
  let started: Promise<Piscina<TaskRequest, TaskReply>> | undefined;
  async function run<Input, Output>({ module, name }: Task<Input, Output>, input: Input): Promise<Output> {
    started ??= startPiscina(jobs);
    const reply = await (await started).run({ module, name, input });
    if ('refusal' in reply) throw new InputError(reply.refusal);
    return reply.output as Output;
  }
  try {
    return await work({ size: jobs, run });
  } finally {
    await (await started)?.destroy();
  }
}
