// Fuzzes the laws, and turns what was found into findings.
import { didYouMean, InputError, quoted } from '../../../generators/errors';
import { type Context, wants } from '../../core/context';
import type { Finding, Outcome, Values } from '../../core/finding';
import { plural } from '../../core/lists';
import type { Law } from './law';
import { type Batch, type SearchBudget, search, type SearchTally } from './search';
import { missedSide, type SideCounts, sidesOf, type Spread, spreadOf, spreadTable } from './spread';
import { LAWS } from './table';
import { type LawCounterexample, formOf, lawBatch } from './trial';

export interface LawOptions extends SearchBudget {
  /** Ids of laws; empty for all. */
  readonly laws: readonly string[];
  readonly asPrinted: boolean;
}

export type LawValues = Readonly<{ runs: number; counterexample: Values | null; sides: SideCounts; spread: Spread }>;

const BATCH_RUNS = 125;
/** Every side is hit in more than a tenth of the runs, so chance misses one in this many less than once in 10^9. */
const RUNS_TO_HIT_EVERY_SIDE = 200;

const idsOf = (laws: readonly Law[]): string[] => laws.map(({ id }) => id);

function chosenLaws({ laws, asPrinted }: LawOptions, context: Context): Law[] {
  const available = LAWS.filter(({ printed }) => printed || !asPrinted);
  const ids = laws.map((id) => id.replace(/^law\//, ''));
  for (const id of ids) {
    if (!idsOf(LAWS).includes(id)) {
      const hint = didYouMean(id, idsOf(LAWS)) || ` The laws are ${idsOf(LAWS).join(', ')}.`;
      throw new InputError(`there is no law ${quoted(id)}.${hint}`);
    }
    if (!idsOf(available).includes(id)) {
      throw new InputError(`the law ${id} has no misprinted form. These have: ${idsOf(available).join(', ')}.`);
    }
  }
  const chosen = available.filter(({ id }) => (ids.length === 0 || ids.includes(id)) && wants(context, `law/${id}`));
  if (chosen.length === 0) throw new InputError('--only leaves no law to run: the ids of laws start with law/.');
  return chosen;
}

/** `command` runs this law alone, with the same seed. */
export function findingOf(law: Law, tally: SearchTally<LawCounterexample>, command: string): Finding<LawValues> {
  const { runs, failure, shrinks, tags } = tally;
  const sides = sidesOf(law, tags);
  const values = { runs, counterexample: failure?.example ?? null, sides, spread: spreadOf(tags) };
  const common = { id: `law/${law.id}`, evidence: 'sampled', values } as const;
  const replay = `${command} --runs ${runs}`;
  if (failure) {
    const { claim, criterion, example } = failure;
    const summary =
      `A case ${criterion ? 'meets' : 'misses'} the criterion for "${claim}", and brute force says ` +
      `${criterion ? 'no' : 'yes'}. Found in run ${runs}, and shrunk ${plural(shrinks, 'time')}. ` +
      `${law.source}: ${law.statement}`;
    return { ...common, status: 'fail', summary, witness: example, replay };
  }
  const missed = missedSide(law, sides);
  if (!missed)
    return { ...common, status: 'pass', summary: `${law.title}: no counterexample in ${plural(runs, 'run')}.` };
  if (runs < RUNS_TO_HIT_EVERY_SIDE) {
    return { ...common, status: 'unknown', summary: `Too few runs to tell: in ${runs}, ${missed}.` };
  }
  const summary = `Vacuous: in ${runs} runs ${missed}, so that side was not tested.`;
  return { ...common, status: 'fail', summary, witness: sides, replay };
}

export async function fuzzLaws(options: LawOptions, context: Context): Promise<Outcome> {
  const { asPrinted } = options;
  const chosen = chosenLaws(options, context);
  const targets = chosen.map((law) => ({
    name: law.id,
    batchRuns: BATCH_RUNS,
    run: (batch: Batch) => context.workers.run(lawBatch, { index: LAWS.indexOf(law), asPrinted, batch }),
  }));
  const tallies = await search(targets, options, context);
  if (context.signal?.aborted) context.warn('interrupted: each law is reported on the runs that it had');
  const forms = chosen.map((law) => formOf(law, asPrinted));
  const command = ({ id }: Law): string =>
    `tcheck fuzz --law ${id}${asPrinted ? ' --as-printed' : ''} --seed ${context.seed}`;
  const findings = forms.map((law, i) => findingOf(law, tallies[i], command(law)));
  return { findings, details: [spreadTable(forms.map((law, i) => ({ law, ...findings[i].values })))] };
}
