// Functions given by their tables of values, drawn uniformly.
import fc from 'fast-check';
import { bitOf } from '../../../generators/words';
import { uniformWord } from './constants';
import { floorLog, type Ring } from './ring';

/** Every compatible function modulo p^width is equally likely: its van der Put coefficients are free. */
export function compatibleTable({ p, modulus }: Ring): fc.Arbitrary<number[]> {
  const coefficients = fc.array(fc.nat(modulus - 1), { minLength: modulus, maxLength: modulus });
  return fc.noBias(coefficients).map((drawn) => {
    const table = drawn.slice(0, p);
    for (let x = p; x < modulus; x++) {
      const place = p ** floorLog(x, p);
      table[x] = (table[x % place] + place * drawn[x]) % modulus;
    }
    return table;
  });
}

/** The numbers γ_j of Theorem 8.6: for each bit j, the 2^j·m bits of the first half of its period. */
export function halfPeriods(bits: number, m: number): fc.Arbitrary<bigint[]> {
  return fc.tuple(...Array.from({ length: bits }, (_, j) => uniformWord(2 ** j * m)));
}

/** One period of the states in which bit j runs through γ_j, then through its negation, and so on. */
export function statesWith(halves: readonly bigint[], m: number): number[] {
  const states = new Array<number>(2 ** halves.length * m).fill(0);
  halves.forEach((gamma, j) => {
    const half = 2 ** j * m;
    for (let i = 0; i < states.length; i++)
      states[i] |= (i < half ? bitOf(gamma, i) : ~(states[i - half] >> j) & 1) << j;
  });
  return states;
}

/** The m clock functions that lead through one period of states. */
export function clockTables(states: readonly number[], m: number): number[][] {
  const tables = Array.from({ length: m }, () => new Array<number>(states.length / m).fill(0));
  states.forEach((state, i) => (tables[i % m][state] = states[(i + 1) % states.length]));
  return tables;
}

/** Every single-cycle T-function modulo 2^bits is equally likely: each arises once for each start state. */
export function singleCycleTable(bits: number): fc.Arbitrary<number[]> {
  return halfPeriods(bits, 1).map((halves) => clockTables(statesWith(halves, 1), 1)[0]);
}

/**
 * A single cycle, or one with a bit j negated on a class modulo 2^level. A level below j does no harm, j splits the
 * cycle, j + 1 makes two inputs collide, and a higher one lets a bit depend on those above it.
 */
export function nearCycleTable(bits: number): fc.Arbitrary<number[]> {
  const flaw = fc.record({ j: fc.nat(bits - 1), rise: fc.integer({ min: -1, max: 2 }), z: fc.nat(2 ** bits - 1) });
  return fc.tuple(singleCycleTable(bits), fc.option(fc.noBias(flaw), { freq: 4 })).map(([table, drawn]) => {
    if (!drawn) return table;
    const period = 2 ** Math.max(0, drawn.j + drawn.rise);
    return table.map((value, x) => ((x - drawn.z) % period === 0 ? value ^ (1 << drawn.j) : value));
  });
}
