import { stringify } from 'csv-stringify/sync';
import type { Finding } from '../../suites/core/finding';
import { printable } from '../text/printable';
import type { Report } from '../report';
import { sectionsOf, type Section } from '../wording';

/** Excel spills a longer cell into new rows. */
const MAX_CELL_LENGTH = 32_000;

function fitted(json: string): string {
  return json.length > MAX_CELL_LENGTH ? JSON.stringify('see report.json') : json;
}

const COLUMNS: Readonly<Record<string, (finding: Finding, section: Section) => string | number | undefined>> = {
  subject: (_, { subject }) => subject.name,
  id: ({ id }) => id,
  status: ({ status }) => status,
  evidence: ({ evidence }) => evidence,
  bits: ({ bits }) => bits,
  summary: ({ summary }) => summary,
  expected: ({ expected }) => expected,
  values: ({ values }) => fitted(JSON.stringify(values)),
  witness: ({ witness }) => JSON.stringify(witness),
  suggestion: ({ suggestion }) => suggestion,
  replay: ({ replay }, { command }) => replay ?? command,
  job: (_, { id, kind }) => kind && id,
};

/** A row for each finding. A cell that a spreadsheet would run as a formula gets a leading apostrophe. */
export function renderCsv(report: Report): string {
  const rows = sectionsOf(report).flatMap((section) =>
    section.findings.map((finding) =>
      Object.values(COLUMNS).map((cell) => printable(`${cell(finding, section) ?? ''}`)),
    ),
  );
  return stringify([Object.keys(COLUMNS), ...rows], { escape_formulas: true });
}
