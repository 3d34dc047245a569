import { applyExpectations, outcomeOf, ownerOf, skipped, verdictOf } from '../../../suites/core/finding';

const finding = (status, more = {}) => ({
  id: 'a/b',
  status,
  evidence: 'exhaustive',
  summary: '',
  values: {},
  ...more,
});
const expecting = (expected, given) => applyExpectations([given], { 'a/b': expected })[0];

test.each([
  [true, 'exhaustive', 'pass'],
  [true, 'proved', 'pass'],
  [true, 'reduced', 'unknown'],
  [false, 'exhaustive', 'fail'],
  [undefined, 'exhaustive', 'unknown'],
])('an expected note that holds (%p) on %s evidence becomes %s', (holds, evidence, status) => {
  for (const expected of ['pass', 'fail']) {
    expect(expecting(expected, finding('note', { holds, evidence }))).toMatchObject({ status, expected });
  }
});

test('an expectation changes only a note, and only if a pass or a failure is expected of it', () => {
  expect(expecting('note', finding('note', { holds: true })).status).toBe('note');
  expect(expecting('pass', finding('skipped', { holds: true })).status).toBe('skipped');
  expect(applyExpectations([finding('note', { holds: true })], { 'a/c': 'pass' })).toStrictEqual([
    finding('note', { holds: true }),
  ]);
});

test.each([
  ['pass', undefined, 'pass'],
  ['note', undefined, 'pass'],
  ['skipped', undefined, 'pass'],
  ['fail', undefined, 'fail'],
  ['unknown', undefined, 'unknown'],
  ['pass', 'pass', 'pass'],
  ['fail', 'fail', 'as-expected'],
  ['unknown', 'unknown', 'as-expected'],
  ['pass', 'fail', 'fail'],
  ['unknown', 'pass', 'fail'],
])('%s, where %s is expected, counts as %s', (status, expected, verdict) => {
  expect(outcomeOf({ status, expected })).toBe(verdict);
});

test('the verdict is the worst that any finding gives', () => {
  const rising = [finding('pass'), finding('fail', { expected: 'fail' }), finding('unknown'), finding('fail')];
  const verdicts = rising.map((_, index) => verdictOf(rising.slice(0, index + 1)));
  expect(verdicts).toEqual(['pass', 'as-expected', 'unknown', 'fail']);
});

test('a check that does not apply has a reason and no values', () => {
  expect(skipped('a/b', 'Why.', 'sampled')).toEqual(finding('skipped', { summary: 'Why.', evidence: 'sampled' }));
});

test('a finding belongs to a core, to a part, or to the whole', () => {
  const owners = [{ core: 'a' }, { part: 'b', other: 1 }, {}].map((values) => ownerOf(finding('pass', { values })));
  expect(owners).toEqual([{ core: 'a' }, { part: 'b' }, {}]);
});

test.each([
  ['unknown', 'unknown', 'as-expected'],
  ['unknown', 'fail', 'fail'],
  ['fail', 'unknown', 'as-expected'],
  ['fail', 'fail', 'as-expected'],
])('a keystream that is expected as %s, beside a correlation that is %s, gives %s', (expected, status, verdict) => {
  const findings = [
    { id: 'predict/keystream', status: expected, values: {} },
    { id: 'predict/correlation', status, values: {} },
  ];
  expect(verdictOf(applyExpectations(findings, { 'predict/keystream': expected }))).toBe(verdict);
});
