import { resolveDesign } from '../../../generators/design/resolve';
import { quietContext } from '../../../suites/core/context';
import { checkDesign } from '../../../suites/exact';
import { EXPLANATIONS } from '../../../suites/exact/explain';
import { verdictOf } from '../../../suites/core/finding';
import * as provers from '../../../suites/proofs/update/decide';

const GOOD = 'x + (x*x | 5)';
const LONG_LFSR = { lfsr: { polynomial: [127, 63, 0], start: 1 } };

async function check(spec, { only = [], ...options } = {}) {
  const design = resolveDesign({ kind: spec.control ? 'wreath' : 't-function', bits: 64, update: GOOD, ...spec });
  const { findings } = await checkDesign(design, quietContext({ only }), options);
  return Object.fromEntries(findings.map((finding) => [finding.id, finding]));
}

afterEach(() => jest.restoreAllMocks());

describe('at a width that can be walked', () => {
  test('a tail is reported, and the measures start where it ends', async () => {
    const found = await check({ bits: 9, update: 'x*(x + 1)', start: 131 });
    expect(found['state/period']).toMatchObject({
      status: 'fail',
      values: { period: '32', tail: '1', expected: '512' },
    });
    expect(found['state/knuth-q1'].values.failingK).toEqual([3, 4]);
    expect(found['state/linear-complexity'].values.perBit).toEqual([0, 0, 1, 1, 2, 3, 5, 9, 17]);
  });

  test('Q1 of a constant sequence is said to be vacuous', async () => {
    const found = await check({ bits: 8, update: '0' });
    expect(found['state/knuth-q1']).toMatchObject({ status: 'pass', summary: expect.stringContaining('vacuously') });
  });

  test('the complexities of a wreath product are the known ones', async () => {
    const found = await check({ bits: 6, control: [59, 7, 48, 97, 102, 46], update: 'c + (x + (x*x | 143))' });
    expect(found['state/linear-complexity'].values.perBit).toEqual([7, 13, 25, 49, 97, 193]);
    expect(found['state/two-adic-span'].values.complexity[0]).toBeCloseTo(Math.log2(13), 9);
    expect(found['state/error-linear-complexity'].status).toBe('skipped');
  });

  test('the error linear complexity has the corrected exponent', async () => {
    const found = await check({ bits: 4, control: [17, 106, 48, 14], update: 'c + 1 + x' });
    expect(found['state/error-linear-complexity']).toMatchObject({
      status: 'pass',
      values: { perBit: [5, 9, 17, 33] },
    });
  });

  test('the witness of a failed negation can be followed by hand', async () => {
    const { witness } = (await check({ bits: 8, update: '47*x + 1', start: 69 }))['state/half-period'];
    const bitAt = (index) => {
      let state = 69;
      for (let step = 0; step < Number(index); step++) state = (47 * state + 1) % 256;
      return (state >> witness.bit) & 1;
    };
    expect(witness.laterIndex - witness.index).toBe(2 ** witness.bit);
    expect([bitAt(witness.index), bitAt(witness.laterIndex)]).toEqual([witness.bothAre, witness.bothAre]);
  });

  test('Q1 of a truncation outside the corrected bound is a note, until it is expected', async () => {
    const spec = {
      bits: 8,
      control: [1, 1, 0, 0, 0, 0, 0, 0, 0],
      update: 'c + 1 + x',
      output: 'x >> 2',
      outputBits: 6,
    };
    const values = { failingK: [8, 9, 10, 11, 12, 13] };
    expect((await check(spec))['output/knuth-q1']).toMatchObject({ status: 'note', values });
    const expecting = await check({ ...spec, expect: { 'output/knuth-q1': 'pass' } });
    expect(expecting['output/knuth-q1']).toMatchObject({ status: 'fail', witness: { pattern: expect.any(String) } });
  });

  test('an LCG has the ring complexity 2 and uneven pairs', async () => {
    const found = await check({ bits: 12, update: '5*x + 3' });
    expect(found['state/ring-complexity'].values.complexity).toBe(2);
    expect(found['state/pairs'].values.unevenness).toBeGreaterThan(10);
  });

  test('every finding has an explanation, and every explanation a finding', async () => {
    const found = await check(
      {
        bits: 4,
        control: { lfsr: { polynomial: [3, 1, 0] } },
        update: 'c + x',
        output: 'rev(x)',
      },
      { only: ['update', 'control', 'state', 'state/bad-starts', 'output'] },
    );
    expect(Object.keys(found).sort()).toEqual(EXPLANATIONS.map(({ id }) => id).sort());
  });
});

