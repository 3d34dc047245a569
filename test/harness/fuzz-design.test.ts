import { spawn } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, scratch, tcheck } from '../support/cli';
import { cipher } from '../support/plugins';

const CYCLE = 'update/single-cycle';
const square = (free, more = {}) => ({
  kind: 't-function',
  bits: 64,
  params: { C: 5 },
  update: 'x + (x*x | C)',
  free,
  ...more,
});
const fuzz = (design, args = [], cwd = scratch()) => {
  writeFileSync(join(cwd, 'd.json'), JSON.stringify(design));
  return tcheck(['fuzz', 'd.json', '--json', '--seed', '1', '--jobs', '1', '--runs', '30', ...args], { cwd });
};
const replay = ({ replay }, cwd) => tcheck([...replay.split(' ').slice(1), '--json'], { cwd });

test('x + (x*x | C) is not safe for every odd C: C = 1, in a file that check replays', () => {
  const { status, finding, cwd } = fuzz(square({ C: 'odd' }));
  expect(status).toBe(1);
  expect(finding('update/bijective')).toMatchObject({ status: 'pass', evidence: 'proved', values: { runs: 0 } });
  expect(finding(CYCLE).values).toMatchObject({
    counterexample: { C: '1' },
    share: '1/2',
    weakClass: { conditions: ['C is clear in bit 2'] },
  });
  expect(replay(finding(CYCLE), cwd).finding(CYCLE)).toMatchObject({ status: 'fail', bits: 64 });
});

test('a formula takes --free, and the findings do not depend on --jobs or on the saved corpus', () => {
  const cwd = scratch();
  const args = [
    'fuzz',
    '--expr',
    'x + (x*x | C)',
    '--bits',
    '32',
    '--free',
    'C=any',
    '--json',
    '--seed',
    '7',
    '--runs',
    '40',
  ];
  const [one, two] = ['1', '2'].map((jobs) => tcheck([...args, '--jobs', jobs], { cwd }).report().findings);
  expect(one.filter(({ status }) => status === 'fail')).toHaveLength(2);
  expect(two).toEqual(one);
});

test('a small space is listed, so that its pass is exhaustive and its one bad value is not missed', () => {
  // No proof covers the count of a shift.
  expect(fuzz(square({ C: '2..25' }, { update: 'x + 1 + (x << C)' })).finding(CYCLE)).toMatchObject({
    status: 'pass',
    evidence: 'exhaustive',
    values: { runs: 24 },
  });
  const planted = square({ C: '1..30' }, { update: 'x + 1 + (((C ^ 29) - 1) >> 63)' });
  expect(fuzz(planted).finding(CYCLE).values.counterexample).toEqual({ C: '29' });
});

const ONE_BAD_VALUE = 'x + 1 + ((((C ^ 0x12345) - 1) & ~(C ^ 0x12345)) >> 63)';

test('a proof finds the one bad value that no draw meets', () => {
  const { values } = fuzz(square({ C: 'any' }, { update: ONE_BAD_VALUE })).finding(CYCLE);
  expect(values).toMatchObject({ counterexample: { C: '74565' }, share: `1/${2n ** 64n}` });
});

test('the corpus is tried first, in the design as it is now', () => {
  // With a free count there is no proof, and only draws are left.
  const rare = square({ C: 'any', S: '2..3' }, { params: { C: 5, S: 2 }, update: `${ONE_BAD_VALUE} + (x << S)` });
  const cwd = scratch({ 'saved/old.json': { ...rare, params: { C: 0x12345, S: 2 } }, 'saved/junk.yaml': '[' });
  expect(fuzz(rare, [], cwd).status).toBe(0);
  const again = fuzz(rare, ['--corpus', 'saved'], cwd);
  expect(again.finding(CYCLE).values.counterexample).toEqual({ C: '74565', S: '2' });
  expect(again.stderr).toMatch(/left out of the corpus: .*junk/);
  expect(fuzz({ ...rare, update: 'x + 1 + 2*C + (x << S)' }, ['--corpus', 'saved'], cwd).status).toBe(0);
});

