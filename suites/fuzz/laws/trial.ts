// One run of a law, and the batches of them that threads are given.
import type { Task } from '../../core/context';
import type { Values } from '../../core/finding';
import { featuresOf, showCase } from './cases';
import type { Law } from './law';
import { type Batch, runBatch, type SearchTally, type SearchTrial } from './search';
import { featureTag, sideTag } from './spread';
import { LAWS } from './table';

export interface LawCounterexample {
  readonly claim: string;
  /** What the criterion said. Brute force found the opposite. */
  readonly criterion: boolean;
  readonly example: Values;
}

/** The law, or its misprinted form. */
export function formOf(law: Law, asPrinted: boolean): Law {
  return asPrinted ? { ...law, ...law.printed, source: `${law.source} as printed` } : law;
}

async function tryCase(law: Law, drawn: object): Promise<SearchTrial<LawCounterexample>> {
  const tags = featuresOf(drawn).map(([feature, value]) => featureTag(feature, value));
  let failure: LawCounterexample | undefined;
  for (const [claim, sides] of Object.entries(await law.examine(drawn))) {
    if (!sides) continue;
    const { criterion = true, observed, measured, tally = {} } = sides;
    tags.push(sideTag(claim, criterion), ...Object.entries(tally).map(([name, value]) => featureTag(name, value)));
    if (criterion === observed || (observed && law.claims[claim] === 'if')) continue;
    failure ??= { claim, criterion, example: { ...showCase(law.show?.(drawn) ?? drawn), ...measured } };
  }
  return { tags, failure };
}

export function runLaw(law: Law, batch: Batch): Promise<SearchTally<LawCounterexample>> {
  return runBatch(law.cases, (drawn) => tryCase(law, drawn), batch);
}

export const lawBatch: Task<{ index: number; asPrinted: boolean; batch: Batch }, SearchTally<LawCounterexample>> = {
  module: __filename,
  name: 'lawBatch',
  run: ({ index, asPrinted, batch }) => runLaw(formOf(LAWS[index], asPrinted), batch),
};
