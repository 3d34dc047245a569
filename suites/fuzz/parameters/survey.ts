// The other half of a search for constants: once some values have failed, which ones work?
import { range } from '../../../generators/range';
import type { Context } from '../../core/context';
import type { SearchBudget } from '../laws/search';
import { drawWords, enumeratedWords } from './draw';
import { MAX_ENUMERATED } from './hunt';
import type { Examine } from './round';
import { type Assignment, assignmentOf, type Space, spaceSize } from './space';

const BATCH = 32;
const MAX_KEPT = 1000;

export interface Survey {
  readonly tried: number;
  /** Whether those were all that the space has. */
  readonly complete: boolean;
  readonly count: number;
  /** The first of the values that pass. */
  readonly passing: readonly Assignment[];
}

/** Those of the values under which the finding with the id `wanted` passes. */
export async function passingOf(examine: Examine, tried: readonly Assignment[], wanted: string): Promise<Assignment[]> {
  const passing: Assignment[] = [];
  for (const values of tried) {
    const findings = (await examine(values, [wanted])) ?? [];
    if (findings.length > 0 && findings.every(({ status }) => status === 'pass')) passing.push(values);
  }
  return passing;
}

/** `sift` calls `passingOf`, usually on another thread. */
export async function survey(
  space: Space,
  { runs, seconds = Infinity }: SearchBudget,
  sift: (tried: readonly Assignment[]) => Promise<Assignment[]>,
  context: Context,
): Promise<Survey> {
  const [size, deadline] = [spaceSize(space), performance.now() + 1000 * seconds];
  const enumerates = size <= (runs ?? MAX_ENUMERATED);
  const limit = enumerates ? size : (runs ?? Infinity);
  const valuesAt = (index: number): Assignment =>
    assignmentOf(space, enumerates ? enumeratedWords(space, index) : drawWords(space, context.seed, index));
  const passing = new Map<string, Assignment>();
  let [tried, count] = [0, 0];
  while (tried < limit && performance.now() < deadline && !context.signal?.aborted) {
    context.progress('looking for values that pass', tried, limit < Infinity ? limit : undefined);
    const starts = range(context.workers.size).map((at) => Math.min(limit, tried + at * BATCH));
    const batches = starts.map((first) => range(Math.min(BATCH, limit - first), first).map(valuesAt));
    for (const values of (await Promise.all(batches.map(sift))).flat()) {
      count++;
      if (passing.size < MAX_KEPT) passing.set(JSON.stringify(values), values);
    }
    tried += batches.flat().length;
  }
  return { tried, count, complete: enumerates && tried === size, passing: [...passing.values()] };
}
