import { type Finding, ownerOf } from '../../suites/core/finding';
import { Markup, markup, type Content } from '../text/markup';
import type { Change, Report } from '../report';
import { ownWarnings } from '../wording/warnings';
import { evidenceText, remarksOf, sectionsOf, standingOf, statusText, type Standing } from '../wording';

/** Only a pass is a passed test: a note and a known flaw count as skipped. */
const ELEMENTS = {
  fail: 'failure',
  unknown: 'error',
  'as-expected': 'skipped',
  pass: undefined,
  note: 'skipped',
  skipped: 'skipped',
} as const satisfies Record<Standing, string | undefined>;

interface Test {
  readonly group: string;
  readonly name: string;
  readonly element?: (typeof ELEMENTS)[Standing];
  readonly message: string;
  readonly remarks: readonly string[];
}

interface Suite {
  readonly name: string;
  readonly seconds?: number;
  readonly tests: readonly Test[];
  readonly warnings?: readonly string[];
}

const NEWLINE = new Markup('\n');

function lines(contents: readonly Content[]): Content {
  return [contents.map((content) => [NEWLINE, content]), NEWLINE];
}

function findingTest(finding: Finding, group: string, command: string): Test {
  const evidence = evidenceText(finding);
  const { core, part } = ownerOf(finding);
  const owner = [core, part].filter(Boolean).join(', ');
  const remarks = remarksOf({ ...finding, replay: finding.replay ?? command });
  return {
    group,
    name: owner ? `${finding.id} of ${owner}` : finding.id,
    element: ELEMENTS[standingOf(finding)],
    message: `${statusText(finding)}${evidence && ` (${evidence})`}: ${finding.summary}`,
    remarks: remarks.map(([name, text]) => `${name}: ${text}`),
  };
}

function regressionTest({ job, finding, kind, summary }: Change): Test {
  const name = `${finding ?? kind} against the baseline`;
  return { group: job, name, element: 'failure', message: summary, remarks: [] };
}

function counts(tests: readonly Test[]): Markup {
  const count = (name: Test['element']): number => tests.filter(({ element }) => element === name).length;
  return markup`tests="${tests.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
}

function testElement({ group, name, element, message, remarks }: Test): Markup {
  const text = element !== 'skipped' && lines([message, ...remarks]);
  const result = element && markup`<${element} message="${message}">${text}</${element}>`;
  return markup`<testcase classname="${group}" name="${name}">${result}</testcase>`;
}

function suiteElement({ name, seconds = 0, tests, warnings = [] }: Suite): Markup {
  const log = markup`<system-err>${lines(warnings.map((warning) => `warning: ${warning}`))}</system-err>`;
  const elements = [...tests.map(testElement), ...(warnings.length > 0 ? [log] : [])];
  return markup`<testsuite name="${name}" ${counts(tests)} time="${seconds.toFixed(3)}">${lines(elements)}</testsuite>`;
}

/** A suite for each job, a test for each finding, and a failed test for each regression. */
export function renderJunit(report: Report): string {
  const own = ownWarnings(report);
  const suites: Suite[] = sectionsOf(report).map(({ id, seconds, command, findings, warnings }) => ({
    name: id,
    seconds,
    warnings: report.jobs ? warnings : own,
    tests: findings.map((finding) => findingTest(finding, id, command)),
  }));
  if (report.jobs && own.length > 0) suites.push({ name: 'warnings', tests: [], warnings: own });
  const regressions = report.changes?.filter(({ regression }) => regression) ?? [];
  if (regressions.length > 0) suites.unshift({ name: 'baseline', tests: regressions.map(regressionTest) });
  const all = suites.flatMap(({ tests }) => tests);
  const root = markup`<testsuites name="tcheck" ${counts(all)}>${lines(suites.map(suiteElement))}</testsuites>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.source}\n`;
}
