import { isInputError, messageOf } from '../../generators/errors';
import type { ThreadPool } from '../threads/pool';
import { execute } from './execute';
import { type Runner, unfinished } from './job';

/** Even with one thread a job runs apart from the caller, so that one which hangs or crashes can be ended. */
export function threadRunner(pool: ThreadPool): Runner {
  let free = pool.size;
  const waiting: (() => void)[] = [];
  return {
    capacity: pool.size,
    async run(job) {
      // The clock must not run while the job waits for a thread.
      if (free-- <= 0) await new Promise<void>((resolve) => waiting.push(resolve));
      const started = Date.now();
      const signal = AbortSignal.timeout(Math.ceil(1000 * job.timeout));
      try {
        return await pool.run(execute, job, signal);
      } catch (error) {
        const cause = `${isInputError(error) ? 'The job was refused' : 'The job crashed'}: ${messageOf(error)}`;
        const summary = signal.aborted ? `The job was stopped at its timeout of ${job.timeout} s.` : cause;
        return unfinished(job, 'fail', summary, (Date.now() - started) / 1000);
      } finally {
        free++;
        waiting.shift()?.();
      }
    },
  };
}
