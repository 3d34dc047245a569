import type { Finding, Table } from '../../suites/core/finding';
import type { Cause } from '../wording/causes';
import { align, hang, widest, wrap } from '../text/layout';
import { printable } from '../text/printable';
import type { Change, Report } from '../report';
import {
  evidenceText,
  failuresFirst,
  headline,
  needsAttention,
  regressionsFirst,
  reportHeadline,
  sectionsOf,
  standingOf,
  statusText,
  subjectText,
  urgentCausesFirst,
  urgentSectionsFirst,
  remarksOf,
  argumentTitle,
  type Section,
  type Standing,
} from '../wording';

export interface TerminalOptions {
  readonly columns?: number;
  readonly color?: boolean;
  readonly verbose?: boolean;
}

interface Screen {
  readonly columns: number;
  readonly verbose: boolean;
  /** Pads to `width` outside the colour, so that a line can be trimmed. */
  paint(style: keyof typeof STYLES, text: string, width?: number): string;
}

const STYLES = { fail: '1;31', unknown: '1;33', 'as-expected': 35, pass: 32, note: 36, skipped: 2, bold: 1, dim: 2 };
const LABELS: Readonly<Record<Standing, string>> = {
  fail: 'FAIL',
  unknown: 'UNKNOWN',
  'as-expected': 'known',
  pass: 'pass',
  note: 'note',
  skipped: 'skipped',
};
const LABEL_WIDTH = 9;
const INDENT = ' '.repeat(LABEL_WIDTH);
/** With less room than this beside the other columns, a summary goes under its row. */
const MIN_SUMMARY_WIDTH = 40;
/** A weak keystream fails many tests, and they would push a plan's other jobs off the screen. */
const FINDINGS_PER_JOB = 3;

function label(standing: Standing, screen: Screen): string {
  return screen.paint(standing, LABELS[standing], LABEL_WIDTH);
}

/** The lines under a finding. A command is never wrapped, so that it can be pasted. */
function remarks({ finding, consequences }: Cause, screen: Screen): string[] {
  const remark = (name: string, texts: readonly string[]): string[] => {
    const width = name === 'replay' ? Infinity : screen.columns - 2 * LABEL_WIDTH;
    const lines = texts.flatMap((text) => wrap(printable(text), width));
    return hang(INDENT + screen.paint('dim', name, LABEL_WIDTH), 2 * LABEL_WIDTH, lines);
  };
  if (!screen.verbose && !needsAttention(finding)) return [];
  const lines = remarksOf(finding, consequences).flatMap(([name, text]) => remark(name, [text]));
  const { argument } = finding;
  if (screen.verbose && argument) lines.push(...remark('argument', [`${argumentTitle(argument)}:`, ...argument.lines]));
  return lines;
}

/** A summary under its row is dimmed unless it is urgent, so that the rows still read as a table. */
function below(summary: string, finding: Finding, screen: Screen): string[] {
  const lines = wrap(summary, screen.columns - LABEL_WIDTH);
  return lines.map((line) => INDENT + (needsAttention(finding) ? line : screen.paint('dim', line)));
}

/** `--verbose` folds nothing. */
function rowsOf(findings: readonly Finding[], { verbose }: Screen): Cause[] {
  return verbose
    ? failuresFirst(findings).map((finding) => ({ finding, consequences: [] }))
    : urgentCausesFirst(findings);
}

function findingRows(rows: readonly Cause[], screen: Screen): string[] {
  const findings = rows.map(({ finding }) => finding);
  const idWidth = widest(findings.map(({ id }) => printable(id))) + 2;
  const evidenceWidth = widest(findings.map(evidenceText)) + 2;
  const leadWidth = LABEL_WIDTH + idWidth + evidenceWidth;
  const room = screen.columns - leadWidth;
  const beside = room >= Math.min(widest(findings.map(({ summary }) => summary)), MIN_SUMMARY_WIDTH);
  return findings.flatMap((finding, index) => {
    const start = label(standingOf(finding), screen) + printable(finding.id).padEnd(idWidth);
    const lead = start + screen.paint('dim', evidenceText(finding), evidenceWidth);
    const surprise = statusText(finding) === finding.status ? '' : `(${statusText(finding)}) `;
    const repeated = finding.summary.length > room && finding.summary === findings[index - 1]?.summary;
    const summary = surprise + (repeated ? 'As above.' : printable(finding.summary));
    const row = beside
      ? hang(lead, leadWidth, wrap(summary, room))
      : [lead.trimEnd(), ...below(summary, finding, screen)];
    return [...row, ...remarks(rows[index], screen)];
  });
}

