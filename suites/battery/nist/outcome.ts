import type { Finding, Outcome, Table } from '../../core/finding';
import { ERROR_BUDGET } from '../budget';
import { corrected } from '../tails';
import { strongest, type TestRecord } from './batch';
import { ALPHA, secondLevel, secondLevelTable, type SecondLevel } from './second-level';
import type { NistTest } from './test';
import { NIST_TESTS } from './tests';

/** The streams of a run, and how they are to be shown. */
export interface NistRun {
  readonly bits: number;
  readonly exact: boolean;
  readonly verbose: boolean;
}

type NistValues = {
  /** NIST's own, for each stream. */
  readonly pValues: readonly (readonly number[])[];
  readonly streams: number;
  readonly streamBits: number;
  /** What the status rests on, unless the test was skipped. */
  readonly p?: number;
  readonly secondLevel?: readonly SecondLevel[];
};

const LIMIT = ERROR_BUDGET.nist / NIST_TESTS.length;

function shown(value: number): string {
  return value.toLocaleString('en-US', { maximumFractionDigits: value < 100 ? 4 : 0 });
}

function skipReason({ minimumBits, needs }: NistTest, bits: number): string {
  if (bits >= minimumBits) return `Needs ${needs}.`;
  return `Needs a stream of ${shown(minimumBits)} bits (${shown(Math.ceil(minimumBits / 8))} bytes), and has ${shown(bits)}.`;
}

/** What NIST would say of a test that passes. */
function nistSummary(pValues: readonly number[][], rows: readonly SecondLevel[], bits: number): string {
  const applied = pValues.filter((list) => list.length > 0).length;
  const extent = `in ${applied > 1 ? `${shown(applied)} × ` : ''}${shown(bits)} bits`;
  const all = pValues.flat();
  const low = all.filter((p) => p < ALPHA).length;
  if (all.length <= 2 && pValues.length === 1) {
    return `p = ${all.map((p) => p.toFixed(6)).join(' and ')} ${extent}${low > 0 ? `: below ${ALPHA}, but within chance` : ''}.`;
  }
  const marked = rows.filter(({ marks }) => marks.length > 0).length;
  const marks = marked > 0 ? `; NIST marks ${rows.length > 1 ? `${marked} of ${rows.length} rows` : 'it'}` : '';
  return `${shown(low)} of ${shown(all.length)} p-values below ${ALPHA} ${extent}${marks}.`;
}

function findingOf(
  test: NistTest,
  record: TestRecord,
  rows: readonly SecondLevel[],
  bits: number,
): Finding<NistValues> {
  const { pValues, tallies, worst } = record;
  const streams = pValues.length;
  const common = { id: test.id, evidence: 'sampled' } as const;
  const values = { pValues, streams, streamBits: bits };
  if (!worst || pValues.every((list) => list.length === 0)) {
    return { ...common, status: 'skipped', summary: skipReason(test, bits), values };
  }
  // Half of the risk goes to all streams together, and half to each on its own.
  const pooled = strongest(test, tallies, streams, bits);
  const alone = streams === 1 || worst.logP + Math.log(streams) < pooled.logP;
  const p = alone ? corrected(worst.logP, streams === 1 ? 1 : 2 * streams) : corrected(pooled.logP, 2);
  const measured = { ...values, p, secondLevel: streams > 1 ? rows : undefined };
  if (p >= LIMIT) return { ...common, status: 'pass', summary: nistSummary(pValues, rows, bits), values: measured };
  const { what, observed, expected } = alone ? worst : pooled;
  const [firstBit, length] = alone ? [worst.stream * bits, bits] : [0, streams * bits];
  const place = streams === 1 ? `${shown(bits)} bits` : alone ? `stream ${worst.stream + 1}` : `${streams} streams`;
  return {
    ...common,
    status: 'fail',
    summary: `In ${place}, ${what}: ${shown(observed)}, where random bits give about ${shown(expected)}.`,
    values: measured,
    witness: { statistic: what, observed, expected: Number(expected.toPrecision(8)), firstBit, bits: length },
  };
}

function rowsOf({ labels }: NistTest, { pValues }: TestRecord, exact: boolean): SecondLevel[] {
  const applied = pValues.filter((list) => list.length > 0);
  const column = (index: number): number[] => applied.map((list) => list[index]);
  return (applied[0] ?? []).map((_, index) => secondLevel(column(index), exact, labels?.[index]));
}

function pValueTable(tests: readonly NistTest[], records: readonly TestRecord[]): Table {
  const rows = tests.flatMap(({ id, labels }, place) =>
    records[place].pValues[0].map((p, index) => [id, labels?.[index] ?? '', `${p.toFixed(6)}${p < ALPHA ? ' *' : ''}`]),
  );
  return { title: `NIST's p-values. A few * (below ${ALPHA}) are normal`, columns: ['test', 'of', 'p-value'], rows };
}

export function nistOutcome(tests: readonly NistTest[], records: readonly TestRecord[], run: NistRun): Outcome {
  const levels = tests.map((test, place) => ({ id: test.id, rows: rowsOf(test, records[place], run.exact) }));
  const findings = tests.map((test, place) => findingOf(test, records[place], levels[place].rows, run.bits));
  if (levels.every(({ rows }) => rows.length === 0)) return { findings };
  if (records[0].pValues.length > 1) return { findings, details: [secondLevelTable(levels, run.verbose)] };
  return run.verbose ? { findings, details: [pValueTable(tests, records)] } : { findings };
}