test('free functions are drawn and shrunk', () => {
  const design = (update, g) => ({ kind: 't-function', bits: 32, functions: { g: 'x + 1' }, update, free: { g } });
  expect(fuzz(design('1 + x + 2*(g(x + 1) - g(x))', 'compatible')).status).toBe(0);
  expect(fuzz(design('g(x)', 'single-cycle')).status).toBe(0);
  const { finding } = fuzz(design('1 + x + 2*g(x)', 'compatible'));
  expect(finding(CYCLE).values.counterexample.g.length).toBeLessThan(8);
});

test('a control list is a group, and a finding that is expected to fail is no counterexample', () => {
  const wreath = { kind: 'wreath', bits: 16, control: [0, 2, 4], update: 'c + x + 1', free: { control: 'even' } };
  expect(fuzz(wreath).finding('state/period').status).toBe('fail');
  expect(fuzz(square({ C: 'odd' }, { expect: { [CYCLE]: 'fail' } })).status).toBe(0);
});

test('a plug-in is fuzzed through its cores, and its counterexample replays with --set and from the corpus', () => {
  const source = `export default {
    params: { A: 5 },
    free: { A: 'odd' },
    *keystream({ params }) { for (let x = 0n; ; x = BigInt.asUintN(32, params.A * x + 1n)) yield x; },
    cores: ({ params }) => [{ kind: 't-function', bits: 32, params, update: 'A*x + 1' }],
  };`;
  const args = ['fuzz', 'lcg.js', '--json', '--seed', '1', '--runs', '20'];
  const { finding, cwd } = tcheck(args, { files: { 'lcg.js': source } });
  expect(finding(CYCLE).replay).toBe(`tcheck check lcg.js --set A=3 --only ${CYCLE}`);
  expect(tcheck(args, { cwd }).report().details[1].rows).toEqual([[join('out', 'corpus'), 1]]);
});

test.each([
  [undefined, /nothing is free/],
  [{ c: 'odd' }, /Did you mean "C"/],
  [{ C: 'compatible' }, /C is not a function/],
  [{ C: 'prime' }, /line 1, column \d+: free.C: expected any, odd/],
])('free: %j is refused', (free, message) => {
  const { status, stderr, cwd } = fuzz(square(free));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(cwd)).toEqual(['d.json']);
});

test('--time ends a search, and so does Ctrl-C, with a report', async () => {
  const unproved = { params: { C: 5, S: 2 }, update: 'x + (x*x | C) + (x << S)', start: '0x1ffffffffffffffff' };
  const files = { 'd.json': square({ C: '5 mod 8', S: '2..9' }, unproved) };
  const args = ['fuzz', 'd.json', '--json', '--jobs', '2', '--time'];
  expect([0, 3]).toContain(tcheck([...args, '1s'], { files }).status);

  const child = spawn(process.execPath, [CLI, ...args, '1h'], { cwd: scratch(files) });
  let stdout = '';
  child.stdout.on('data', (chunk) => (stdout += chunk));
  // The warning about the start shows that the work has begun.
  child.stderr.once('data', () => child.kill('SIGINT'));
  await new Promise((resolve) => child.on('close', resolve));
  expect(JSON.parse(stdout).findings.map(({ id }) => id)).toContain(CYCLE);
});

describe('the published weaknesses of ABC are found unaided', () => {
  test('check gives two inputs on which the filter collides', async () => {
    const { status, finding } = tcheck(['check', 'abc-v3', '--json', '--only', 'update,output/balanced']);
    expect([status, finding(CYCLE).status, finding('output/balanced').status]).toEqual([1, 'pass', 'fail']);
    const [first, second] = finding('output/balanced').witness.inputs.map(BigInt);
    const { apply } = (await cipher('abc-v3')).outputFunction;
    expect(first).not.toBe(second);
    expect(apply(first)).toBe(apply(second));
  });

  test('fuzz finds that even coefficients bias bit 16, and battery replays it', () => {
    const { finding, cwd } = tcheck([
      'fuzz',
      'abc-v3',
      '--json',
      '--seed',
      '1',
      '--jobs',
      '1',
      '--only',
      'declared/lfsr-leak',
    ]);
    const leak = finding('declared/lfsr-leak');
    expect(leak.values.weakClass).toEqual({ conditions: ['e_0..e_30 are all even'], drawn: 16, failed: 16 });
    expect(leak.values.bit).toBe(16);
    expect(leak.values.fraction).toBeCloseTo(4 / 7, 1.8);
    expect(replay(leak, cwd).finding(leak.id).values.fraction).toBe(leak.values.fraction);
  });
});
