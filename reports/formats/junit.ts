import type { Finding } from '../../suites/core/finding';
import { ownerText } from '../changes';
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
  const owner = ownerText(finding);
  const remarks = remarksOf({ ...finding, replay: finding.replay ?? command });
  return {
    group,
    name: owner ? `${finding.id} of ${owner}` : finding.id,
    element: ELEMENTS[standingOf(finding)],
    message: `${statusText(finding)}${evidence && ` (${evidence})`}: ${finding.summary}`,
    remarks: remarks.map(([name, text]) => `${name}: ${text}`),
  };
}

function regressionTest({ job, finding, of, kind, summary }: Change): Test {
  const name = `${finding ?? kind}${of ? ` of ${of}` : ''} against the baseline`;
  return { group: job, name, element: 'failure', message: summary, remarks: [] };
}

function counts(tests: readonly Test[]): Markup {
  const count = (name: Test['element']): number => tests.filter(({ element }) => element === name).length;
  return markup`tests="${tests.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
}

/** Jenkins splits a class name at its last dot. GitLab keeps only one of the tests that share class and name. */
function withDistinctNames(suites: readonly Suite[]): Suite[] {
  const seen = new Map<string, number>();
  const distinct = (test: Test): Test => {
    const group = test.group.replaceAll('.', '_');
    const key = JSON.stringify([group, test.name]);
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    return { ...test, group, name: count > 1 ? `${test.name} (${count})` : test.name };
  };
  return suites.map((suite) => ({ ...suite, tests: suite.tests.map(distinct) }));
}

function testElement({ group, name, element, message, remarks }: Test, seconds: number): Markup {
  const text = element !== 'skipped' && lines([message, ...remarks]);
  const result = element && markup`<${element} message="${message}">${text}</${element}>`;
  return markup`<testcase classname="${group}" time="${seconds.toFixed(3)}" name="${name}">${result}</testcase>`;
}

function suiteElement({ name, seconds = 0, tests, warnings = [] }: Suite): Markup {
  const log = markup`<system-err>${lines(warnings.map((warning) => `warning: ${warning}`))}</system-err>`;
  // Findings share their work, so each gets an equal part of the job's time. CI servers add these up.
  const elements = [
    ...tests.map((test) => testElement(test, seconds / tests.length)),
    ...(warnings.length > 0 ? [log] : []),
  ];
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
  const root = markup`<testsuites name="tcheck" ${counts(all)}>${lines(withDistinctNames(suites).map(suiteElement))}</testsuites>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.source}\n`;
}
