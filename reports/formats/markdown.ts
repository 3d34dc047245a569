import type { Finding } from '../../suites/core/finding';
import { printable } from '../text/printable';
import type { Change, Report } from '../report';
import {
  evidenceText,
  headline,
  regressionsFirst,
  remarksOf,
  reportHeadline,
  sectionsOf,
  standingOf,
  statusText,
  subjectText,
  troublesOf,
  urgentCausesFirst,
  urgentSectionsFirst,
  verdictText,
  type Section,
  type Standing,
  type Trouble,
} from '../wording';

/** GitHub drops a job summary above 1 MiB, so long texts are cut, and so is each of the four lists. */
const MAX_TEXT_LENGTH = 2000;
const MAX_LIST_BYTES = 200_000;
const MAX_ROWS = 200;
const MAX_ITEMS = 50;

const MARKS: Readonly<Record<Standing, string>> = {
  fail: '❌',
  unknown: '❓',
  'as-expected': '☑️',
  pass: '✅',
  note: 'ℹ️',
  skipped: '➖',
};
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

function escapeMarkup(text: string): string {
  return text.replace(/[\\`*_[\]|~$#]|:(?=\S)|(?<=www)\./gi, '\\$&').replace(/[&<>]/g, (sign) => ENTITIES[sign]);
}

/** Also breaks what GitHub would turn into a link, a mention or a formula. Only a code span stops an @ from that. */
function escape(text: string): string {
  const shown = printable(text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text);
  const word = (piece: string): string => (piece.includes('@') ? `\`${piece}\`` : escapeMarkup(piece));
  return shown
    .split(/([\w.+-]*@[\w.+@-]*)/)
    .map(word)
    .join('');
}

/**
 * Text with markup in it is escaped instead, so that it is inert even where code spans are not understood. A command
 * that was cut would do something else, so one that is too long is left out.
 */
function code(text: string): string {
  if (text.length > MAX_TEXT_LENGTH) return 'see report.json';
  return /[`<]/.test(text) ? escape(text) : `\`${printable(text)}\``;
}

function cut<T>(items: readonly T[], limit: number, line: (item: T) => string): string {
  let bytes = 0;
  const lines = items.slice(0, limit).map(line);
  const shown = lines.filter((text) => (bytes += new TextEncoder().encode(text).length) <= MAX_LIST_BYTES);
  const rest = items.length - shown.length;
  return shown.join('\n') + (rest > 0 ? `\n\nAnd ${rest} more in index.html.` : '');
}

function table(columns: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.map(escape).join(' | ')} |`;
  return [line(columns), line(columns.map(() => '---')), cut(rows, MAX_ROWS, line)].join('\n');
}

function changesPart(changes: readonly Change[]): string[] {
  if (changes.length === 0) return ['Nothing changed since the baseline.'];
  const rows = regressionsFirst(changes).map(({ regression, job, finding, summary }) => [
    regression ? `${MARKS.fail} regression` : 'change',
    job,
    finding ?? '',
    summary,
  ]);
  return ['### Changes since the baseline', table(['kind', 'job', 'finding', 'what changed'], rows)];
}

function troubleItem({ finding, consequences, section }: Trouble): string {
  const where = section.kind ? ` in ${escape(section.id)}` : '';
  const remarks = remarksOf({ replay: section.kind && section.command, ...finding }, consequences).map(
    ([name, text]) => `  - ${name}: ${name === 'replay' ? code(text) : escape(text)}`,
  );
  const title = `${MARKS[standingOf(finding)]} **${escape(finding.id)}**${where} (${verdictText(finding)})`;
  return [`- ${title}: ${escape(finding.summary)}`, ...remarks].join('\n');
}

function findingsPart(findings: readonly Finding[]): string[] {
  const rows = urgentCausesFirst(findings).map(({ finding }) => [
    `${MARKS[standingOf(finding)]} ${statusText(finding)}`,
    finding.id,
    evidenceText(finding),
    finding.summary,
  ]);
  return ['### Findings', table(['status', 'finding', 'evidence', 'summary'], rows)];
}

function jobsPart(sections: readonly Section[]): string[] {
  const rows = urgentSectionsFirst(sections).map(({ id, verdict, findings, subject: { reading } }) => {
    const { standing, word, detail } = headline(verdict, findings);
    return [`${MARKS[standing]} ${word.toLowerCase()}`, id, reading ? `${detail}. Read as ${reading}.` : detail];
  });
  return ['### Jobs', table(['verdict', 'job', 'findings'], rows)];
}

/** A summary for a CI job's page. */
export function renderMarkdown(report: Report): string {
  const { standing, word, detail } = reportHeadline(report);
  const sections = sectionsOf(report);
  const troubles = troublesOf(sections);
  const about = subjectText(report);
  const { warnings = [] } = report;
  const blocks = [
    `## ${MARKS[standing]} ${word}: ${escape(report.subject.name)}`,
    `${detail}.${about && ` Subject: ${escape(about)}.`}`,
    ...(report.changes ? changesPart(report.changes) : []),
    ...(troubles.length > 0 ? ['### Needs attention', cut(troubles, MAX_ITEMS, troubleItem)] : []),
    ...(warnings.length > 0 ? ['### Warnings', cut(warnings, MAX_ITEMS, (text) => `- ⚠️ ${escape(text)}`)] : []),
    ...(report.jobs ? jobsPart(sections) : findingsPart(report.findings)),
    `tcheck ${escape(report.tool.version)}, seed ${report.seed}: ${code(report.command)}`,
  ];
  return `${blocks.join('\n\n')}\n`;
}