function tableLines({ title, columns, rows }: Table, screen: Screen): string[] {
  const [heading, ...body] = align([columns, ...rows].map((row) => row.map((cell) => printable(String(cell)))));
  return [screen.paint('bold', printable(title)), screen.paint('dim', heading), ...body];
}

function changeLines(changes: readonly Change[], screen: Screen): string[] {
  if (changes.length === 0) return ['Nothing changed since the baseline.'];
  const rows = regressionsFirst(changes).flatMap(({ job, finding, regression, summary }) => {
    const lead = regression ? screen.paint('fail', 'WORSE', LABEL_WIDTH) : 'changed'.padEnd(LABEL_WIDTH);
    const text = `${[job, finding].filter(Boolean).join('  ')}: ${summary}`;
    return hang(lead, LABEL_WIDTH, wrap(printable(text), screen.columns - LABEL_WIDTH));
  });
  return [screen.paint('bold', 'Changes since the baseline'), ...rows];
}

function jobLines(sections: readonly Section[], screen: Screen): string[] {
  const idWidth = Math.min(widest(sections.map(({ id }) => printable(id))), screen.columns / 2);
  return sections.map(({ id, verdict, findings }) => {
    const { standing, detail } = headline(verdict, findings);
    return `${label(standing, screen)}${printable(id).padEnd(idWidth)}  ${screen.paint('dim', detail)}`;
  });
}

function planBlocks(report: Report, screen: Screen): string[][] {
  const sections = urgentSectionsFirst(sectionsOf(report));
  const troubles = sections.map(({ id, command, findings }) => {
    const rows = rowsOf(screen.verbose ? findings : findings.filter(needsAttention), screen);
    const shown = screen.verbose ? rows : rows.slice(0, FINDINGS_PER_JOB);
    if (shown.length === 0) return [];
    const more = rows.length - shown.length;
    return [
      screen.paint('bold', printable(id)),
      screen.paint('dim', printable(command)),
      ...findingRows(shown, screen),
      ...(more > 0 ? [INDENT + screen.paint('dim', `and ${more} more, which --verbose shows`)] : []),
    ];
  });
  return [report.changes ? changeLines(report.changes, screen) : [], jobLines(sections, screen), ...troubles];
}

function titleLines(report: Report, screen: Screen): string[] {
  const about = printable(subjectText(report));
  return [screen.paint('bold', printable(report.subject.name)) + (about && `  ${screen.paint('dim', about)}`)];
}

function verdictLines(report: Report, screen: Screen): string[] {
  const { standing, word, detail } = reportHeadline(report);
  return [`${screen.paint(standing, word.toUpperCase())}: ${detail}.`];
}

function screenOf({ columns, color, verbose = false }: TerminalOptions): Screen {
  return {
    columns: Math.max(columns || 120, 40),
    verbose,
    paint: (style, text, width = 0) =>
      (color && text ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text) + ' '.repeat(Math.max(0, width - text.length)),
  };
}

/** The table alone. */
export function renderFindings(findings: readonly Finding[]): string {
  return findingRows(urgentCausesFirst(findings), screenOf({})).join('\n');
}

export function renderTerminal(report: Report, options: TerminalOptions = {}): string {
  const screen = screenOf(options);
  const blocks = [
    titleLines(report, screen),
    ...(report.jobs ? planBlocks(report, screen) : [findingRows(rowsOf(report.findings, screen), screen)]),
    ...(report.details ?? []).map((table) => tableLines(table, screen)),
    verdictLines(report, screen),
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
