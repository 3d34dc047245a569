import { stripVTControlCharacters } from 'node:util';
import { renderTerminal } from '../../reports/formats/terminal';
import { finding, fullPlan, plan, report, SPLIT } from './samples';

const mixed = report([finding('update/bijective', 'pass'), finding('state/pairs', 'note'), SPLIT]);
const lastLine = (shown) => renderTerminal(shown).trimEnd().split('\n').at(-1);

test('puts a failure first, with its witness, suggestion and replay command', () => {
  expect(renderTerminal(mixed, { columns: 100 })).toMatchInlineSnapshot(`
   "draft  t-function, 64 bits

   FAIL     update/single-cycle  proved      Bit 47 flips an even number of times per lap, so the cycle
                                             splits modulo 2^48.
            witness  The state 0 comes back after 140737488355328 steps.
            try      C = 5 gives a single cycle.
            replay   tcheck check draft.yaml --only update/single-cycle
   pass     update/bijective     exhaustive  About update/bijective.
   note     state/pairs          exhaustive  About state/pairs.

   FAIL: 1 failed, 1 passed, 1 note.
   "
  `);
});

test('shows arguments only when verbose', () => {
  expect(renderTerminal(mixed)).not.toContain('parity');
  expect(renderTerminal(mixed, { verbose: true })).toMatch(/carry automaton, for this word size:\n +The parity/);
});

test.each([40, 60, 80, 120])('fits %i columns, and never breaks a command', (columns) => {
  const lines = renderTerminal(mixed, { columns }).split('\n');
  expect(lines.filter((line) => line.endsWith(SPLIT.replay))).toHaveLength(1);
  expect(lines.filter((line) => line.length > Math.max(columns, 42) && !line.endsWith(SPLIT.replay))).toEqual([]);
});

test('colour changes nothing but the colour', () => {
  const colored = renderTerminal(fullPlan(), { color: true });
  expect(colored).not.toBe(renderTerminal(fullPlan()));
  expect(stripVTControlCharacters(colored)).toBe(renderTerminal(fullPlan()));
});

test.each([
  ['no findings', [], 'NOTHING TESTED: no findings.'],
  ['only skipped findings', [finding('a', 'skipped')], 'NOTHING TESTED: 1 skipped.'],
  ['only notes', [finding('a', 'note'), finding('b', 'skipped')], 'MEASURED: 1 note, 1 skipped; nothing was judged.'],
  ['a pass', [finding('a', 'pass'), finding('b', 'note')], 'PASS: 1 passed, 1 note.'],
  ['an unknown', [finding('a', 'pass'), finding('b', 'unknown')], 'UNKNOWN: 1 undecided, 1 passed.'],
  ['a known flaw', [finding('a', 'fail', { expected: 'fail' })], 'AS EXPECTED: 1 known flaw.'],
  ['a known unknown', [finding('a', 'unknown', { expected: 'unknown' })], 'AS EXPECTED: 1 known to be undecided.'],
  ['a pass that should have failed', [finding('a', 'pass', { expected: 'fail' })], 'FAIL: 1 failed.'],
])('words the verdict on %s', (_, findings, verdict) => {
  expect(lastLine(report(findings))).toBe(verdict);
});

test('says why a finding that passed counts as a failure', () => {
  expect(renderTerminal(report([finding('a', 'pass', { expected: 'fail' })]))).toMatch(/FAIL .*pass, expected fail/);
});

test('shows a plan as its changes, a line for each job, and only what went wrong', () => {
  expect(renderTerminal(fullPlan(), { columns: 100 })).toMatchInlineSnapshot(`
   "nightly

   Changes since the baseline
   WORSE    check b  update/single-cycle: was pass, is fail
   changed  check a: is new

   FAIL     check b    1 failed, 1 consequence
   FAIL     battery c  1 failed, 1 passed
   pass     check a    1 passed, 1 note

   check b
   tcheck check b
   FAIL     update/single-cycle  proved  Bit 47 flips an even number of times per lap, so the cycle
                                         splits modulo 2^48.
            witness  The state 0 comes back after 140737488355328 steps.
            hence    Undecided: state/period.
            try      C = 5 gives a single cycle.
            replay   tcheck check draft.yaml --only update/single-cycle

   battery c
   tcheck battery c
   FAIL     words/differences  sampled  About words/differences.

   FAIL: 1 regression; 2 failed, 1 consequence, 2 passed, 1 note, in 3 jobs.
   "
  `);
});

test('tells an unchanged baseline from none', () => {
  const jobs = { a: [finding('a', 'pass')] };
  expect(renderTerminal(plan(jobs, { changes: [] }))).toContain('Nothing changed');
  expect(renderTerminal(plan(jobs))).not.toContain('baseline');
});

test('shows a finding of the plan itself', () => {
  const pooled = plan({ a: [] }, { findings: [finding('history/pooled', 'fail')], verdict: 'fail' });
  expect(renderTerminal(pooled)).toMatch(/FAIL +history\/pooled/);
});

test('aligns further tables, with numbers flush right', () => {
  const rows = [
    ['runs', 5],
    ['frequency', 100],
  ];
  const shown = renderTerminal(report([], { details: [{ title: 'Streams', columns: ['test', 'n'], rows }] }));
  expect(shown).toContain('Streams\ntest         n\nruns         5\nfrequency  100\n');
});

test('does not repeat a long summary', () => {
  const summary = 'There is no state to look at. '.repeat(5).trim();
  const shown = renderTerminal(report(['a', 'b'].map((id) => finding(id, 'skipped', { summary }))));
  expect(shown).toMatch(/skipped +a +There is[^]*skipped +b +As above\.\n/);
});

test("cuts a job's long list of failures, and a witness's long fractions", () => {
  const many = plan({ a: [...'abcde'].map((id) => finding(id, 'fail', { witness: { share: 1 / 3 } })) });
  expect(renderTerminal(many)).toMatch(/About c\.\n.*share = 0\.33333333\.\n +and 2 more/);
  expect(renderTerminal(many, { verbose: true })).toMatch(/About e\.\n.*\n\nFAIL/);
});
