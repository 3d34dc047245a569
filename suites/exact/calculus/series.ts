// The first coefficients of a function's Mahler and van der Put series, modulo 2^n.
import { type ClockMap, requireOneWord, requireWithin } from './clock-map';

const MAX_COUNT = 4096;

/** There are no more coefficients than words. */
function firstValues(map: ClockMap, count: number): bigint[] {
  requireOneWord(map, 'a series');
  requireWithin('count', count, MAX_COUNT);
  return Array.from({ length: Math.min(count, 2 ** map.bits) }, (_, x) => map.apply([BigInt(x)])[0]);
}

/** The a_i of f(x) = Σ a_i·binom(x, i): the i-th differences of f at 0. */
export function mahlerSeries(map: ClockMap, count: number): bigint[] {
  const values = firstValues(map, count);
  for (let order = 1; order < values.length; order++) {
    for (let x = values.length - 1; x >= order; x--) values[x] = BigInt.asUintN(map.bits, values[x] - values[x - 1]);
  }
  return values;
}

/** B_m = f(m) − f(m without its top bit), and B_m = f(m) for m < 2. */
export function vanDerPutSeries(map: ClockMap, count: number): bigint[] {
  return firstValues(map, count).map((value, m, values) =>
    m < 2 ? value : BigInt.asUintN(map.bits, value - values[m - 2 ** (31 - Math.clz32(m))]),
  );
}
