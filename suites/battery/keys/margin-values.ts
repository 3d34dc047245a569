// What the finding on the margin holds, and its table. The reports draw on it without loading any test.
import { range } from '../../../generators/range';
import type { Finding, Status, Table } from '../../core/finding';

export const MARGIN = 'keys/margin';

/** One test against the rounds. */
export type MarginRow = {
  readonly id: string;
  /** The most rounds at which it fails. */
  readonly broken: number | null;
  readonly statuses: readonly Status[];
  /** Where it fails: log2 of the setups that the attack needs. */
  readonly setups: readonly (number | null)[];
};

export type MarginValues = {
  readonly name: string;
  readonly own: number;
  /** The most rounds at which any test fails. */
  readonly broken: number | null;
  readonly rounds: readonly number[];
  readonly tests: readonly MarginRow[];
};

export function marginIn(findings: readonly Finding[]): MarginValues | undefined {
  return findings.find(({ id, values }) => id === MARGIN && values.tests)?.values as MarginValues | undefined;
}

/** Each test against the rounds. Rounds with the same results share a row. */
export function marginTable({ name, own, rounds, tests }: MarginValues): Table {
  const cellsAt = (at: number): string[] =>
    tests.map(({ statuses, setups }) => (setups[at] === null ? statuses[at] : `2^${Math.round(setups[at])}`));
  const startsRow = (at: number): boolean =>
    at === 0 || [rounds[at], rounds[at - 1]].includes(own) || cellsAt(at).join() !== cellsAt(at - 1).join();
  const starts = range(rounds.length).filter(startsRow);
  const rows = starts.map((start, index) => {
    const [first, last] = [rounds[start], rounds[(starts[index + 1] ?? rounds.length) - 1]];
    return [first === own ? `${own} (own)` : first === last ? String(first) : `${first} to ${last}`, ...cellsAt(start)];
  });
  const columns = [name, ...tests.map(({ id }) => id.replace('keys/', ''))];
  return { title: `The setups that break each value of ${name}`, columns, rows };
}
