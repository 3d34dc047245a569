import type { Finding, Table } from '../core/finding';
import { valuesOfCheck } from './checks/values';

/** A heading, and what a finding has for the column. */
const COLUMNS: Readonly<Record<string, (finding: Finding) => readonly (string | number | null)[] | undefined>> = {
  period: (finding) => valuesOfCheck('bit-periods', finding).perBit,
  'linear complexity': (finding) => valuesOfCheck('linear-complexity', finding).perBit,
  'with errors': (finding) => valuesOfCheck('error-linear-complexity', finding).perBit,
  'FCSR register': (finding) => valuesOfCheck('two-adic-span', finding).registerCells,
  '2-adic span': (finding) => valuesOfCheck('two-adic-span', finding).span,
};

function tableOf(name: string, findings: readonly Finding[]): Table[] {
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
      title: `Measured bits of the ${name}${real.length > 0 ? '' : `, at ${shown[0].finding.bits} bits`}`,
      columns: ['bit', ...shown.map(({ heading }) => heading)],
      rows: Array.from({ length }, (_, bit) => [bit, ...shown.map(({ cells }) => String(cells[bit] ?? ''))]),
    },
  ];
}

/** The per-bit values of the findings, one table for each sequence. */
export function bitTables(findings: readonly Finding[]): Table[] {
  return ['state', 'output'].flatMap((name) => tableOf(name, findings));
}
