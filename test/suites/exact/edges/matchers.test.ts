// What the Jest matchers take a finding to settle.
import { hasPeriod, hasSpan, holds, isKDistributed, passes } from '../../../../harness/jest/claims';

const finding = (check, status, evidence, values = {}, more = {}) => ({
  id: `state/${check}`,
  status,
  evidence,
  values,
  ...more,
});

test.each([
  ['pass', 'proved', undefined, true],
  ['pass', 'exhaustive', undefined, true],
  ['pass', 'sampled', undefined, undefined],
  ['fail', 'reduced', undefined, false],
  ['note', 'exhaustive', undefined, undefined],
  ['note', 'exhaustive', true, true],
  ['note', 'exhaustive', false, false],
  ['note', 'reduced', true, undefined],
  ['unknown', 'proved', true, undefined],
  ['skipped', 'proved', true, undefined],
])('%s on %s evidence, noted as %p, settles a matcher as %p', (status, evidence, noted, answer) => {
  expect(holds(finding('any', status, evidence, {}, { holds: noted }))).toBe(answer);
});

test('a period is settled by its value, or by a failure to reach it', () => {
  const answers = (...fields) => [8n, 16n].map((period) => hasPeriod(finding('period', ...fields), period));
  expect(answers('fail', 'exhaustive', { period: '8', expected: '16' })).toEqual([true, false]);
  expect(answers('fail', 'proved', { expected: '16' })).toEqual([undefined, false]);
  expect(answers('unknown', 'reduced', { period: '16', expected: '16' })).toEqual([undefined, undefined]);
});

test('k-distribution is settled both ways by a measurement, and only upwards by a theorem', () => {
  const answers = (...fields) => [4, 5].map((k) => isKDistributed(finding('k-distribution', ...fields), k));
  expect(answers('pass', 'exhaustive', { maxK: 4 })).toEqual([true, false]);
  expect(answers('pass', 'proved', { atLeast: 4, maxK: 1 })).toEqual([true, undefined]);
  expect(answers('fail', 'exhaustive')).toEqual([undefined, undefined]);
  expect(answers('unknown', 'reduced', { atLeast: 4 })).toEqual([undefined, undefined]);
});

test.each([
  ['exhaustive', 5, undefined, true],
  ['exhaustive', 6, undefined, false],
  ['proved', 6, undefined, undefined],
  ['proved', 5, 1, true],
  ['proved', 5, 0, false],
  ['proved', 1, 2, undefined],
  ['reduced', 1, 0, undefined],
])('on %s evidence, the spans 2 and 5 reach %i in bit %p: %p', (evidence, cells, bit, answer) => {
  expect(hasSpan(finding('two-adic-span', 'pass', evidence, { span: [2, 5] }), cells, bit)).toBe(answer);
  expect(hasSpan(finding('pairs', 'pass', evidence, { span: [2, 5] }), cells, bit)).toBeUndefined();
});

test.each([
  [[{ status: 'pass' }, { status: 'note' }], true],
  [[{ status: 'fail', expected: 'fail' }], true],
  [[{ status: 'pass' }, { status: 'fail' }], false],
  [[{ status: 'pass' }, { status: 'unknown' }], undefined],
  [[{ status: 'note' }, { status: 'skipped' }], undefined],
])('%j passes its checks: %p', (findings, answer) => {
  expect(passes(findings)).toBe(answer);
});

test.each([
  [93, undefined, true],
  [94, undefined, undefined],
  [34, 1, true],
  [35, 1, undefined],
  [3, 0, false],
])('proved lower bounds settle a span of %i in bit %p only upwards: %p', (cells, bit, answer) => {
  const values = { span: [2], atLeast: ['2', '34'], someBitAtLeast: '93' };
  expect(hasSpan(finding('two-adic-span', 'note', 'proved', values), cells, bit)).toBe(answer);
  expect(hasSpan(finding('two-adic-span', 'note', 'reduced', values), cells, bit)).toBeUndefined();
});
