// Shares a long search among the threads, and says how far it has come.
import { range } from '../../../generators/range';
import { type Context, inlineWorkers, type Workers } from '../../core/context';
import { powerText } from '../planning/wording';

/** So few trials do not repay the start of a thread. */
const INLINE_TRIALS = 2 ** 25;

function timeLeft(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

/** The numbers below `total`, in batches of `size`, which make about so many `trials` in all. */
interface Batches {
  readonly total: number;
  readonly size: number;
  readonly trials: number;
}

/** The results come in order, so that none depends on the number of threads. */
export async function* inBatches<Output>(
  context: Context,
  { total, size, trials }: Batches,
  run: (workers: Workers, from: number, to: number) => Promise<Output>,
): AsyncGenerator<Output> {
  const [workers, began] = [trials <= INLINE_TRIALS ? inlineWorkers : context.workers, performance.now()];
  for (let done = 0; done < total;) {
    const starts = range(Math.min(workers.size, Math.ceil((total - done) / size))).map((task) => done + task * size);
    yield* await Promise.all(starts.map((from) => run(workers, from, Math.min(total, from + size))));
    done = Math.min(total, done + starts.length * size);
    const seconds = (((performance.now() - began) / 1000) * (total - done)) / done;
    if (trials > INLINE_TRIALS)
      context.progress(`trying ${powerText(trials)} guesses, about ${timeLeft(seconds)} left`, done, total);
  }
}
