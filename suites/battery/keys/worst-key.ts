import { describeSize } from '../sizes';
import { type Outcome, skipped, type Table } from '../../core/finding';
import type { SweptKey } from './candidates';
import { type StrongestTest, worstFirst } from './shared';

export const KEY_BATTERY = 'keys/battery';
const LISTED_KEYS = 10;

/** What the word tests made of one candidate. */
export interface KeyTrial extends StrongestTest {
  readonly candidate: SweptKey;
}

type SweepValues = {
  readonly keys: number;
  readonly failed: number;
  readonly bytesEach: number;
  readonly worst: SweptKey & { readonly test: string };
  readonly p: number;
  /** On a failure: the first length that failed under the worst key. */
  readonly bytes?: number;
};

function nameOf({ key, set = {} }: SweptKey): string {
  return (
    key ??
    Object.entries(set)
      .map(([name, value]) => `${name}=${value}`)
      .join(' ')
  );
}

function failureTable(failures: readonly KeyTrial[]): Table {
  return {
    title: `Keys that fail${failures.length > LISTED_KEYS ? `: the worst ${LISTED_KEYS} of ${failures.length}` : ''}`,
    columns: ['key', 'kind', 'fails at', 'test'],
    rows: failures
      .slice(0, LISTED_KEYS)
      .map(({ candidate, bytes, finding }) => [nameOf(candidate), candidate.kind, describeSize(bytes), finding.id]),
  };
}

/** `replay` gives the command that runs one word test on a candidate. */
export function worstKey(
  trials: readonly KeyTrial[],
  bytesEach: number,
  replay: (candidate: SweptKey, test: string) => string,
): Outcome {
  const ranked = trials.toSorted(worstFirst);
  if (ranked.length === 0) {
    return { findings: [skipped(KEY_BATTERY, `No word test applies to ${describeSize(bytesEach)}.`, 'sampled')] };
  }
  const [{ candidate, finding, bytes, p }] = ranked;
  const failures = ranked.filter((trial) => trial.finding.status === 'fail');
  const worst = { ...candidate, test: finding.id };
  const common = { id: KEY_BATTERY, evidence: 'sampled', replay: replay(candidate, finding.id) } as const;
  const values: SweepValues = { keys: trials.length, failed: failures.length, bytesEach, worst, p };
  const tried = `${trials.length} ${candidate.key ? 'key' : 'parameter set'}${trials.length > 1 ? 's' : ''}`;
  if (failures.length === 0) {
    const summary = `Nothing found under ${tried}, in ${describeSize(bytesEach)} of each.`;
    return { findings: [{ ...common, status: 'pass', summary, values }] };
  }
  const named = candidate.key ? `${candidate.key} (${candidate.kind})` : 'given below';
  const summary = `${failures.length} of ${tried} failed. The worst is ${named}. ${finding.summary}`;
  const witness = {
    key: candidate.key,
    set: candidate.key ? undefined : nameOf(candidate),
    test: finding.id,
    ...finding.witness,
  };
  return {
    findings: [{ ...common, status: 'fail', summary, values: { ...values, bytes } satisfies SweepValues, witness }],
    details: candidate.key && failures.length > 1 ? [failureTable(failures)] : undefined,
  };
}
