import fc from 'fast-check';
import { resolveDesign } from '../../../../generators/design/resolve';
import { referenceMachine, startOf } from '../../../../generators/machine';
import { abcDesign, controlSequence, singleCycleDesign, wreathDesign } from '../../../../harness/arbitraries';
import { isAperiodic, parityOf, withParity } from '../../../../suites/fuzz/arbitraries/controls';

/** The steps until the state and the clock both return, and the number of steps in a round. */
function walk(spec) {
  const { machine } = resolveDesign(spec);
  const { next } = referenceMachine(machine);
  const start = startOf(machine);
  let round;
  for (let steps = 1, position = next(start); steps < 5000; steps++, position = next(position)) {
    if (position.clock !== start.clock) continue;
    round ??= steps;
    if (position.state === start.state) return { steps, round };
  }
  return { round };
}

describe.each([
  ['singleCycleDesign', singleCycleDesign],
  ['wreathDesign', wreathDesign],
  ['abcDesign', abcDesign],
])('%s', (_, designs: (options) => fc.Arbitrary<unknown>) => {
  test('has the full period', () => {
    for (const spec of fc.sample(designs({ bits: 4 }), { numRuns: 60, seed: 1 })) {
      const { steps, round } = walk(spec);
      expect(steps).toBe(16 * round);
    }
  });

  test.each([2, 64, 256])('is a valid design file at %i bits', (bits) => {
    for (const spec of fc.sample(designs({ bits }), { numRuns: 15, seed: 2 })) {
      expect(resolveDesign(JSON.parse(JSON.stringify(spec))).machine.bits).toBe(bits);
    }
  });
});

test('abcDesign takes the LFSR that it is given', () => {
  const [spec] = fc.sample(abcDesign({ bits: 32, polynomial: [127, 63, 0] }), { numRuns: 1, seed: 1 });
  expect(resolveDesign(spec).machine.control).toMatchObject({ kind: 'lfsr', degree: 127 });
});

test('every pattern of low bits is mended to the parity asked for, with no shorter period', () => {
  expect(isAperiodic([1n, 0n, 3n, 2n])).toBe(false);
  for (let m = 1; m <= 12; m++) {
    for (let pattern = 0; pattern < 2 ** m; pattern++) {
      const words = Array.from({ length: m }, (_, j) => BigInt((pattern >> j) & 1));
      for (const parity of m % 2 === 1 && m > 1 ? [0, 1] : [1]) {
        const mended = withParity(words, parity);
        if (parityOf(mended) !== parity || !isAperiodic(mended)) throw new Error(`${words} became ${mended}`);
      }
    }
  }
});

test('a control sequence shrinks to the shortest and smallest that fails', () => {
  const short = fc.property(controlSequence({ bits: 32, maxLength: 20 }), (control) => control.length < 3);
  expect(fc.check(short, { seed: 1 }).counterexample).toEqual([[1n, 0n, 0n]]);
});
