// The conditions of Theorem 7.3, read off the tables of g_0, ..., g_{m−1} modulo 2^n.
import { fromTo } from '../../../generators/range';
import { isAperiodic, parityOf } from '../arbitraries/controls';
import { clocksOf, type ClockFamily } from '../arbitraries/families';
import { ringOf, type ValueTable } from '../arbitraries/ring';
import { isBijective, isCompatible } from './brute-force';
import { valuesOf } from './residues';

export interface Conditions {
  /** Every g_j is a bijective T-function, and condition 1 holds. */
  readonly aperiodic: boolean;
  /** Conditions 2 and 3, for each k below n. */
  readonly oddLevels: boolean;
}

export function tablesOf(family: ClockFamily): Int32Array[] {
  return clocksOf(family).map((clock) => valuesOf(clock, ringOf(2, family.bits)));
}

/** `summand` is what condition 3 adds up. */
export function conditionsOf(
  tables: readonly ValueTable[],
  bits: number,
  summand = (value: number, z: number): number => value - z,
): Conditions {
  const atZero = tables.map((table) => BigInt(table[0]));
  const level = (k: number): number =>
    tables.reduce((total, table) => fromTo(0, 2 ** k - 1).reduce((more, z) => more + summand(table[z], z), total), 0);
  const permute = tables.every((table) => isCompatible(table, ringOf(2, bits)) && isBijective(table));
  return {
    aperiodic: permute && isAperiodic(atZero),
    oddLevels: parityOf(atZero) === 1 && fromTo(1, bits - 1).every((k) => (level(k) - 2 ** k) % 2 ** (k + 1) === 0),
  };
}

export const allHold = ({ aperiodic, oddLevels }: Conditions): boolean => aperiodic && oddLevels;
