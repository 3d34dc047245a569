import { renderCsv } from '../../reports/formats/csv';
import { renderJunit } from '../../reports/formats/junit';
import { renderLatex } from '../../reports/formats/latex';
import { renderMarkdown } from '../../reports/formats/markdown';
import { reportSchema } from '../../reports/schema';
import { finding, FIGURES, fullPlan, plan, REGRESSION, report, SPLIT, renderJson } from './samples';

describe('JSON', () => {
  test('holds all but the data of the plots', () => {
    expect(JSON.parse(renderJson(report([SPLIT], { figures: FIGURES })))).toEqual(report([SPLIT]));
    expect(renderJson(fullPlan())).not.toContain('base64');
  });

  test('is read back by the schema, which keeps fields that it does not know', () => {
    const later = JSON.parse(renderJson(fullPlan()));
    later.added = later.findings[0].added = later.jobs[0].added = later.history[0].counts.added = 1;
    expect(reportSchema.parse(later)).toEqual(later);
  });

  test.each([{ schema: 2 }, { verdict: 'fine' }, { findings: [{ id: 'a' }] }])('with %j is refused', (fault) => {
    expect(reportSchema.safeParse({ ...report([]), ...fault }).success).toBe(false);
  });
});

test('CSV has a row for each finding', () => {
  expect(renderCsv(plan({ a: [SPLIT], b: [finding('state/pairs', 'note')] }))).toMatchInlineSnapshot(`
   "subject,id,status,evidence,bits,summary,expected,values,witness,suggestion,replay,job
   a,update/single-cycle,fail,proved,16,"Bit 47 flips an even number of times per lap, so the cycle splits modulo 2^48.",,"{""firstBadBit"":47}","{""state"":""0"",""returnsAfter"":""140737488355328""}",C = 5 gives a single cycle.,tcheck check draft.yaml --only update/single-cycle,a
   b,state/pairs,note,exhaustive,16,About state/pairs.,,{},,,tcheck b,b
   "
  `);
});

test('CSV leaves out values that are too long for a spreadsheet', () => {
  const values = { pValues: Array(10_000).fill(0.123456) };
  expect(renderCsv(report([finding('nist/runs', 'pass', { values })]))).toContain(',"""see report.json""",');
});

describe('JUnit', () => {
  test('counts failures and regressions as failed, the undecided as errors, and notes as skipped', () => {
    expect(renderJunit(fullPlan())).toContain(
      '<testsuites name="tcheck" tests="7" failures="3" errors="1" skipped="1">',
    );
  });

  test('follows what the design expects', () => {
    const findings = [finding('a', 'fail', { expected: 'fail' }), finding('b', 'pass', { expected: 'fail' })];
    expect(renderJunit(report(findings))).toMatch(/name="a"><skipped .*\n.*name="b"><failure /);
  });

  test('gives the witness of a failure', () => {
    expect(renderJunit(report([SPLIT]))).toContain('\nwitness: The state 0 comes back after 140737488355328 steps.\n');
  });
});

describe('Markdown', () => {
  test('starts with the verdict, then the changes, then what failed', () => {
    expect(renderMarkdown(fullPlan()).match(/^#.*/gm)).toEqual([
      '## ❌ Fail: nightly',
      '### Changes since the baseline',
      '### Needs attention',
      '### Jobs',
    ]);
  });

  test("stays under GitHub's limit with 1,000 failing jobs", () => {
    const jobs = Array.from({ length: 1000 }, (_, index) => [`job ${index}`, Array(20).fill(SPLIT)]);
    const summary = renderMarkdown(plan(Object.fromEntries(jobs)));
    expect(Buffer.byteLength(summary)).toBeLessThan(2 ** 20);
    expect(summary).toContain('And 800 more in index.html.');
  });

  test.each([1999, 2 ** 20])("stays under GitHub's limit with texts of %d costly characters", (length) => {
    const text = '\u0001'.repeat(length);
    const found = { ...SPLIT, summary: text, suggestion: text, replay: text };
    const jobs = Array.from({ length: 200 }, (_, index) => [`${index}${text.slice(0, 3000)}`, [found]]);
    const changes = Array(200).fill({ ...REGRESSION, summary: text });
    const more = { changes, warnings: Array(200).fill(text), subject: { name: text }, command: text };
    expect(Buffer.byteLength(renderMarkdown(plan(Object.fromEntries(jobs), more)))).toBeLessThan(2 ** 20);
  });

  test('makes no link or mention of a name, and says how a file was read', () => {
    const subject = { name: 'by a_b@example.com, @c', reading: 'hex' };
    expect(renderMarkdown(report([], { subject }))).toMatch(/^## .*: by `a_b@example.com`, `@c`\n\n.*Subject: hex/);
  });
});

describe('LaTeX', () => {
  test('sets powers and symbols as mathematics, and spells out what it cannot set', () => {
    const summary = 'Period ≥ 2^(j+1), p < 10^-9, x ^ x², é 漢';
    const table = renderLatex(report([finding('a', 'pass', { summary })], { subject: { name: 'x + 2^5' } }));
    expect(table).toContain('Period $\\ge$ $2^{j+1}$, p $<$ $10^{-9}$, x \\textasciicircum{} x${}^2$, é [U+6F22]');
    expect(table).toContain('\\caption{x + 2\\textasciicircum{}5:');
  });

  test('splits a table that would not fit a page, and loses no row', () => {
    const tables = renderLatex(report(Array.from({ length: 40 }, (_, index) => finding(`row${index}`, 'pass'))));
    expect(tables.match(/\\begin\{table\}/g)).toHaveLength(3);
    expect(tables.match(/ row\d+ &/g)).toHaveLength(40);
  });

  test('sets a table of 1,000 jobs in the text, where LaTeX has no limit', () => {
    const tables = renderLatex(
      plan(Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`job${index}`, []]))),
    );
    expect([tables.includes('{table}'), tables.match(/ job\d+ &/g).length]).toEqual([false, 1000]);
  });
});

describe('JUnit, as CI servers read it', () => {
  const casesOf = (xml) => [...xml.matchAll(/<testcase classname="(.*?)" time="(.*?)" name="(.*?)">/g)];

  test('has no dot in a class name, and no two tests of one name', () => {
    const changes = [{ of: 'x' }, { of: 'y' }, { of: 'y' }].map((owner) => ({ ...REGRESSION, ...owner }));
    const cases = casesOf(renderJunit({ ...plan({ 'check a.c': [SPLIT], 'check a_c': [SPLIT] }), changes }));
    expect(cases.filter(([, group]) => group.includes('.'))).toEqual([]);
    expect(new Set(cases.map(([, group, , name]) => group + name)).size).toBe(5);
    expect(cases[0][3]).toContain(' of x against');
  });

  test("shares a job's time among its tests", () => {
    const run = plan({ a: [SPLIT, finding('state/pairs', 'note')] });
    const cases = casesOf(renderJunit({ ...run, jobs: [{ ...run.jobs[0], seconds: 3 }] }));
    expect(cases.map(([, , time]) => time)).toEqual(['1.500', '1.500']);
  });
});
