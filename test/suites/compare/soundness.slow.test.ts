import { range } from '../../../generators/range';
import { verdictsOn, wronglySwept } from './soundness';

test('sweeping never changes what a circuit computes', () => {
  expect(range(12).filter((seed) => wronglySwept(seed) > 0)).toEqual([]);
});

test('no two designs that differ are proved equal, and most that are equal are', () => {
  const verdicts = range(48).map((seed) => ({ seed, ...verdictsOn(seed) }));
  expect(verdicts.filter(({ isProved, isEqual }) => isProved && !isEqual)).toEqual([]);
  const equal = verdicts.filter(({ isEqual }) => isEqual);
  expect(Math.min(equal.length, verdicts.length - equal.length)).toBeGreaterThan(10);
  expect(equal.filter(({ isProved }) => isProved).length).toBeGreaterThan(equal.length / 3);
});
