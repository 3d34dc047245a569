// The loop behind all fuzzing. Runs come in batches whose seeds and sizes depend only on their place in the order,
// and are counted up to the first failure in that order, so the number of threads never shows in a result.
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import type { Context } from '../../core/context';
import { seededInteger } from '../../core/random';

/** The search ends at whichever comes first. */
export interface SearchBudget {
  readonly runs?: number;
  readonly seconds?: number;
}

/** Can be sent to another thread. */
export interface Batch {
  readonly seed: number;
  readonly runs: number;
  /** One shared cell, by which the search tells a batch on any thread to stop. */
  readonly stop: Int32Array;
}

/** What one drawn value showed. */
export interface SearchTrial<Failure> {
  /** Labels to count, such as the width or the side of a criterion. */
  readonly tags?: readonly string[];
  readonly failure?: Failure;
}

export interface SearchTally<Failure> {
  /** Values drawn, up to and including the one that failed. */
  readonly runs: number;
  readonly tags: Readonly<Record<string, number>>;
  /** The failure of the smallest value found. */
  readonly failure?: Failure;
  /** How many times the failing value was replaced by a simpler one. */
  readonly shrinks: number;
}

export interface SearchTarget<Failure> {
  /** Goes into the seeds, so that a target draws the same values alone as among others. */
  readonly name: string;
  /** The size to which batches grow. */
  readonly batchRuns: number;
  /** Calls `runBatch`, usually through `context.workers`. */
  run(batch: Batch): Promise<SearchTally<Failure>>;
}

/** When time is up, a failure that was already found is still shrunk. An interrupt stops that too. */
const STOP = { none: 0, timeUp: 1, interrupted: 2 } as const;
const FIRST_BATCH_RUNS = 4;
const TURN_MILLISECONDS = 25;

/** Draws values until one fails, and shrinks it in at most `shrinkAttempts` tries. What `attempt` throws is rethrown. */
export async function runBatch<Value, Failure>(
  arbitrary: fc.Arbitrary<Value>,
  attempt: (value: Value) => SearchTrial<Failure> | Promise<SearchTrial<Failure>>,
  batch: Batch,
  shrinkAttempts = 5000,
): Promise<SearchTally<Failure>> {
  const tags: Record<string, number> = {};
  const failures: Failure[] = [];
  const faults: unknown[] = [];
  let runs = 0;
  let attemptsLeft = shrinkAttempts;
  let lastTurn = performance.now();

  const holds = async (value: Value): Promise<boolean> => {
    if (performance.now() - lastTurn > TURN_MILLISECONDS) {
      // On the main thread, signals and timers are heard only between turns of the event loop.
      await nextTurn();
      lastTurn = performance.now();
    }
    const shrinking = failures.length > 0;
    const stop = Atomics.load(batch.stop, 0);
    const over = shrinking ? stop === STOP.interrupted || attemptsLeft-- === 0 : stop !== STOP.none;
    if (over) throw new fc.PreconditionFailure(true);
    let trial: SearchTrial<Failure>;
    try {
      trial = await attempt(value);
    } catch (error) {
      // fast-check would take the error for a counterexample.
      faults.push(error);
      throw new fc.PreconditionFailure(true);
    }
    if (!shrinking) {
      runs++;
      for (const tag of trial.tags ?? []) tags[tag] = (tags[tag] ?? 0) + 1;
    }
    if (trial.failure !== undefined) failures.push(trial.failure);
    return trial.failure === undefined;
  };

  await fc.check(fc.asyncProperty(arbitrary, holds), { seed: batch.seed, numRuns: batch.runs });
  if (faults.length > 0) throw faults[0];
  return { runs, tags, failure: failures.at(-1), shrinks: Math.max(0, failures.length - 1) };
}

function merge<Failure>(earlier: SearchTally<Failure>, later: SearchTally<Failure>): SearchTally<Failure> {
  if (earlier.failure !== undefined) return earlier;
  const tags = { ...earlier.tags };
  for (const [tag, count] of Object.entries(later.tags)) tags[tag] = (tags[tag] ?? 0) + count;
  return { ...later, runs: earlier.runs + later.runs, tags };
}

/** The batches of one target: hands them out in order, and adds them up in order however they return. */
class RunSeries<Failure> {
  tally: SearchTally<Failure> = { runs: 0, tags: {}, shrinks: 0 };
  private readonly early = new Map<number, SearchTally<Failure>>();
  private started = 0;
  private counted = 0;
  private failed = false;

  constructor(
    private readonly target: SearchTarget<Failure>,
    private runsLeft: number,
  ) {}

  get open(): boolean {
    return this.runsLeft > 0 && !this.failed;
  }

  async runNext(seed: number, stop: Int32Array): Promise<void> {
    const index = this.started++;
    // Small batches first, so that a short time budget still reaches every target.
    const runs = Math.min(FIRST_BATCH_RUNS * 2 ** index, this.target.batchRuns, this.runsLeft);
    this.runsLeft -= runs;
    const result = await this.target.run({ seed: seededInteger(`${seed} ${this.target.name} ${index}`), runs, stop });
    this.failed ||= result.failure !== undefined;
    this.early.set(index, result);
    for (let next; (next = this.early.get(this.counted)); this.early.delete(this.counted++)) {
      this.tally = merge(this.tally, next);
    }
  }
}

/** Gives the targets batches in turn, until each has failed or had its runs, time is up, or the user interrupts. */
export async function search<Failure>(
  targets: readonly SearchTarget<Failure>[],
  { runs = Infinity, seconds = Infinity }: SearchBudget,
  context: Context,
): Promise<SearchTally<Failure>[]> {
  const all = targets.map((target) => new RunSeries(target, runs));
  const turns = [...all];
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const began = performance.now();

  const watch = (): void => {
    const elapsed = (performance.now() - began) / 1000;
    if (context.signal?.aborted) Atomics.store(stop, 0, STOP.interrupted);
    else if (elapsed >= seconds) Atomics.compareExchange(stop, 0, STOP.none, STOP.timeUp);
    const done = all.reduce((total, { tally }) => total + tally.runs, 0);
    context.progress('fuzzing', done, runs === Infinity ? undefined : runs * all.length);
  };
  const work = async (): Promise<void> => {
    for (watch(); Atomics.load(stop, 0) === STOP.none; watch()) {
      const series = turns.shift();
      if (!series) return;
      if (!series.open) continue;
      turns.push(series);
      await series.runNext(context.seed, stop);
      await nextTurn();
    }
  };

  const timer = setInterval(watch, TURN_MILLISECONDS);
  try {
    await Promise.all(Array.from({ length: context.workers.size }, work));
  } finally {
    clearInterval(timer);
    Atomics.store(stop, 0, STOP.interrupted);
  }
  return all.map(({ tally }) => tally);
}
