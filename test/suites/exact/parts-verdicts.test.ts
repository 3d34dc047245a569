// Where the verdicts on a generator of parts turn. The periods of the parts themselves are tested beside their types.
import { resolveDesign } from '../../../generators/design/resolve';
import { quietContext } from '../../../suites/core/context';
import { checkDesign } from '../../../suites/exact';
import { bijectiveInReach } from '../../../suites/exact/facts/reach';
import { againstClaim } from '../../../suites/exact/design/claim';
import { periodFinding } from '../../../suites/exact/design/period';
import { sequenceOfParts } from '../../../suites/exact/facts/sequences';
import { decidePeriod } from '../../../suites/proofs/parts/period';
import { NO_WALKS } from './edges/made-up';

/** Words have 4 bits, or 32 beside a chaotic one, whose cycle must be too long for a glance. Each starts at 1. */
function designOf(update, bits = update.some((formula) => formula.includes('rotl')) ? 32 : 4) {
  const words = ['u', 'v', 'w'].slice(0, update.length);
  return resolveDesign({ kind: 'multiword', bits, words, update, start: words.map(() => 1) });
}

/** `state/period` of these words if only their parts were promised, as in C. */
async function byParts(...args) {
  const knownParts = await decidePeriod(designOf(...args).machine, quietContext(), { walkBits: 16 });
  const facts = {
    machine: knownParts.machine,
    knownParts,
    parts: async () => knownParts,
    formula: async () => undefined,
  };
  return periodFinding(sequenceOfParts(knownParts, 'state', NO_WALKS), facts, { step: 'parts', expect: {} });
}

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
    expect({ witness: undefined, ...(await byParts(update)) }).toMatchObject({
      status,
      evidence: 'proved',
      values,
      witness,
    });
  });

  test('lists each part with its period and the most that it could have', async () => {
    const { values, argument } = await byParts([short('u'), '5*v + 1']);
    expect(values.parts).toMatchObject([
      { words: ['u'], type: 'linear', reads: [], period: '5', most: '15' },
      { words: ['v'], type: 't-function', reads: [], period: '16', most: '16' },
    ]);
    expect(argument).toMatchObject({ method: 'linear, t-function', allWidths: false });
  });

  test('of a chaotic step rests on nothing, until it is walked', async () => {
    const [open, walked] = await Promise.all([32, 4].map((bits) => byParts([chaotic('u')], bits)));
    expect(open).toMatchObject({ status: 'unknown', evidence: 'sampled' });
    expect(walked).toMatchObject({ status: 'fail', evidence: 'exhaustive' });
  });
});

describe('a claimed period', () => {
  const promised = { holds: false, summary: 'Short.', values: { expected: '256' }, witness: { old: 1 } };
  const claimOf = (multipleOf, atMost, claim) =>
    againstClaim(promised, { multipleOf, atMost, evidence: 'proved' }, claim);

  test.each([
    [100n, 100n, [100n, 101n], [true, false]],
    [10n, 100n, [10n, 11n, 100n, 101n], [true, undefined, undefined, false]],
    [1n, 256n, [1n, 2n], [true, undefined]],
  ])('is held against the bounds %p and %p', (least, most, claims, answers) => {
    expect(claims.map((claim) => claimOf(least, most, claim).holds)).toEqual(answers);
  });

  test('keeps the values of the finding, and a witness only for a failure', () => {
    const claims = [10n, 11n, 101n].map((claim) => claimOf(10n, 100n, claim));
    expect(claims.map(({ witness }) => witness)).toEqual([undefined, undefined, { old: 1 }]);
    expect(claims[1].values).toEqual({ expected: '256', minPeriod: '11' });
  });
});

