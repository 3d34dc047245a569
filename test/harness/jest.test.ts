import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { hasPeriod, hasSpan, holds, isKDistributed, passes } from '../../harness/jest/claims';
import { finding } from '../reports/samples';
import { ROOT, scratch } from '../support/cli';

// The built matchers, because their thread cannot use Jest's compiler.
const BUILT = join(ROOT, 'dist', 'harness', 'jest');
jest.requireActual(BUILT);

const design = (update, bits = 8, more = {}) => ({ kind: 't-function', bits, update, ...more });
const SOUND = 'x + (x*x | 5)';
const BROKEN = 'x + (x*x | 1)';
const OPAQUE = 'module.exports = { state: { bits: 64, step: (x) => BigInt.asUintN(64, x + 1n) } };';
const plugin = (source) => join(scratch({ 'plugin.js': source }), 'plugin.js');

describe.each([
  ['toBeSingleCycle', () => []],
  ['toHavePeriod', (bits) => [2n ** BigInt(bits)]],
  ['toBeStrictlyKDistributed', () => []],
  ['toSatisfyKnuthQ1', () => []],
  ['toNegateAtHalfPeriod', () => []],
  ['toHaveTwoAdicSpanAtLeast', () => [129]],
  ['toPassChecks', () => []],
])('%s', (name, argumentsAt) => {
  test.each([8, 64])('holds of a sound design of %i bits, and its .not fails', (bits) => {
    expect(design(SOUND, bits))[name](...argumentsAt(bits));
    expect(() => expect(design(SOUND, bits)).not[name](...argumentsAt(bits))).toThrow(/^Expected .* not to [^,]*\.\n/);
  });

  test('fails a broken design with a witness, and its .not holds', () => {
    expect(() => expect(design(BROKEN))[name](...argumentsAt(8))).toThrow(/FAIL[^]*witness/);
    expect(design(BROKEN)).not[name](...argumentsAt(8));
  });

  test('does not hold, with or without .not, where nothing is decided', () => {
    const subject = expect(plugin(OPAQUE));
    expect(() => subject[name](...argumentsAt(64))).toThrow('could not be decided');
    expect(() => subject.not[name](...argumentsAt(64))).toThrow('could not be decided');
  });
});

test('takes a name in the catalogue or a file, with another width and other parameters', () => {
  expect('klimov-shamir').toHavePeriod(1024, { bits: 10 });
  const file = join(
    scratch({ 'd.yaml': 'kind: t-function\nbits: 64\nparams: { C: 5 }\nupdate: x + (x*x | C)' }),
    'd.yaml',
  );
  expect(file).toHavePeriod('0x10000000000000000');
  expect(file).not.toHavePeriod(2n ** 64n, { set: { C: 1n } });
});

test('compares with the given period, k and span', () => {
  expect(design(SOUND)).not.toHavePeriod(128);
  expect(design(BROKEN)).toHavePeriod(128);
  expect(design(SOUND, 64)).toBeStrictlyKDistributed(32);
  expect(design(SOUND)).not.toBeStrictlyKDistributed(12);
  expect(design(SOUND, 64)).not.toHaveTwoAdicSpanAtLeast(129, { bit: 3 });
});

test('asks about the output on request', () => {
  const lowByte = design(SOUND, 12, { output: 'x', outputBits: 8 });
  expect(lowByte).toHavePeriod(4096);
  expect(lowByte).toHavePeriod(256, { of: 'output' });
});

test('a known flaw passes the checks, and is still no single cycle', () => {
  const known = design(BROKEN, 8, { expect: { 'update/single-cycle': 'fail' } });
  expect(known).toPassChecks({ only: ['update'] });
  expect(known).not.toBeSingleCycle();
});

test.each([
  [design('x + + )'), [256], 'update'],
  ['klimov-shamyr', [256], 'Did you mean "klimov-shamir"?'],
  [undefined, [256], 'expect() takes a design'],
  [design(SOUND), [2 ** 64], 'write a bigint'],
  [design(SOUND), [256, { params: { C: 1 } }], 'unknown key "params"'],
  [design(SOUND), [256, { of: 'outputs' }], 'Did you mean "output"?'],
  [{ state: { bits: 8, step: (x) => x } }, [256], 'give the path of the plug-in'],
])('bad input fails .not too (%#)', (subject, args, cause) => {
  expect(() => expect(subject).not.toHavePeriod(...args)).toThrow(cause);
});

test.each([
  ['never returns', 'for (;;);', 1000, 'no answer in 1000 ms'],
  ['ends its thread', 'process.exit(0);', 60_000, 'ended without an answer'],
])('a plug-in that %s fails the matcher, and the next one works', (_, source, timeout, cause) => {
  expect(() => expect(plugin(source)).not.toBeSingleCycle({ timeout })).toThrow(cause);
  expect(design(SOUND)).toBeSingleCycle();
});

test('the thread does not keep a process alive', () => {
  const script = `console.log(require(${JSON.stringify(BUILT)}).matchers.toBeSingleCycle('klimov-shamir').pass)`;
  const done = spawnSync(process.execPath, ['-e', script], { encoding: 'utf8', timeout: 60_000 });
  expect(done).toMatchObject({ status: 0, stdout: 'true\n' });
});

test('a measurement at a reduced width settles nothing', () => {
  const values = { period: '256', maxK: 8, span: [2, 300] };
  for (const status of ['note', 'unknown']) {
    const reduced = finding('state/any', status, { evidence: 'reduced', holds: true, values });
    const of = (check) => ({ ...reduced, id: `state/${check}` });
    const answers = [
      holds(reduced),
      hasPeriod(of('period'), 256n),
      isKDistributed(of('k-distribution'), 8),
      hasSpan(of('two-adic-span'), 9),
    ];
    expect([...answers, passes([reduced])]).toEqual(Array(5).fill(undefined));
  }
});

test('a lower bound refutes nothing above it', () => {
  const windows = finding('state/k-distribution', 'pass', { evidence: 'proved', values: { atLeast: 64 } });
  const spans = finding('state/two-adic-span', 'pass', { evidence: 'proved', values: { span: [2, 3] } });
  expect([isKDistributed(windows, 64), hasSpan(spans, 3)]).toEqual([true, true]);
  expect([isKDistributed(windows, 65), hasSpan(spans, 4), hasSpan(spans, 4, 2)]).toEqual(Array(3).fill(undefined));
});
