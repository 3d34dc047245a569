// Where the verdicts on a generator of parts turn. The periods of the parts themselves are tested beside their types.
import { resolveDesign } from '../../../generators/design/resolve';
import { quietContext } from '../../../suites/core/context';
import { refined } from '../../../suites/exact/design/refine';
import { bijectiveFinding } from '../../../suites/exact/parts/bijective';
import { againstClaim } from '../../../suites/exact/parts/claim';
import { statePeriodFinding } from '../../../suites/exact/parts/state';
import { decidePeriod } from '../../../suites/proofs/parts/period';

/** Words have 4 bits, or 32 beside a chaotic one, whose cycle must be too long for a glance. Each starts at 1. */
function machineOf(update, bits = update.some((formula) => formula.includes('rotl')) ? 32 : 4) {
  const words = ['u', 'v', 'w'].slice(0, update.length);
  return resolveDesign({ kind: 'multiword', bits, words, update, start: words.map(() => 1) }).machine;
}
const proofOf = (...args) => decidePeriod(machineOf(...args), quietContext(), { walkBits: 16 });
const finding = (id, status, values = {}, more = {}) => ({
  id,
  status,
  evidence: 'proved',
  bits: 8,
  summary: 'Old.',
  values,
  ...more,
});

const register = (word, taps) => `(${word} << 1) ^ (${taps}*(${word} >> (n - 1)))`;
/** At 4 bits, these have the periods 15 and 5. */
const maximal = (word) => register(word, 3);
const short = (word) => register(word, 15);
/** At 32 bits, these have the periods 2^32 − 1 and 32. */
const wideMaximal = (word) => register(word, 0xaf);
const wideShort = (word) => register(word, 1);
const chaotic = (word) => `rotl(0x9e3779b9*${word}, 7) + 5`;
const [FULL, WITH_CHAOS] = [2n ** 32n - 1n, (2n ** 32n - 1n) << 32n].map(String);

describe('the period of the state', () => {
  test.each([
    [[maximal('u'), '5*v + 1'], 'pass', { period: '240', expected: '240' }, undefined],
    [[maximal('u'), '5*v + 2'], 'fail', { expected: '240' }, { words: ['v'] }],
    [[short('u'), '5*v + 1'], 'fail', { period: '80', expected: '240' }, { words: ['u'], repeatsAfter: '5' }],
    [
      [maximal('u'), maximal('v')],
      'fail',
      { period: '15', expected: '225' },
      { words: ['u', 'v'], repeatsAfter: '15' },
    ],
    [[maximal('u'), '5*v + 1', '9*w + 1'], 'fail', { period: '240' }, { words: ['v', 'w'], repeatsAfter: '16' }],
    [[wideMaximal('u'), chaotic('v')], 'unknown', { multipleOf: FULL, atMost: WITH_CHAOS }, undefined],
    [
      [wideShort('u'), chaotic('v')],
      'fail',
      { multipleOf: '32', atMost: String(2 ** 37) },
      { words: ['u'], repeatsAfter: '32' },
    ],
    [[wideMaximal('u'), wideMaximal('v'), chaotic('w')], 'unknown', { multipleOf: FULL }, undefined],
    [['5', '7'], 'fail', { period: '1' }, { repeatsAfter: '1' }],
  ])('of %j is a %s', async (update, status, values, witness) => {
    expect({ witness: undefined, ...statePeriodFinding(await proofOf(update)) }).toMatchObject({
      status,
      evidence: 'proved',
      values,
      witness,
    });
  });

  test('lists each part with its period and the most that it could have', async () => {
    const { values, argument } = statePeriodFinding(await proofOf([short('u'), '5*v + 1']));
    expect(values.parts).toMatchObject([
      { words: ['u'], type: 'linear', reads: [], period: '5', most: '15' },
      { words: ['v'], type: 't-function', reads: [], period: '16', most: '16' },
    ]);
    expect(argument).toMatchObject({ method: 'linear, t-function', allWidths: false });
  });

  test('of a chaotic step rests on nothing, until it is walked', async () => {
    const [open, walked] = await Promise.all([32, 4].map((bits) => proofOf([chaotic('u')], bits)));
    expect(statePeriodFinding(open)).toMatchObject({ status: 'unknown', evidence: 'sampled' });
    expect(statePeriodFinding(walked)).toMatchObject({ status: 'fail', evidence: 'exhaustive' });
  });
});

