import { ringOf } from '../../../../suites/fuzz/arbitraries/ring';
import { binary, constant, sum, times, variable, X } from '../../../../suites/fuzz/arbitraries/term';
import { isBalanced, isBijective, isCompatible, isSingleCycle, packed } from '../../../../suites/fuzz/laws/brute-force';
import { mahlerValues, valuesOf } from '../../../../suites/fuzz/laws/residues';
import { derivativesOf, jacobianOf } from '../../../../suites/fuzz/laws/smoothness';

const Y = variable('y');
const square = binary('*', X, X);

test('each property tells tables that have it from tables that nearly do', () => {
  expect(
    [
      [1, 2, 3, 0],
      [1, 0, 3, 2],
      [1, 2, 3, 1],
      [1, 2, 0, 0],
    ].map(isSingleCycle),
  ).toEqual([true, false, false, false]);
  expect(
    [
      [1, 0, 3, 2],
      [1, 0, 3, 3],
    ].map(isBijective),
  ).toEqual([true, false]);
  expect(
    [
      [0, 1, 1, 0],
      [0, 1, 1, 1],
    ].map((table) => isBalanced(table, 2)),
  ).toEqual([true, false]);
  expect(
    [
      [1, 2, 3, 0],
      [0, 2, 1, 3],
    ].map((table) => isCompatible(table, ringOf(2, 2))),
  ).toEqual([true, false]);
});

test('division, powers and digit operators modulo odd and composite numbers', () => {
  const at = (op, a, b, ring) => valuesOf(binary(op, constant(a), constant(b)), ring)[0];
  expect((at('/', 2, 4, ringOf(5, 3)) * 21) % 125).toBe(2);
  expect((at('/', 5, 7, { p: 6, modulus: 72 }) * 43) % 72).toBe(5);
  expect(at('**', 1, 5, ringOf(3, 4))).toBe(4 ** 5 % 81);
  expect(['&', '|', '^'].map((op) => at(op, 5, 7, ringOf(3, 2)))).toEqual([4, 8, 0]);
  expect(at('+', -30, 1, ringOf(3, 2))).toBe(7);
});

test('Mahler series', () => {
  expect([...mahlerValues([3, 0, 1], 8)]).toEqual([3, 3, 4, 6, 1, 5, 2, 0]);
});

test('a map of two words is reduced in both', () => {
  const swap = [Y, X].map((term) => valuesOf(term, ringOf(2, 3), ['x', 'y']));
  expect([...packed(swap, 2, 8, 2)]).toEqual([0, 2, 1, 3]);
});

test('the derivative and its threshold', () => {
  const ring = ringOf(2, 9);
  const { threshold, partials } = derivativesOf(valuesOf(sum(X, binary('|', square, constant(5))), ring), ring, 2);
  expect([threshold, ...partials[0].subarray(0, 4)]).toEqual([2, 1, 3, 1, 3]);
  expect(derivativesOf(valuesOf(binary('|', X, constant(17)), ring), ring, 1).threshold).toBe(5);
});

test('the rank of the Jacobi matrix', () => {
  const ring = ringOf(3, 3);
  const fullRank = (map) =>
    jacobianOf(
      map.map((term) => valuesOf(term, ring, ['x', 'y'])),
      ring,
      2,
    ).fullRank;
  expect(fullRank([X, sum(Y, square)])).toBe(true);
  expect(fullRank([sum(X, times(2, Y)), sum(times(2, X), Y)])).toBe(false);
  expect(fullRank([binary('*', X, Y)])).toBe(false);
});
