import type { Finding } from '../suites/core/finding';
import { printable } from './printable';
import type { Change, Report } from './report';
import {
  evidenceText,
  failuresFirst,
  headline,
  regressionsFirst,
  remarksOf,
  reportHeadline,
  sectionsOf,
  standingOf,
  statusText,
  subjectText,
  troublesOf,
  urgentSectionsFirst,
  type Section,
  type Standing,
  type Trouble,
} from './wording';

/** GitHub drops a job summary above 1 MiB, so long lists are cut. */
const MAX_ROWS = 200;
const MAX_TROUBLES = 50;

const MARKS: Readonly<Record<Standing, string>> = {
  fail: '❌',
  unknown: '❓',
  'as-expected': '☑️',
  pass: '✅',
  note: 'ℹ️',
  skipped: '➖',
};
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Also breaks what GitHub would turn into a link, a mention or a formula. */
function escape(text: string): string {
  return printable(text)
    .replace(/[\\`*_[\]|~$#@]|:(?=\S)|(?<=www)\./gi, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character]);
}

/** Text with markup in it is escaped instead, so that it is inert even where code spans are not understood. */
function code(text: string): string {
  return /[`<]/.test(text) ? escape(text) : `\`${printable(text)}\``;
}

function cut<T>(items: readonly T[], limit: number, render: (shown: readonly T[]) => string): string {
  const rest = items.length > limit ? `\n\nAnd ${items.length - limit} more in index.html.` : '';
  return render(items.slice(0, limit)) + rest;
}

function table(columns: readonly string[], rows: readonly (readonly string[])[]): string {
  return cut(rows, MAX_ROWS, (shown) =>
    [columns, columns.map(() => '---'), ...shown].map((cells) => `| ${cells.map(escape).join(' | ')} |`).join('\n'),
  );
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

function troubleItem({ finding, section }: Trouble): string {
  const where = section.kind ? ` in ${escape(section.id)}` : '';
  const remarks = remarksOf({ replay: section.kind && section.command, ...finding }).map(
    ([name, text]) => `  - ${name}: ${name === 'try' ? escape(text) : code(text)}`,
  );
  const status = `${statusText(finding)}, ${evidenceText(finding) || 'not run'}`;
  const title = `${MARKS[standingOf(finding)]} **${escape(finding.id)}**${where} (${status})`;
  return [`- ${title}: ${escape(finding.summary)}`, ...remarks].join('\n');
}

function findingsPart(findings: readonly Finding[]): string[] {
  const rows = failuresFirst(findings).map((finding) => [
    `${MARKS[standingOf(finding)]} ${statusText(finding)}`,
    finding.id,
    evidenceText(finding),
    finding.summary,
  ]);
  return ['### Findings', table(['status', 'finding', 'evidence', 'summary'], rows)];
}

function jobsPart(sections: readonly Section[]): string[] {
  const rows = urgentSectionsFirst(sections).map(({ id, verdict, findings }) => {
    const { standing, word, detail } = headline(verdict, findings);
    return [`${MARKS[standing]} ${word.toLowerCase()}`, id, detail];
  });
  return ['### Jobs', table(['verdict', 'job', 'findings'], rows)];
}

/** A summary for a CI job's page. */
export function renderMarkdown(report: Report): string {
  const { standing, word, detail } = reportHeadline(report);
  const sections = sectionsOf(report);
  const troubles = troublesOf(sections);
  const about = subjectText(report);
  const blocks = [
    `## ${MARKS[standing]} ${word}: ${escape(report.subject.name)}`,
    `${detail}.${about && ` Subject: ${escape(about)}.`}`,
    ...(report.changes ? changesPart(report.changes) : []),
    ...(troubles.length > 0
      ? ['### Needs attention', cut(troubles, MAX_TROUBLES, (shown) => shown.map(troubleItem).join('\n'))]
      : []),
    ...(report.jobs ? jobsPart(sections) : findingsPart(report.findings)),
    `tcheck ${escape(report.tool.version)}, seed ${report.seed}: ${code(report.command)}`,
  ];
  return `${blocks.join('\n\n')}\n`;
}
