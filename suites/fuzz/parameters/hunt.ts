// Looks for values that break each finding in turn: a round ends at a breach, and the next goes on without that finding.
import { type Status, STATUSES } from '../../../generators/design/spec';
import type { Context } from '../../core/context';
import { type Batch, type SearchBudget, search, type SearchTally } from '../laws/search';
import { type Counterexample, reduce } from './counterexample';
import { type Breach, type Candidate, type Examine, REFUSED, type HuntRound, tagOf, valuesOf } from './round';
import { type Space, spaceSize } from './space';

/** Once something is broken, the other findings get this many more runs, so that a long budget is not sat out. */
const RUNS_AFTER_BREACH = 100;
/** With only a time limit, spaces up to this size are listed. */
export const MAX_ENUMERATED = 1 << 16;
const BATCH_RUNS = 8;

export interface Hunt {
  readonly space: Space;
  readonly ids: readonly string[];
  readonly budget: SearchBudget;
  /** Saved counterexamples, tried before anything is drawn. */
  readonly corpus: readonly Candidate[];
  readonly examine: Examine;
  /** Calls `runRound`, usually on another thread. */
  dispatch(round: HuntRound, batch: Batch): Promise<SearchTally<Breach>>;
}

/** What became of one finding. */
export interface SearchRecord {
  readonly id: string;
  readonly runs: number;
  /** Whether those runs covered the whole space. */
  readonly complete: boolean;
  readonly refused: number;
  readonly statuses: Readonly<Partial<Record<Status, number>>>;
  readonly counterexample?: Counterexample;
}

async function replay({ space, ids, corpus, examine }: Hunt, context: Context): Promise<Map<string, Breach>> {
  const breaches = new Map<string, Breach>();
  for (const [index, candidate] of corpus.entries()) {
    if (context.signal?.aborted) break;
    context.progress('replaying the corpus', index, corpus.length);
    for (const finding of (await examine(valuesOf(space, candidate), ids)) ?? []) {
      if (finding.status === 'fail' && !breaches.has(finding.id)) breaches.set(finding.id, { ...candidate, finding });
    }
  }
  return breaches;
}

export async function hunt(plan: Hunt, context: Context): Promise<SearchRecord[]> {
  const { space, ids, budget, examine } = plan;
  const deadline = performance.now() + 1000 * (budget.seconds ?? Infinity);
  const size = spaceSize(space);
  const enumerate = size <= (budget.runs ?? MAX_ENUMERATED);
  const allowed = enumerate ? size : (budget.runs ?? Infinity);
  // The search still watches what the corpus broke, so that a run gives the same findings before and after saving them.
  const replayed = await replay(plan, context);

  const tags: Record<string, number> = {};
  const records = new Map<string, SearchRecord>();
  const close = (id: string, runs: number, counterexample?: Counterexample): void => {
    const statuses = Object.fromEntries(STATUSES.map((status) => [status, tags[tagOf(id, status)]]));
    const complete = enumerate && runs === size;
    records.set(id, { id, runs, complete, refused: tags[REFUSED] ?? 0, statuses, counterexample });
  };
  const unbroken = (): string[] => ids.filter((id) => !records.has(id));

  let done = 0;
  let limit = replayed.size > 0 && budget.runs === undefined ? Math.min(allowed, RUNS_AFTER_BREACH) : allowed;
  while (unbroken().length > 0) {
    const round = { space, ids: unbroken(), seed: context.seed, enumerate };
    let first = done;
    const run = (batch: Batch): Promise<SearchTally<Breach>> => {
      first += batch.runs;
      return plan.dispatch({ ...round, first: first - batch.runs }, batch);
    };
    const left = { runs: limit - done, seconds: (deadline - performance.now()) / 1000 };
    const [tally] = await search([{ name: `parameters ${done}`, batchRuns: BATCH_RUNS, run }], left, context);
    for (const [tag, count] of Object.entries(tally.tags)) tags[tag] = (tags[tag] ?? 0) + count;
    done += tally.runs;
    if (!tally.failure) break;
    close(tally.failure.finding.id, done, await reduce(space, tally.failure, examine, context));
    if (budget.runs === undefined) limit = Math.min(allowed, done + RUNS_AFTER_BREACH);
    // The same values may break another finding too.
    done--;
  }
  for (const id of unbroken()) {
    const breach = replayed.get(id);
    close(id, done, breach && { values: valuesOf(space, breach), finding: breach.finding });
  }
  return ids.flatMap((id) => records.get(id) ?? []);
}
