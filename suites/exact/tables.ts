import type { Finding, Table, Values } from '../core/finding';
import { valuesOfCheck } from './checks/values';
import { boundText } from './derived/lower-bounds';

/** A heading, and what a finding has for the column. */
const COLUMNS: Readonly<Record<string, (finding: Finding) => readonly (string | number | null)[] | undefined>> = {
  period: (finding) => valuesOfCheck('bit-periods', finding).perBit,
  'linear complexity': (finding) => valuesOfCheck('linear-complexity', finding).perBit,
  'with errors': (finding) => valuesOfCheck('error-linear-complexity', finding).perBit,
  'FCSR register': (finding) => valuesOfCheck('two-adic-span', finding).registerCells,
  '2-adic span': (finding) => valuesOfCheck('two-adic-span', finding).span,
};

/** What a finding that is only a bound says of its model. */
function ofModel(finding: Finding): Finding {
  const model = finding.values.model as (Values & { bits: number }) | undefined;
  return model ? { ...finding, evidence: 'reduced', bits: model.bits, values: model } : finding;
}

function tableOf(name: string, given: readonly Finding[]): Table[] {
  const findings = given.map(ofModel);
  const columns = Object.entries(COLUMNS).flatMap(([heading, cellsOf]) => {
    const finding = findings.find((candidate) => candidate.id.startsWith(`${name}/`) && cellsOf(candidate));
    const cells = finding && cellsOf(finding);
    return finding && cells?.length ? [{ heading, cells, finding }] : [];
  });
  // Values of the real bits and of a smaller design must not stand side by side.
  const real = columns.filter(({ finding }) => finding.evidence !== 'reduced');
  const shown = real.length > 0 ? real : columns;
  if (shown.length === 0) return [];
  const length = Math.max(...shown.map(({ cells }) => cells.length));
  return [
    {
      title: `Measured bits of the ${name}${real.length > 0 ? '' : `, in a smaller model with ${shown[0].finding.bits}-bit words`}`,
      columns: ['bit', ...shown.map(({ heading }) => heading)],
      rows: Array.from({ length }, (_, bit) => [bit, ...shown.map(({ cells }) => String(cells[bit] ?? ''))]),
    },
  ];
}

const BOUNDED = {
  period: 'bit-periods',
  'linear complexity': 'linear-complexity',
  '2-adic span': 'two-adic-span',
} as const;

function boundsTable(findings: readonly Finding[]): Table[] {
  const columns = Object.entries(BOUNDED).flatMap(([heading, name]) => {
    const finding = findings.find(({ id }) => id === `output/${name}`);
    const bounds = finding && valuesOfCheck(name, finding).atLeast;
    return bounds ? [{ heading, cells: bounds.map((bound) => boundText(BigInt(bound))) }] : [];
  });
  if (columns.length === 0) return [];
  const rows = columns[0].cells.map((_, bit) => [bit, ...columns.map(({ cells }) => cells[bit])]);
  return [
    {
      title: 'Proved lower bounds for the bits of the output',
      columns: ['bit', ...columns.map(({ heading }) => heading)],
      rows,
    },
  ];
}

/** The per-bit values of the findings: what was measured of each sequence, and what is proved of the output. */
export function bitTables(findings: readonly Finding[]): Table[] {
  return [...['state', 'output'].flatMap((name) => tableOf(name, findings)), ...boundsTable(findings)];
}