describe('a claimed period', () => {
  const statusesOf = (given, claims, range = { least: 1n, most: 256n }) =>
    claims.map((claim) => againstClaim(given, claim, range).status);

  test.each([
    [{ period: '100' }, [100n, 101n], ['pass', 'fail']],
    [{ multipleOf: '10', atMost: '100' }, [10n, 11n, 100n, 101n], ['pass', 'unknown', 'unknown', 'fail']],
    [{ atLeast: '10' }, [10n, 11n, 256n, 257n], ['pass', 'unknown', 'unknown', 'fail']],
    [{}, [1n, 2n], ['pass', 'unknown']],
  ])('is held against %j', (values, claims, statuses) => {
    for (const evidence of ['proved', 'exhaustive']) {
      expect(statusesOf(finding('state/period', 'fail', values, { evidence }), claims)).toEqual(statuses);
    }
  });

  test('is held against the tighter of two bounds, and never against a smaller width', () => {
    const [claims, range] = [[20n, 21n, 50n, 51n], { least: 20n, most: 50n }];
    const statuses = ['pass', 'unknown', 'unknown', 'fail'];
    expect(statusesOf(finding('state/period', 'note', { atLeast: '10', atMost: '100' }), claims, range)).toEqual(
      statuses,
    );
    const reduced = finding('state/period', 'unknown', { period: '4096' }, { evidence: 'reduced' });
    expect(statusesOf(reduced, claims, range)).toEqual(statuses);
    const { evidence, bits, values, witness } = againstClaim(reduced, 51n, range);
    expect([evidence, bits, values, witness]).toEqual(['proved', undefined, { minPeriod: '51' }, { atMost: '50' }]);
  });

  test('keeps the values of the finding, and a witness only for a failure', () => {
    const given = finding(
      'output/period',
      'fail',
      { atLeast: '10', atMost: '100' },
      { evidence: 'exhaustive', witness: { old: 1 } },
    );
    const [holding, open, failing] = [10n, 11n, 101n].map((claim) =>
      againstClaim(given, claim, { least: 1n, most: 256n }),
    );
    expect(holding).toMatchObject({
      evidence: 'exhaustive',
      values: { atLeast: '10', minPeriod: '10' },
      witness: undefined,
    });
    expect(open).toMatchObject({ status: 'note', values: { atLeast: '10', minPeriod: '11' }, witness: undefined });
    expect(failing.witness).toEqual({ old: 1 });
  });
});

describe('what the parts add to a formula', () => {
  const refine = async (old, update, isTFunction = false) =>
    (await refined([old], await proofOf(update), isTFunction, quietContext(), {}))[0];
  const missed = (values = {}, id = 'state/period') =>
    finding(id, 'fail', { expected: '16', ...values }, { witness: { old: 1 } });

  test.each(['state/period', 'output/period'])(
    'a register is not held to 2^n in %s, but a T-function is',
    async (id) => {
      expect(await refine(missed({}, id), [maximal('u')])).toMatchObject({
        status: 'pass',
        values: { period: '15', expected: '15' },
      });
      expect((await refine(missed({ period: '15' }, id), [maximal('u')])).status).toBe('pass');
      expect((await refine(missed({}, id), [maximal('u'), '5*v + 1'])).status).toBe('pass');
      expect(await refine(missed({}, id), [maximal('u')], true)).toMatchObject({
        status: 'fail',
        values: { period: '15', expected: '16' },
      });
      expect((await refine(missed({}, id), ['5*u + 1', '7'])).status).toBe('fail');
    },
  );

  test('a failure keeps its witness, and gains that of the part to blame', async () => {
    expect((await refine(missed(), [short('u')])).witness).toEqual({ old: 1, words: ['u'], repeatsAfter: '5' });
    expect((await refine(missed(), ['u + 2'], true)).witness).toEqual({ old: 1, words: ['u'], repeatsAfter: '8' });
    expect(await refine(missed({ period: '8' }), ['u + 2'], true)).toMatchObject({
      summary: 'Old.',
      witness: { old: 1 },
    });
    expect(await refine(missed(), [wideMaximal('u'), chaotic('v')])).toMatchObject({ status: 'fail', summary: 'Old.' });
  });

  test('the parts say why several words fail, and an output that is settled is not looked at again', async () => {
    expect((await refine(missed({ period: '8' }), ['u + 2', '7'], true)).witness).toHaveProperty('words', ['u']);
    for (const settled of [finding('output/period', 'pass'), missed({ period: '8' }, 'output/period')]) {
      expect(await refine(settled, ['u + 2'], true)).toBe(settled);
    }
  });

  test('they settle what was unknown, leave a note alone, and must not contradict a period', async () => {
    const note = finding('state/period', 'note');
    expect(await refine(note, [maximal('u')])).toBe(note);
    expect((await refine(finding('state/period', 'unknown'), [maximal('u')], true)).status).toBe('pass');
    await expect(refine(missed({ period: '14' }), [maximal('u')])).rejects.toThrow('CONTRADICTS');
    const other = finding('state/uniform', 'unknown');
    expect(await refine(other, [maximal('u')])).toBe(other);
  });

  test.each([
    [['5*u + 1'], 'unknown', { status: 'pass', evidence: 'proved', bits: 4 }],
    [[maximal('u')], 'unknown', { status: 'fail', witness: { returnsAfter: '15' } }],
    [[wideMaximal('u'), chaotic('v')], 'unknown', { status: 'fail', witness: { atMost: WITH_CHAOS } }],
    [[chaotic('u')], 'unknown', { status: 'unknown' }],
    [['5*u + 1'], 'fail', { status: 'fail', summary: 'Old.' }],
  ])('the period of %j decides a single cycle that was %s', async (update, status, decided) => {
    expect(await refine(finding('update/single-cycle', status), update)).toMatchObject(decided);
  });
});

