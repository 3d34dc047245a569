import { type Finding, ownerOf } from '../../suites/core/finding';
import { marginIn, marginTable } from '../../suites/battery/keys/margin-values';
import { escapeTex } from '../text/tex';
import type { Report } from '../report';
import { evidenceText, headline, reportHeadline, sectionsOf, statusText, subjectText } from '../wording';

/** A float cannot break across pages, so a long table becomes several. */
const ROWS_PER_TABLE = 16;
/** LaTeX stops when 18 floats wait for a place, the paper's own among them. Longer tables stand in the text. */
const MAX_FLOATS = 6;

/** In tcheck's own sentences 2^64 and 2^(j+1) are powers. In a name they might be an XOR. */
function sentence(text: string): string {
  const pieces = text.split(/\b((?:2|10)\^(?:[-−]?\d+\b|[a-z]\b|\([a-z\d+ −-]+\)))/);
  const power = (piece: string): string => piece.replace(/\^\(?([^)]*)\)?/, '^{$1}').replaceAll('−', '-');
  return pieces.map((piece, index) => (index % 2 === 1 ? `$${power(piece)}$` : escapeTex(piece))).join('');
}

function tabular(layout: string, columns: readonly string[], rows: readonly string[][]): string {
  const line = ([name, ...results]: readonly string[]): string =>
    `    ${[escapeTex(name), ...results.map(sentence)].map((cell) => `\\raggedright ${cell}`).join(' & ')} \\tabularnewline`;
  return [
    `  \\begin{tabular}{${layout}}`,
    '    \\hline',
    line(columns),
    '    \\hline',
    ...rows.map(line),
    '    \\hline',
    '  \\end{tabular}',
  ].join('\n');
}

function floating(caption: string, body: string): string {
  return `\\begin{table}\n  \\centering\\footnotesize\n  \\caption{${escapeTex(caption)}}\n${body}\n\\end{table}\n`;
}

function inPlace(caption: string, body: string): string {
  return `\\begin{center}\n  \\footnotesize{}${escapeTex(caption)}\\par\\nopagebreak\\smallskip\n${body}\n\\end{center}\n`;
}

/** A row that is quoted alone must not pass for a property of the whole cipher. */
function propertyOf(finding: Finding): string {
  return ownerOf(finding).core === undefined ? finding.id : `${finding.id} of a core`;
}

interface TableContent {
  readonly layout: string;
  readonly columns: readonly string[];
  readonly rows: readonly string[][];
  readonly caption: string;
}

function marginsOf(report: Report): TableContent[] {
  return sectionsOf(report).flatMap(({ id, findings }) => {
    const margin = marginIn(findings);
    if (!margin) return [];
    const { title, columns, rows } = marginTable(margin);
    const layout = `l${'c'.repeat(columns.length - 1)}`;
    return [{ layout, columns, rows: rows.map((row) => row.map(String)), caption: `${id}. ${title}.` }];
  });
}

function contentOf(report: Report): Omit<TableContent, 'caption'> {
  if (report.jobs) {
    const rows = sectionsOf(report).map(({ id, verdict, findings }) => {
      const { word, detail } = headline(verdict, findings);
      const failed = findings.filter(({ status }) => status === 'fail').map((finding) => finding.id);
      return [id, word.toLowerCase(), failed.length > 0 ? `${detail}. Fails ${failed.join(', ')}.` : detail];
    });
    return { layout: 'p{0.3\\linewidth}lp{0.45\\linewidth}', columns: ['Job', 'Verdict', 'Findings'], rows };
  }
  const rows = report.findings
    .filter(({ status }) => status !== 'skipped')
    .map((finding) => [propertyOf(finding), `${statusText(finding)} (${evidenceText(finding)})`, finding.summary]);
  return { layout: 'lp{0.18\\linewidth}p{0.38\\linewidth}', columns: ['Property', 'Result', 'Detail'], rows };
}

/** Tables to `\input` in a paper. They need no package. */
export function renderLatex(report: Report): string {
  const about = subjectText(report);
  const name = `${report.subject.name}${about && ` (${about})`}`;
  const hasCores = sectionsOf(report).some(({ findings }) => findings.some((one) => ownerOf(one).core !== undefined));
  const caution = hasCores ? ' What holds of a core inside a cipher is not proved of its keystream.' : '';
  const caption = `${name}: ${reportHeadline(report).detail} (tcheck ${report.tool.version}, seed ${report.seed}).${caution}`;
  const tables = [{ ...contentOf(report), caption }, ...marginsOf(report)].flatMap(
    ({ layout, columns, rows, ...own }) =>
      Array.from({ length: Math.max(1, Math.ceil(rows.length / ROWS_PER_TABLE)) }, (_, index) => {
        const shown = rows.slice(index * ROWS_PER_TABLE, (index + 1) * ROWS_PER_TABLE);
        return [index === 0 ? own.caption : `${name}, continued.`, tabular(layout, columns, shown)] as const;
      }),
  );
  return tables.map((table) => (tables.length > MAX_FLOATS ? inPlace : floating)(...table)).join('\n');
}