describe('the parts of a formula', () => {
  const found = async (id, ...args) => (await checkDesign(designOf(...args), quietContext({ only: [id] }))).findings[0];

  test.each(['state/period', 'output/period'])('excuse a register from 2^n in %s, but no T-function', async (id) => {
    expect(await found(id, [maximal('u')])).toMatchObject({ status: 'pass', values: { period: '15', expected: '15' } });
    expect((await found(id, [wideMaximal('u')], 32)).status).toBe('pass');
    expect((await found(id, [maximal('u'), '5*v + 1'])).status).toBe('pass');
    expect(await found(id, ['v', 'u + v'])).toMatchObject({
      status: 'fail',
      values: { period: '24', expected: '256' },
    });
    expect((await found(id, ['5*u + 1', '7'])).status).toBe('fail');
    expect((await found(id, [wideMaximal('u'), chaotic('v')])).status).toBe('fail');
  });

  test('say which of them is to blame', async () => {
    expect((await found('state/period', [short('u')])).witness).toEqual({ words: ['u'], repeatsAfter: '5' });
    const { summary, witness } = await found('state/period', ['u + 2', 'v + 1'], 64);
    expect([summary, witness.words]).toEqual([expect.stringMatching(/^u \(t-function\): It adds 2/), ['u']]);
  });

  test('decide a single cycle that the provers leave open', async () => {
    expect((await found('update/single-cycle', [wideMaximal('u'), chaotic('v')])).status).toBe('fail');
    expect((await found('update/single-cycle', [chaotic('u')])).status).toBe('unknown');
  });
});

test.each([
  ['u + 1', ['all', 'all'], 'holds', false],
  ['u + 1', ['all', 'used'], 'holds', false],
  ['u*u + 1', ['all', undefined], 'refuted', false],
  ['u*u + 1', ['all', 'used'], 'refuted', true],
  ['u*u + 1', ['not', 'used'], 'refuted', false],
])('the step %s, of parts that permute %j of their states, %s', async (update, permutes, verdict, isExcused) => {
  const { machine } = designOf([update, 'v']);
  const parts = permutes.map((which) => ({ step: machine, cycle: { permutes: which } }));
  const { decision, unreached } = await bijectiveInReach(machine, { machine, parts, stride: 1n }, {});
  expect([decision.verdict, unreached !== undefined, decision.argument.method === 'parts']).toEqual([
    verdict,
    isExcused,
    permutes[1] === 'all',
  ]);
});

describe('parts that depend on each other', () => {
  const counter = (word, length) => `(${word} + 1) * (${word} < ${length - 1})`;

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
    const found = await byParts(update);
    expect([found.status, found.values, found.witness?.words]).toMatchObject([status, { period, expected }, blamed[0]]);
  });

  test('a fed part is listed with the period that it has together with its feeders, where that is known', async () => {
    const { values, argument } = await byParts([counter('u', 3), 'v + u']);
    expect(values.parts[1]).toMatchObject({ reads: [0], period: '48', most: '48' });
    expect(argument.lines[0]).toMatch(/^u \(\w+\): It counts through 3 values/);
    expect((await byParts([counter('u', 3)])).argument.lines).toEqual(['It counts through 3 values.']);
    const fedByChaos = await byParts([chaotic('u'), 'v + u']);
    expect([fedByChaos.status, fedByChaos.values.parts[1].most]).toEqual(['unknown', undefined]);
  });

  test('a chaotic part is blamed last, and only once the whole period is known', async () => {
    expect(await byParts([chaotic('u'), short('v')], 4)).toMatchObject({
      evidence: 'exhaustive',
      witness: { words: ['v'] },
    });
    expect((await byParts([chaotic('u'), maximal('v')], 4)).witness.words).toEqual(['u']);
    expect(await byParts(['rotl(u*u, 1) & 0xff', chaotic('v')])).toMatchObject({ status: 'unknown' });
  });

  test('a T-function that splits too high to walk fails with the witness of its prover', async () => {
    const found = await byParts(['u + (u*u | 3)', wideMaximal('v')], 32);
    expect(found).toMatchObject({ status: 'fail', witness: { words: ['u'], modulus: '2^3' } });
  });
});
