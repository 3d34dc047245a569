// The margin of a cipher is how far its own number of rounds lies above the most that can be broken. Every test that
// searches is run at every number of rounds, from the fewest up, because a break at many rounds need not show at fewer.
import type { Context } from '../../core/context';
import type { Finding, Outcome } from '../../core/finding';
import { plural } from '../../core/lists';
import { DEFAULT_MAX_WORK, interrupted, runSetupTest, SETUP_TESTS, type TestSettings } from '.';
import { MARGIN, type MarginRow, marginTable, type MarginValues } from './margin-values';
import type { Prober, RunSettings } from './run';

const TESTS = SETUP_TESTS.filter(({ isFixed }) => !isFixed);
/** By default each number of rounds gets the budget of a whole run, until there are more than these. */
const DEFAULT_BUDGETS = 4;

export interface RoundsRange {
  readonly name: string;
  /** Rising, and with `own` among them. */
  readonly rounds: readonly number[];
  /** The value that the design itself has. */
  readonly own: number;
  open(rounds: number): Promise<Prober>;
}

/** For each number of rounds, the finding of each test. */
type FindingGrid = readonly (readonly Finding[])[];

function valuesOf({ name, own, rounds }: RoundsRange, grid: FindingGrid): MarginValues {
  const mostBroken = (fails: (index: number) => boolean): number | null =>
    rounds.findLast((_, at) => fails(at)) ?? null;
  const tests = TESTS.map(({ id }, column): MarginRow => {
    const findings = grid.map((row) => row[column]);
    const setups = findings.map(({ status, values }) =>
      status === 'fail' ? Number(Math.log2(Number(values.setups)).toFixed(1)) : null,
    );
    return { id, broken: mostBroken((at) => setups[at] !== null), statuses: findings.map((one) => one.status), setups };
  });
  return { name, own, broken: mostBroken((at) => grid[at].some(({ status }) => status === 'fail')), rounds, tests };
}

function findingOf(values: MarginValues, grid: FindingGrid): Finding<MarginValues> {
  const { name, own, broken, rounds } = values;
  const common = { id: MARGIN, evidence: 'sampled', values } as const;
  const cheapestAt = (count: number | null): Finding | undefined =>
    grid[rounds.indexOf(count ?? NaN)]
      ?.filter(({ status }) => status === 'fail')
      .sort((a, b) => Number(a.values.setups) - Number(b.values.setups))
      .at(0);
  const attack = cheapestAt(own) ?? cheapestAt(broken);
  const witness = attack && { ...attack.witness, test: attack.id, rounds: cheapestAt(own) ? own : broken };
  if (attack && cheapestAt(own)) {
    const summary = `The design's own ${name} = ${own} is broken by ${attack.id}. ${attack.summary}`;
    return { ...common, status: 'fail', summary, witness };
  }
  if (grid[rounds.indexOf(own)].every(({ status }) => status !== 'pass')) {
    return { ...common, status: 'unknown', summary: 'No test could run: they need a larger --max-work.' };
  }
  const tried = `${plural(rounds.length, 'value')} of ${name} from ${rounds[0]} to ${rounds.at(-1)}`;
  const summary = attack
    ? `Of ${tried}, the largest that a test breaks is ${broken}; the design has ${own}. ${attack.id}: ${attack.summary}`
    : `Of ${tried}, no test breaks any.`;
  return { ...common, status: 'note', summary, witness };
}

export function defaultMarginWork(values: number): number {
  return Math.min(values, DEFAULT_BUDGETS) * DEFAULT_MAX_WORK;
}

/** `work` and `alpha` are for all the rounds together. What a test leaves of its work goes to its higher rounds. */
export async function marginOf(
  rangeOfRounds: RoundsRange,
  { work, alpha, ...settings }: Pick<TestSettings, 'work' | 'alpha' | 'seed' | 'keys' | 'wordBits' | 'label'>,
  { progress, signal }: Pick<Context, 'progress' | 'signal'>,
): Promise<Outcome> {
  const { name, own, rounds } = rangeOfRounds;
  // The own value decides the status, so by default it gets no less than a run without `--rounds` gives it.
  const weights = rounds.map((count) => (count === own ? Math.max(1, (rounds.length - 1) / (DEFAULT_BUDGETS - 1)) : 1));
  const shares = TESTS.reduce((sum, { share }) => sum + share, 0);
  const left = TESTS.map(({ share }) => work * share);
  const weaker: RunSettings['weaker'][] = [];
  const grid: Finding[][] = [];
  for (const [index, count] of rounds.entries()) {
    const part = weights[index] / weights.slice(index).reduce((sum, weight) => sum + weight);
    const [prober, row] = [await rangeOfRounds.open(count), [] as Finding[]];
    for (const [column, test] of TESTS.entries()) {
      const before = work * shares - left.reduce((sum, rest) => sum + rest);
      const { finding, spent } = await runSetupTest(test, prober, {
        ...settings,
        label: `${settings.label ?? ''} ${name}=${count}`,
        work: left[column] * part,
        alpha: alpha / rounds.length / TESTS.length,
        weaker: weaker[column],
        proves: false,
        progress: (done) => progress(`${name} = ${count}, ${test.id}`, before + done, work * shares),
      });
      left[column] -= finding.status === 'fail' ? spent : left[column] * part;
      if (finding.status === 'fail') weaker[column] = { prober, finding };
      row.push(finding);
    }
    if (signal?.aborted) return { findings: [interrupted(MARGIN)] };
    grid.push(row);
  }
  const values = valuesOf(rangeOfRounds, grid);
  return { findings: [findingOf(values, grid)], details: [marginTable(values)] };
}