test.each([
  ['u + 1', ['all', 'all'], 'pass', undefined],
  ['u + 1', ['all', 'used'], 'pass', undefined],
  ['2*u', ['all', undefined], 'fail', undefined],
  ['2*u', ['all', 'used'], 'note', false],
  ['2*u', ['not', 'used'], 'fail', undefined],
])('the step %s, of parts that permute %j of their states, is a %s', async (update, permutes, status, holds) => {
  const machine = machineOf([update, 'v']);
  const parts = permutes.map((which) => ({ step: machine, cycle: { permutes: which } }));
  const given = await bijectiveFinding(machine, { parts }, {});
  expect([given.status, given.holds, given.argument.method === 'parts']).toEqual([
    status,
    holds,
    permutes[1] === 'all',
  ]);
});

describe('parts that depend on each other', () => {
  const counter = (word, length) => `(${word} + 1) * (${word} < ${length - 1})`;
  const findingOf = async (...args) => statePeriodFinding(await proofOf(...args));

  test.each([
    // A counter that nothing reads only keeps a place, and adds what the others lack.
    [[counter('u', 6), maximal('v')], 'pass', '30', '30'],
    [[counter('u', 3), maximal('v'), 'u'], 'pass', '15', '15'],
    [[counter('u', 6), maximal('v'), maximal('w')], 'fail', '30', '450', ['v', 'w']],
    // One that drives a word is a part like any other.
    [[counter('u', 3), 'v + u'], 'pass', '48', '48'],
    [[counter('u', 3), 'v + u', maximal('w')], 'fail', '240', '720', ['u', 'w']],
    [[counter('u', 3), 'v + u + 1'], 'fail', '24', '48', ['v']],
    // A word shares no factor with its own control.
    [[counter('u', 6), 'v + u', '5*w + 1'], 'fail', '96', '1536', ['u', 'w']],
  ])('%j is a %s, with the period %s of %s', async (update, status, period, expected, ...blamed) => {
    const found = await findingOf(update);
    expect([found.status, found.values, found.witness?.words]).toMatchObject([status, { period, expected }, blamed[0]]);
  });

  test('a fed part is listed with the period that it has together with its feeders, where that is known', async () => {
    const { values, argument } = await findingOf([counter('u', 3), 'v + u']);
    expect(values.parts[1]).toMatchObject({ reads: [0], period: '48', most: '48' });
    expect(argument.lines[0]).toMatch(/^u \(\w+\): It counts through 3 values/);
    expect((await findingOf([counter('u', 3)])).argument.lines).toEqual(['It counts through 3 values.']);
    const fedByChaos = await findingOf([chaotic('u'), 'v + u']);
    expect([fedByChaos.status, fedByChaos.values.parts[1].most]).toEqual(['unknown', undefined]);
  });

  test('a chaotic part is blamed last, and only once the whole period is known', async () => {
    expect(await findingOf([chaotic('u'), short('v')], 4)).toMatchObject({
      evidence: 'exhaustive',
      witness: { words: ['v'] },
    });
    expect((await findingOf([chaotic('u'), maximal('v')], 4)).witness.words).toEqual(['u']);
    expect(await findingOf(['rotl(u*u, 1) & 0xff', chaotic('v')])).toMatchObject({ status: 'unknown' });
  });

  test('a T-function that splits too high to walk fails with the witness of its prover', async () => {
    const found = await findingOf(['u + (u*u | 3)', wideMaximal('v')], 32);
    expect(found).toMatchObject({ status: 'fail', witness: { words: ['u'], modulus: '2^3' } });
  });
});