describe('at the real width', () => {
  test('all that is promised is proved, with the low bits measured', async () => {
    const found = await check({ bits: 256 });
    const promised = Object.values(found).filter(({ status }) => status !== 'note');
    expect(promised.map(({ status, evidence }) => `${status} ${evidence}`)).toEqual(Array(12).fill('pass proved'));
    expect(found['state/period'].values.period).toBe(String(2n ** 256n));
    expect(found['state/linear-complexity'].values.perBit.slice(0, 4)).toEqual([2, 3, 5, 9]);
    expect(found['state/pairs']).toMatchObject({ evidence: 'reduced', bits: 12 });
  });

  test('a split at bit 47 fails the bits from there up, and what holds at 12 bits is not a pass', async () => {
    const found = await check({ update: '(x + 1) ^ (((x + 1) ^ x) & (1 << 47))' });
    expect(found['state/half-period'].values.failingBits).toEqual(Array.from({ length: 17 }, (_, bit) => 47 + bit));
    expect(found['state/period']).toMatchObject({ status: 'fail', evidence: 'proved' });
    expect(found['state/k-distribution']).toMatchObject({ status: 'unknown', evidence: 'reduced', bits: 12 });
  });

  test('a short cycle is measured in full', async () => {
    const found = await check({ update: '2*x + 1' });
    expect(found['state/period']).toMatchObject({ evidence: 'exhaustive', values: { period: '1', tail: '64' } });
    expect(found['state/bit-periods'].values.perBit).toHaveLength(64);
  });

  test('a cycle too long to keep still gives its length', async () => {
    const found = await check({ bits: 23, update: '3*x + 1', output: 'x >> 1', outputBits: 20 });
    expect(found['state/period']).toMatchObject({ evidence: 'exhaustive', values: { period: String(2 ** 22) } });
    expect(found['output/period'].values.period).toBe(String(2 ** 20));
    expect(found['state/k-distribution']).toMatchObject({ status: 'fail', evidence: 'exhaustive' });
  });

  test.each([
    [[0, 2, 4], 'pass', 3n],
    [[0, 0, 3n << 62n, 0, 1n << 62n], 'pass', 5n],
    [[2, 2, 2], 'fail', 1n],
    [[0, 2, 4, 0, 2, 4, 0, 2, 4], 'fail', 3n],
  ])('the control %p gives the period of its clock functions', async (control, status, rounds) => {
    const found = await check({ control, update: 'c + x + 1' });
    expect(found['state/period']).toMatchObject({
      status,
      evidence: 'proved',
      values: { period: String(rounds << 64n) },
    });
    expect(found['state/uniform'].status).toBe('pass');
  });

  test('an LFSR that the update does not read adds nothing to the period', async () => {
    const found = await check({ control: LONG_LFSR });
    expect(found['state/period']).toMatchObject({ status: 'fail', values: { period: String(2n ** 64n) } });
  });

  test('a long LFSR is measured through a short one, which gives notes and no per-bit values', async () => {
    const found = await check({ control: LONG_LFSR, update: `c + ${GOOD}` });
    expect(found['state/period'].values.period).toBe(String((2n ** 127n - 1n) << 64n));
    expect(found['state/knuth-q1']).toMatchObject({
      status: 'note',
      evidence: 'proved',
      values: { provedUpTo: 64, model: { bits: 7, lfsrDegree: 5 } },
    });
    expect(found['state/pairs']).toMatchObject({ status: 'note', evidence: 'reduced', values: { lfsrDegree: 5 } });
    expect(found['state/bit-periods'].values.perBit).toBeUndefined();
    expect(verdictOf(Object.values(found))).toBe('pass');
  });

  test.each([
    ['x >> 32', 32, { period: 'pass', 'k-distribution': 'pass', 'half-period': 'pass', 'knuth-q1': 'note' }],
    ['x >> 29', 35, { 'knuth-q1': 'pass' }],
    ['x >> 30', 34, { 'knuth-q1': 'note' }],
    ['x >> 8', 32, { period: 'fail', uniform: 'pass', 'k-distribution': 'pass' }],
    [
      'rev(x) + 1',
      64,
      { period: 'pass', 'bit-periods': 'pass', 'linear-complexity': 'pass', 'k-distribution': 'note' },
    ],
    ['5*rotl(x, 1) + 3', 64, { 'bit-periods': 'pass' }],
    ['rotl(x, 1)', 64, { 'bit-periods': 'note' }],
    ['x*x', 64, { balanced: 'fail', uniform: 'fail', period: 'note' }],
  ])('the output %s of %i bits gets what the theory promises', async (output, outputBits, statuses) => {
    const found = await check({ output, outputBits });
    expect(Object.fromEntries(Object.keys(statuses).map((id) => [id, found[`output/${id}`].status]))).toEqual(statuses);
  });

  test('an output period with an odd factor has only bounds', async () => {
    const found = await check({ control: [1, 2, 3], update: `c + ${GOOD}`, output: 'x >> 32', outputBits: 32 });
    const values = { atLeast: String(1n << 64n), atMost: String(3n << 64n) };
    expect(found['output/period']).toMatchObject({ status: 'note', values });
  });
});

test('only the findings asked for are made, and the provers rest if none needs them', async () => {
  const decide = jest.spyOn(provers, 'decideUpdate');
  expect(Object.keys(await check({ control: LONG_LFSR }, { only: ['control'] }))).toEqual(['control/maximal']);
  expect(decide).not.toHaveBeenCalled();
  expect(Object.keys(await check({}, { only: ['output/uniform'] }))).toEqual(['output/uniform']);
});

test.each([8, 64])('a proof that a measurement contradicts at %i bits is a fault, not a finding', async (bits) => {
  const { machine } = resolveDesign({ kind: 't-function', bits, update: GOOD });
  jest.spyOn(provers, 'decideUpdate').mockResolvedValue(await provers.decideUpdate(machine, quietContext()));
  await expect(check({ bits, update: 'x + (x*x | 1)' })).rejects.toThrow('A MEASUREMENT CONTRADICTS A PROOF');
});
