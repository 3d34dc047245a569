// Properties read off a table of values, straight from their definitions. No theorem is used here.
import type { ResidueRing, ValueTable } from '../arbitraries/ring';

/** The table of a compatible function modulo a divisor of its modulus. */
export function reduced(table: ValueTable, modulus: number): Int32Array {
  return new Int32Array(modulus).map((_, x) => table[x] % modulus);
}

/** Whether inputs that agree modulo p^k give values that do, for every k. */
export function isCompatible(table: ValueTable, { p, modulus }: ResidueRing): boolean {
  for (let place = p; place < modulus; place *= p) {
    for (let x = place; x < table.length; x++) if ((table[x] - table[x % place]) % place !== 0) return false;
  }
  return true;
}

/** Whether each of 0, 1, ..., range − 1 occurs equally often. */
export function isBalanced(table: ValueTable, range: number): boolean {
  const counts = new Int32Array(range);
  for (const value of table) counts[value]++;
  return counts.every((count) => count * range === table.length);
}

export function isBijective(table: ValueTable): boolean {
  return isBalanced(table, table.length);
}

export function isSingleCycle(table: ValueTable): boolean {
  let steps = 1;
  for (let x = table[0]; x !== 0 && steps <= table.length; x = table[x]) steps++;
  return steps === table.length;
}

/** A map in several variables, modulo a divisor of its modulus, as one table from packed points to packed values. */
export function packed(parts: readonly ValueTable[], variables: number, modulus: number, to = modulus): Int32Array {
  return new Int32Array(to ** variables).map((_, point) => {
    let index = 0;
    for (let place = 1, rest = point; rest > 0; place *= modulus, rest = Math.floor(rest / to)) {
      index += (rest % to) * place;
    }
    return parts.reduceRight((value, part) => value * to + (part[index] % to), 0);
  });
}
