import { inlineWorkers } from '../../../../suites/core/context';
import { bitPeriods } from '../../../../suites/exact/checks/bit-periods';
import { errorLinearComplexity } from '../../../../suites/exact/checks/error-linear-complexity';
import { halfPeriod } from '../../../../suites/exact/checks/half-period';
import { linearComplexity } from '../../../../suites/exact/checks/linear-complexity';
import { twoAdicSpan } from '../../../../suites/exact/checks/two-adic-span';
import {
  counter,
  derive,
  measure,
  MIXED_OUTPUT,
  refuted,
  sequenceWith,
  SEVERAL_WORDS,
  unknown,
  wordsOf,
} from './made-up';

const CHECKS = [halfPeriod, bitPeriods, linearComplexity, errorLinearComplexity, twoAdicSpan];
/** 24 words hold whole periods of all the bits below. */
const measureBits = (check, planes, more = {}, tail = 0) =>
  measure(check, wordsOf(planes, 24), { bits: planes.length, ...more }, tail);

describe.each(CHECKS)('$name', (check) => {
  const ofTopBit = check === bitPeriods || check === linearComplexity;

  test('is promised of state bits alone', () => {
    const requirements = [{}, SEVERAL_WORDS, MIXED_OUTPUT].map((more) => check.requirement(sequenceWith(more)));
    expect(requirements).toEqual(['promised', 'noted', ofTopBit ? 'welcome' : 'noted']);
  });

  test('holds of a counter, also of its top bits, and fails if the top bit is early', async () => {
    expect((await measure(check, counter(16))).holds).toBe(true);
    const top = counter(16).map((word) => word >> 2);
    expect((await measure(check, top, { bits: 2, lowestBit: 2 })).holds).toBe(true);
    const early = counter(8).map((word) => word | ((word & 4) << 1));
    expect(await measure(check, early)).toMatchObject({ holds: false, witness: { bit: 3 } });
  });

  test('is proved below a split, refuted from there up, and open where the cycle is', () => {
    expect(derive(check)).toMatchObject({ holds: true, allWidths: true, summary: expect.stringContaining('2^') });
    const run = { name: 'output', lowestBit: 1, bits: 2 };
    expect(derive(check, { singleCycle: refuted(3) }, run).holds).toBe(true);
    const failure = {
      holds: false,
      witness: { bit: 1, repeatsAfter: '4' },
      summary: expect.not.stringContaining('undefined'),
    };
    expect(derive(check, { singleCycle: refuted(2) }, run)).toMatchObject(failure);
    expect(derive(check, { singleCycle: refuted() }, run)).toBeUndefined();
    expect(derive(check, { singleCycle: refuted(2), compatible: unknown() }, run)).toBeUndefined();
    expect(derive(check, { singleCycle: unknown(2) })).toBeUndefined();
    expect(derive(check, { singleCycle: refuted(2) }, SEVERAL_WORDS)).toBeUndefined();
  });
});

test('a failed negation is shown at its index from the start', async () => {
  const { values, witness } = await measureBits(halfPeriod, ['01', '00111011'], {}, 5);
  expect({ values, witness }).toEqual({
    values: { failingBits: [1] },
    witness: { bit: 1, index: '7', laterIndex: '9', bothAre: 1 },
  });
  expect((await measure(halfPeriod, counter(16))).values).toEqual({ failingBits: [] });
});

test('no update but a single cycle negates all the bits of the state', () => {
  expect(derive(halfPeriod, { singleCycle: refuted(2) }).values).toEqual({ failingBits: [2, 3] });
  const premises = { compatible: refuted(), singleCycle: refuted() };
  expect(derive(halfPeriod, premises)).toMatchObject({ holds: false, witness: { made: 'up' } });
  expect(derive(halfPeriod, premises, { name: 'output' })).toBeUndefined();
});

test.each([
  ['0011', true],
  ['000000111111', true],
  ['000111', false],
  ['00001111', false],
])('with m = 6, bit 0 may have the period of %s: %p', async (plane, holds) => {
  const witness = holds
    ? undefined
    : { bit: 0, period: String(plane.length), shouldBeMultipleOf: '4', shouldDivide: '12' };
  const measured = await measureBits(bitPeriods, [plane], { round: 6n });
  expect([measured.holds, measured.values, measured.witness]).toEqual([
    holds,
    { perBit: [String(plane.length)] },
    witness,
  ]);
});

test.each([
  ['01', 2, false],
  ['0011', 3, true],
  ['000000111111', 7, true],
  ['00000001', 8, false],
])('with m = 6, bit 0 may be %s, of linear complexity %i: %p', async (plane, complexity, holds) => {
  const witness = holds ? undefined : { bit: 0, complexity, lowerBound: '3', upperBound: '7' };
  const measured = await measureBits(linearComplexity, [plane], { round: 6n });
  expect([measured.holds, measured.values, measured.witness]).toEqual([holds, { perBit: [complexity] }, witness]);
  expect(measured.coveredBits).toBeUndefined();
});

