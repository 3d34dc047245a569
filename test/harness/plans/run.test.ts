import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch, tcheck } from '../../support/cli';
import { DESIGN, gatedPlugin, launch, openings, until } from './support';

const QUICK = { maxBytes: 1024, only: 'words/lagged-differences' };
const run = (jobs, files = {}, rest = {}) =>
  tcheck(['run', 'plan.json', '--json'], { files: { ...files, 'plan.json': { jobs, ...rest } } });
const verdictsOf = (done) => done.report().jobs.map(({ verdict }) => verdict);

test('the starter plan runs, with the same findings on any number of threads', () => {
  const { cwd } = tcheck(['init']);
  const [one, two] = ['1', '2'].map((jobs) => tcheck(['run', 'plan.yaml', '--json', '--jobs', jobs], { cwd }));
  expect([one.status, ...verdictsOf(one)]).toEqual([0, 'pass', 'pass', 'pass', 'pass', 'as-expected']);
  expect(two.report().findings).toEqual(one.report().findings);
  expect(existsSync(join(cwd, 'out/plan/index.html'))).toBe(true);
  expect(tcheck(['init'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nothing was written'),
  });
});

test('a job that hangs, throws or exits is reported, and the rest go on', () => {
  const plugin = (body) => `export default { *keystream() { ${body} } }`;
  const files = {
    'hangs.js': plugin('for (;;);'),
    'throws.js': plugin('throw new Error("boom")'),
    'exits.js': plugin('process.exit(0)'),
  };
  const done = run(
    [{ battery: 'hangs.js', timeout: 3 }, { battery: ['throws.js', 'exits.js'] }, { check: 'abc-toy' }],
    files,
  );
  expect([done.status, ...verdictsOf(done)]).toEqual([1, 'fail', 'fail', 'fail', 'pass']);
  const summaries = done.report().findings.map(({ summary }) => summary);
  expect(summaries.slice(0, 2)).toEqual([expect.stringContaining('timeout of 3 s'), expect.stringContaining('boom')]);
});

test("a job that the plan's time leaves out is unknown", () => {
  const done = tcheck(['run', 'p.json', '--json', '--jobs', '1'], {
    files: { 'p.json': { time: '50ms', jobs: [{ check: ['lcg', 'counter'] }] } },
  });
  expect([done.status, ...verdictsOf(done)]).toEqual([3, 'pass', 'unknown']);
});

test('a job that should fail must fail', () => {
  const done = run([
    { battery: ['counter', 'chacha20'], ...QUICK, expect: 'fail' },
    { battery: ['counter', 'chacha20'], ...QUICK, expect: 'may-fail' },
    { check: 'lcg', expect: { 'nist/runs': 'pass' } },
  ]);
  expect(verdictsOf(done)).toEqual(['as-expected', 'fail', 'as-expected', 'pass', 'fail']);
});

test('a run killed with SIGKILL resumes without loss or repetition', async () => {
  const files = {
    'a.js': gatedPlugin('a'),
    'b.js': gatedPlugin('b'),
    'plan.json': { jobs: [{ battery: ['a.js', 'b.js', 'lcg'], ...QUICK }] },
  };
  const args = ['run', 'plan.json', '--json', '--jobs', '1'];
  const cwd = scratch({ ...files, 'hold-b': '' });
  const killed = launch(args, cwd);
  await until(() => openings(cwd).includes('b'));
  killed.child.kill('SIGKILL');
  await killed.ended;
  ['hold-b', 'opened.log'].forEach((name) => rmSync(join(cwd, name)));

  const resumed = tcheck(args, { cwd });
  expect(resumed.stderr).toContain('1 of 3 jobs are done');
  expect(new Set(openings(cwd))).toEqual(new Set(['b', '']));
  expect(resumed.report().findings).toEqual(tcheck(args, { files }).report().findings);
  expect(tcheck(args, { cwd }).stderr).not.toContain('resuming');
});

test('a one-constant change is a regression against the baseline', () => {
  const first = run([{ check: 'd.json' }], { 'd.json': DESIGN });
  const against = (C) => {
    writeFileSync(join(first.cwd, 'd.json'), JSON.stringify({ ...DESIGN, params: { C } }));
    return tcheck(['run', 'plan.json', '--json', '--baseline', 'out/plan', '--out', 'next'], { cwd: first.cwd });
  };
  const [same, sound, broken] = [5, 7, 1].map(against);
  expect([same.status, same.report().changes]).toEqual([0, []]);
  expect([sound.status, sound.report().changes[0]]).toMatchObject([1, { kind: 'keystream', regression: true }]);
  expect(broken.report().changes).toContainEqual(
    expect.objectContaining({ finding: 'update/single-cycle', regression: true }),
  );
  expect(tcheck(['run', 'plan.json', '--baseline', 'absent'], { cwd: first.cwd }).status).toBe(2);
});

test('nights on new keys build a history and a pooled test, and are no regression', () => {
  const cwd = scratch({ 'plan.json': { jobs: [{ battery: 'chacha20', randomize: true, ...QUICK }] } });
  const nights = ['1', '1', '2'].map((seed) =>
    tcheck(['run', 'plan.json', '--json', '--history', 'h', '--seed', seed], { cwd }),
  );
  expect(nights.map((night) => night.finding('history/pooled').status)).toEqual(['skipped', 'skipped', 'pass']);
  const { history, changes, jobs } = nights[2].report();
  expect([history.map(({ seed }) => seed), changes]).toEqual([[1, 1, 2], []]);
  const replay = tcheck([...jobs[0].command.split(' ').slice(1), '--json']);
  expect(replay.report().subject).toEqual(jobs[0].subject);
});

test.each([undefined, 'saved'])('with the corpus %s, no fuzz job replays what another has just saved', (corpus) => {
  const files = { 'd.json': { ...DESIGN, bits: 32, update: 'x + (x*x | 5) + (1 >> (C ^ 123456789))' } };
  const job = (C) => ({ fuzz: 'd.json', free: { C }, runs: 5, only: 'update/single-cycle', corpus });
  const plan = { jobs: [job('123456789..123456789'), job('any')] };
  const args = ['run', 'plan.json', '--json', '--jobs', '1'];
  const first = tcheck(args, { files: { ...files, 'plan.json': plan } });
  expect(verdictsOf(first)).toEqual(['fail', 'pass']);
  expect(verdictsOf(tcheck(args, { cwd: first.cwd }))).toEqual(['fail', corpus ? 'fail' : 'pass']);
});

test('a key of the wrong length, or a baseline under a file, is bad input', () => {
  const { status, stderr, cwd } = run([{ battery: 'chacha20', key: '00ff' }]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('key=00ff": --key: chacha20 takes 64 hex digits')]);
  expect(tcheck(['run', 'plan.json', '--baseline', 'plan.json/x'], { cwd }).status).toBe(2);
});
