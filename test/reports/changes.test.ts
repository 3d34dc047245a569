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

test('a fingerprint may not change under any seed', () => {
  const changed = runOf({}, { seed: 2, fingerprint: 'b' });
  expect(kindsOf(runOf({}), changed, { randomized: new Set(['j']) })).toEqual([['keystream', true]]);
});

test.each([
  [{}, [], true],
  [{ status: 'fail' }, [], true],
  [{ status: 'skipped' }, [], false],
  [{ id: 'job/expectation', status: 'fail' }, [], false],
  [{}, ['g'], undefined],
])('%j vanishes under --only %j', (before, only, regression) => {
  const gone = changesSince(runOf(before), runOf({ id: 'g' }), { only }).find(({ kind }) => kind === 'removed');
  expect(gone?.regression).toBe(regression);
});

test.each([
  [{ status: 'unknown' }, { status: 'fail' }, false],
  [{ status: 'note' }, { status: 'fail' }, false],
  [{ id: 'g', status: 'skipped' }, { status: 'unknown' }, false],
  [{ values: { atLeast: 8 } }, { values: { atLeast: 16 } }, false],
  [{ values: { perBit: [1, 2] } }, { values: { perBit: [1, 2, 3] } }, false],
  [{ evidence: 'reduced', bits: 8, values: { period: '8' } }, { values: { period: '64' } }, false],
  [{ values: { perBit: [1, 2] } }, { values: { perBit: [1, 3, 3] } }, true],
  [{ evidence: 'exhaustive', values: { period: '8' } }, { values: { period: '4' } }, true],
  [{}, { status: 'unknown' }, true],
])('from %j to %j is a regression, and across versions: %s', (before, now, expected) => {
  const worse = (version) => changesSince(runOf(before, { version }), runOf(now)).some(({ regression }) => regression);
  expect([worse('2'), worse('1')]).toEqual([true, expected]);
});

test.each(['core', 'part'])('each %s is compared with itself, although all have the same id', (owner) => {
  const runWith = (status) => {
    const [first, second] = [{ status, values: { [owner]: 'x' } }, { values: { [owner]: 'y' } }].map((finding) =>
      runOf(finding),
    );
    return { ...first, findings: [...first.findings, ...second.findings] };
  };
  expect(kindsOf(runWith('pass'), runWith('unknown'))).toEqual([['status', true]]);
});