test('a mixed output is measured against the size of the state', async () => {
  const mixed = (check, planes) => measureBits(check, planes, { ...MIXED_OUTPUT, stateBits: 2 });
  expect((await mixed(bitPeriods, ['0011', '000000111111'])).holds).toBe(true);
  expect(await mixed(bitPeriods, ['000111', '0011'])).toMatchObject({
    holds: false,
    witness: { bit: 0, period: '6', shouldBeMultipleOf: '4' },
  });
  expect((await mixed(linearComplexity, ['0011', '0001'])).holds).toBe(true);
  expect(await mixed(linearComplexity, ['0011', '01'])).toMatchObject({
    holds: false,
    witness: { bit: 1, complexity: 2, lowerBound: '3' },
  });
  const spans = await mixed(twoAdicSpan, ['01', '0011']);
  expect([spans.holds, spans.values.registerCells]).toEqual([undefined, [2, 3]]);
});

test('with an odd factor in m, a split does not refute the linear complexity', () => {
  const withRound = (round) => derive(linearComplexity, { singleCycle: refuted(2) }, { round });
  expect([withRound(4n).holds, withRound(6n)]).toEqual([false, undefined]);
});

test('the error linear complexity needs powers of 2, and must exceed the half period', async () => {
  expect(errorLinearComplexity.requirement(sequenceWith({ round: 6n }))).toHaveProperty('skipped');
  const measured = (plane) => measureBits(errorLinearComplexity, [plane], { round: 4n });
  expect(await measured('00001111')).toMatchObject({ holds: true, values: { perBit: [5] } });
  // Three changes make the halves agree.
  expect((await measured('00011111')).witness).toMatchObject({ bit: 0, errors: 3, shouldExceed: '4' });
  expect(await measured('000111')).toMatchObject({
    holds: false,
    values: { perBit: [null] },
    witness: { bit: 0, period: '6' },
  });
  const onEdge = await measureBits(errorLinearComplexity, ['01'], { round: 2n });
  expect(onEdge).toMatchObject({ holds: false, witness: { errors: 0, complexity: 2, shouldExceed: '2' } });
});

test('the 2-adic fraction of each bit is compared with that of Theorem 8.12', async () => {
  // 0101… is −2/3, and 00110011… is −4/5.
  const { values } = await measureBits(twoAdicSpan, ['01', '0011']);
  expect(values).toMatchObject({
    complexity: [expect.closeTo(Math.log2(3)), expect.closeTo(Math.log2(5))],
    registerCells: [2, 3],
  });
  expect(values.span.map((span, bit) => span >= values.registerCells[bit])).toEqual([true, true]);
  const { witness } = await measureBits(twoAdicSpan, ['01', '0001']);
  expect(witness).toEqual({ bit: 1, registerCells: 4, measuredFraction: '-8/15', theoremFraction: '-4/5' });
});

test('bits from the first whose period is too long to measure are left out', async () => {
  const { values, coveredBits } = await linearComplexity.measure(
    { planes: () => [{ length: 3 ** 17 }] },
    sequenceWith(),
    inlineWorkers,
  );
  expect({ values, coveredBits }).toEqual({ values: { perBit: [] }, coveredBits: 0 });
});

test('a summary says what the theory wants, and of which sequences', async () => {
  const summaryOf = async (...args) => (await measureBits(...args)).summary;
  for (const check of [halfPeriod, errorLinearComplexity]) {
    expect(await summaryOf(check, ['0'])).not.toContain('one-word state');
    expect(await summaryOf(check, ['0'], SEVERAL_WORDS)).toContain('one-word state');
  }
  expect(await summaryOf(bitPeriods, ['01'])).toBe('Bit j has the period 2^(j+1).');
  expect(await summaryOf(bitPeriods, ['01', '0011'], MIXED_OUTPUT)).toBe('The bits have periods from 2 to 4.');
  expect(await summaryOf(linearComplexity, ['1'])).toContain('has 1 where 2 is wanted');
  expect(await summaryOf(linearComplexity, ['1'], { round: 3n })).toContain('has 1 where 2 to 4 is wanted');
});

test('only the bits of a plain state have Fermat numbers for denominators', () => {
  const sequences = [{}, { round: 3n }, { lowestBit: 1, bits: 3 }];
  const fermat = sequences.map((sequence) => derive(twoAdicSpan, {}, sequence).lines.at(-1).includes('Fermat'));
  expect(fermat).toEqual([true, false, false]);
});

test('the figure of a bit has its value between its bounds, as logarithms', async () => {
  const { figures } = await measureBits(twoAdicSpan, ['01', '0011', '00001111']);
  const [measured, lower, upper] = [
    [2, 3, 5],
    [2, 3, 4],
    [2, 3, 5],
  ].map((cells) => cells.map(Math.log2));
  expect(figures.twoAdicComplexity).toEqual({ measured, lower, upper });
  expect((await measureBits(linearComplexity, ['0'])).figures.linearComplexity.measured).toEqual([null]);
});
