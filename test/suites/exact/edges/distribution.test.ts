import { kDistribution } from '../../../../suites/exact/checks/k-distribution';
import { knuthQ1 } from '../../../../suites/exact/checks/knuth-q1';
import { uniform } from '../../../../suites/exact/checks/uniform';
import {
  counter,
  derive,
  holds,
  machineOf,
  measure,
  MIXED_OUTPUT,
  refuted,
  sequenceWith,
  SEVERAL_WORDS,
  unknown,
} from './made-up';

const requirementOf = (check, more = {}) => check.requirement(sequenceWith(more));
const ofPeriod = (check, period, bits) => check.fromLengths({ period, tail: 0 }, sequenceWith({ bits }));

describe('uniformity', () => {
  test('is always promised, and one word too many breaks it', async () => {
    expect(requirementOf(uniform, MIXED_OUTPUT)).toBe('promised');
    expect(await measure(uniform, counter(16))).toMatchObject({ holds: true });
    const witness = { word: '3', count: 2, rareWord: '9', rareCount: 0 };
    expect(await measure(uniform, counter(16).with(9, 3))).toMatchObject({ holds: false, witness });
  });

  test('is ruled out by a period that the number of words does not divide', () => {
    expect(ofPeriod(uniform, 48, 4)).toBeUndefined();
    expect(ofPeriod(uniform, 24, 4)).toMatchObject({ holds: false, witness: { period: '24', wordBits: 4 } });
  });

  test.each([
    [{}, {}, true],
    [{ compatible: refuted() }, {}, true],
    [{}, SEVERAL_WORDS, true],
    [{ singleCycle: unknown(3) }, {}, undefined],
    [{ singleCycle: refuted(3) }, {}, false],
    [{ singleCycle: refuted(3) }, { bits: 3 }, true],
    [{ singleCycle: refuted(2) }, { bits: 3 }, undefined],
    [{ singleCycle: refuted(3) }, { round: 2n }, undefined],
    [{}, MIXED_OUTPUT, undefined],
    [{ balanced: unknown() }, MIXED_OUTPUT, undefined],
    [{ balanced: holds() }, MIXED_OUTPUT, true],
    [{ balanced: holds(), singleCycle: unknown(3) }, MIXED_OUTPUT, undefined],
    [{ balanced: refuted() }, MIXED_OUTPUT, false],
  ])('is derived only where the premises decide it (%#)', (premises, sequence, answer) => {
    const derived = derive(uniform, premises, sequence);
    expect(derived && [derived.holds, derived.witness, derived.allWidths]).toEqual(
      answer === undefined ? undefined : answer ? [true, undefined, true] : [false, { made: 'up' }, undefined],
    );
  });

  test('of a biased output is refuted as surely as the bias, unless the control can even it out', () => {
    const sampledWith = (evidence) => derive(uniform, { balanced: refuted(0, { evidence }) }, MIXED_OUTPUT).sampled;
    expect([sampledWith('proved'), sampledWith('sampled')]).toEqual([false, true]);
    const machine = machineOf({ kind: 'wreath', control: [0, 1], output: '2*x + c' });
    const withRound = (length) => derive(uniform, { machine, round: { length }, balanced: refuted() }, MIXED_OUTPUT);
    expect([withRound(2n), withRound(3n).holds]).toEqual([undefined, false]);
  });
});

describe('k-distribution', () => {
  test('is promised of a run of state bits alone', () => {
    const requirements = [{}, SEVERAL_WORDS, MIXED_OUTPUT].map((more) => requirementOf(kDistribution, more));
    expect(requirements).toEqual(['promised', 'welcome', 'noted']);
  });

  test('holds when it reaches the word width, and not one bit short', async () => {
    const holding = { holds: true, values: { maxK: 2 }, summary: expect.stringContaining('up to 2 bits') };
    expect(await measure(kDistribution, counter(4), { bits: 2 })).toMatchObject(holding);
    expect((await measure(kDistribution, [0, 1], { bits: 1 })).summary).toBe('0 and 1 occur equally often.');
    // The bits 01 01 01 …: 0 and 1 are even, and 00 never occurs.
    const short = await measure(kDistribution, [2], { bits: 2 });
    expect(short).toMatchObject({ holds: false, values: { maxK: 1 }, witness: { count: 1, expected: 0.5 } });
    expect(short.summary).toContain('only up to 1 of 2 bits');
    expect((await measure(kDistribution, [3], { bits: 2 })).summary).toContain('not equally common');
  });

  test('is ruled out by a number of bits that the number of patterns does not divide', () => {
    expect(ofPeriod(kDistribution, 12, 4)).toBeUndefined();
    expect(ofPeriod(kDistribution, 6, 4)).toMatchObject({ holds: false, witness: { period: '6', wordBits: 4 } });
  });

  test('is proved as a lower bound, up to the first split', () => {
    const proved = { holds: true, values: { atLeast: 4 }, allWidths: true, method: 'Theorem 8.2' };
    expect(derive(kDistribution)).toMatchObject(proved);
    expect(derive(kDistribution, {}, { name: 'output' }).method).toBe('Note 8.3');
    expect(derive(kDistribution, { singleCycle: unknown(3) })).toBeUndefined();
  });
});

describe('Q1', () => {
  test.each([
    [{ round: 4n }, 'promised'],
    [{ round: 5n }, 'welcome'],
    [{ name: 'output', lowestBit: 2, stateBits: 6 }, 'promised'],
    [{ name: 'output', lowestBit: 3, stateBits: 7 }, 'noted'],
    [SEVERAL_WORDS, 'welcome'],
  ])('is promised, and proved, exactly within the bound of Corollary 8.4 (%#)', (sequence, requirement) => {
    expect(requirementOf(knuthQ1, sequence)).toBe(requirement);
    const derived = derive(knuthQ1, { machine: machineOf({ bits: 8 }) }, sequence);
    const proved = { holds: true, values: { failingK: [] }, allWidths: !sequence.round };
    expect(derived).toEqual(requirement === 'promised' ? expect.objectContaining(proved) : undefined);
  });

  test('is not proved beyond the first split', () => {
    expect(derive(knuthQ1, { singleCycle: unknown(3) })).toBeUndefined();
  });

  test('fails on the first pattern that strays too far', async () => {
    expect(await measure(knuthQ1, counter(16))).toMatchObject({ holds: true, values: { failingK: [] } });
    const witness = { pattern: '0', count: 15, expected: 8, periodBits: 16 };
    expect(await measure(knuthQ1, [1, 0, 0, 0])).toMatchObject({
      holds: false,
      witness,
      values: { failingK: [1, 2, 3, 4] },
    });
  });
});

test.each([
  [{}, 'R = n times'],
  [{ round: 3n, lowestBit: 1, bits: 7 }, 'R = (n − 1)·m·2^1 times'],
])('the proof of Q1 counts the patterns of its own sequence (%#)', (sequence, count) => {
  expect(derive(knuthQ1, { machine: machineOf({ bits: 8 }) }, sequence).lines[1]).toContain(count);
});
