import type { Finding, Table } from '../../suites/core/finding';
import type { Cause } from '../wording/causes';
import { markup, type Content, type Markup } from '../text/markup';
import {
  argumentTitle,
  evidenceText,
  plural,
  remarksOf,
  standingOf,
  statusText,
  urgentCausesFirst,
  type Section,
  type Standing,
} from '../wording';
import { valuesText, valueText } from '../wording/values';

/** Each standing has a sign as well as a colour. */
export const SIGNS: Readonly<Record<Standing, string>> = {
  fail: '✕',
  unknown: '?',
  'as-expected': '!',
  pass: '✓',
  note: 'i',
  skipped: '–',
};

const REMARK_TITLES: Readonly<Record<string, string>> = {
  witness: 'Witness',
  hence: 'Hence',
  try: 'Suggestion',
  replay: 'Replay',
};
const MAX_VALUES_LENGTH = 600;

/**
 * Content of a closed `<details>` that costs nothing until it is opened: a browser that runs scripts reads `<noscript>`
 * as plain text, which the page's script expands on demand, and one that runs none shows it as it is. It cannot nest.
 */
export function deferred(content: Content): Markup {
  return markup`<noscript>${content}</noscript>`;
}

export function badge(standing: Standing, text: string): Markup {
  return markup`<span class="badge ${standing}"><i aria-hidden="true">${SIGNS[standing]}</i>${text}</span>`;
}

export function definitions(entries: readonly (readonly [string, Content])[]): Markup {
  return markup`<dl>${entries.map(([term, text]) => Boolean(text) && markup`<dt>${term}</dt><dd>${text}</dd>`)}</dl>`;
}

export function code(text: string | undefined): Content {
  return text && markup`<code>${text}</code>`;
}

function evidence({ finding, consequences }: Cause, command: string): Markup {
  const { argument } = finding;
  const values = valuesText(finding.values);
  const remarks = remarksOf({ ...finding, replay: finding.replay ?? command }, consequences).map(
    ([name, text]) => [REMARK_TITLES[name], name === 'replay' ? code(text) : text] as const,
  );
  return definitions([
    ...remarks,
    ['Argument', argument && [`By ${argumentTitle(argument)}.`, argument.lines.map((line) => markup`<p>${line}</p>`)]],
    [
      'Values',
      code(values.length > MAX_VALUES_LENGTH ? `${values.slice(0, MAX_VALUES_LENGTH)}… (see report.json)` : values),
    ],
  ]);
}

/** A row that opens to show what the finding rests on. */
export function findingRow(
  cause: Cause,
  command: string,
  { open, job, anchorOf }: { open?: boolean; job?: Markup; anchorOf?(finding: Finding): string },
): Markup {
  const { finding, consequences } = cause;
  const folded = consequences.map((one) => findingRow({ finding: one, consequences: [] }, command, { anchorOf }));
  const id = anchorOf?.(finding);
  const title = plural(folded.length, 'consequence');
  return markup`
    <details class="finding"${id && markup` id="${id}"`}${open && markup` open`}>
      <summary>
        ${badge(standingOf(finding), statusText(finding))}
        <b>${finding.id}${job}</b>
        <small>${evidenceText(finding)}</small>
        <span>${finding.summary}</span>
      </summary>
      ${evidence(cause, command)}
      ${folded.length > 0 && markup`<details class="more"><summary>${title}</summary><div class="list">${folded}</div></details>`}
    </details>`;
}

export function findingAnchor(jobAnchor: string, index: number): string {
  return `${jobAnchor}.${index}`;
}

export function findingList({ findings, command }: Section, anchor: string): Markup {
  const anchorOf = (finding: Finding): string => findingAnchor(anchor, findings.indexOf(finding));
  const rows = urgentCausesFirst(findings).map((cause) => findingRow(cause, command, { anchorOf }));
  return markup`<div class="list">${rows}</div>`;
}

export function table(columns: readonly string[], rows: readonly (readonly Content[])[]): Markup {
  return markup`
    <div class="scroll" tabindex="0"><table>
      <thead><tr>${columns.map((column) => markup`<th scope="col">${column}</th>`)}</tr></thead>
      <tbody>${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</tbody>
    </table></div>`;
}

export function detailTables(tables: readonly Table[] = []): Markup[] {
  return tables.map(({ title, columns, rows }) => markup`<h3>${title}</h3>${table(columns, rows)}`);
}

/** Folded, since a file may be long. */
function listing(name: string, text: string): Markup {
  const lines = text.split(/\r\n?|\n/).map((line) => markup`${line.replaceAll('\t', '    ')}<br>`);
  return markup`<details><summary>${name}</summary><pre class="scroll" tabindex="0">${lines}</pre></details>`;
}

/** The design, the hashes that identify it, and the command. */
export function subjectFacts({ subject, input, command }: Section): Markup {
  const { description, ...design } = subject.design ?? {};
  const shownApart = ['name', 'code', 'headers'];
  const fields = Object.entries(design).filter(([name, value]) => !shownApart.includes(name) && value !== undefined);
  const inC = subject.design?.kind === 'c' ? subject.design : undefined;
  const files = inC && [[inC.source ?? 'the text', inC.code ?? ''], ...Object.entries(inC.headers ?? {})];
  return definitions([
    ['about', description],
    ...fields.map(([name, value]) => [name, code(valueText(value))] as const),
    ['code', files?.map(([name, text]) => listing(name, text))],
    ['input', input?.description],
    ['key', code(subject.key)],
    ['IV', code(subject.iv)],
    ['design hash', code(subject.hash)],
    ['keystream hash', code(subject.keystreamHash)],
    ['command', code(command)],
  ]);
}
