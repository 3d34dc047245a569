import { changesSince } from '../../reports/changes';

const runOf = (finding, { seed = 1, keystreamHash = 'a', kind = 'check', version = '2', fingerprint = 'a' } = {}) =>
  ({
    seed,
    jobs: [{ id: 'j', kind, origin: { seed, version }, fingerprint, subject: { name: 's', keystreamHash } }],
    findings: [{ job: 'j', id: 'f', status: 'pass', evidence: 'proved', summary: '', values: {}, ...finding }],
  }) as never;
const kindsOf = (...args: Parameters<typeof changesSince>) =>
  changesSince(...args).map(({ kind, regression }) => [kind, regression]);

test.each([
  [{}, { status: 'unknown' }, [['status', true]]],
  [{}, { status: 'skipped' }, [['status', true]]],
  [{ status: 'fail' }, {}, [['status', false]]],
  [{ values: { period: '8' } }, { values: { period: '4' } }, [['value', true]]],
  [{ values: { period: '8' } }, { values: { period: '8', added: 1 } }, []],
  [{ evidence: 'sampled', values: { p: 0.9 } }, { evidence: 'sampled', values: { p: 0.01 } }, []],
  [{ values: { file: 'a.yaml' } }, { values: { file: 'b.yaml' } }, []],
])('from %j to %j', (before, now, expected) => {
  expect(kindsOf(runOf(before), runOf(now))).toEqual(expected);
});

test('a list is shown by the entry that changed', () => {
  const [change] = changesSince(runOf({ values: { perBit: ['2', '4'] } }), runOf({ values: { perBit: ['2', '2'] } }));
  expect(change.summary).toBe('perBit[1] was 4, and is 2.');
});

test('a keystream may change only where a new seed draws it', () => {
  const [before, now] = [runOf({}), runOf({}, { seed: 2, keystreamHash: 'b' })];
  expect(kindsOf(before, now)).toEqual([['keystream', true]]);
  expect(kindsOf(before, now, { randomized: new Set(['j']) })).toEqual([]);
});

test('on new data a statistical test may stop applying, but not fail', () => {
  const after = (status) =>
    kindsOf(runOf({ evidence: 'sampled' }), runOf({ evidence: 'sampled', status }, { seed: 2 }), {
      randomized: new Set(['j']),
    });
  expect([after('skipped'), after('fail')]).toEqual([[], [['status', true]]]);
});

test('under another seed, a known flaw may be found by another counterexample', () => {
  const found = (runs, seed, kind) => runOf({ status: 'fail', values: { runs } }, { seed, kind });
  expect(kindsOf(found(3, 1, 'fuzz'), found(9, 2, 'fuzz'))).toEqual([]);
  expect(kindsOf(found(3, 1, 'fuzz'), found(9, 1, 'fuzz'))).toEqual([['value', true]]);
  expect(kindsOf(found(3, 1, 'check'), found(9, 2, 'check'))).toEqual([['value', true]]);
});
