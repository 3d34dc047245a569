// A column is bit k of every word. Given the columns below, a T-function maps it by a table of 2^words entries.
import type { Bindings } from '../../../generators/graph/evaluate';
import { bitOf, mask } from '../../../generators/words';

export type ColumnTable = readonly number[];

/** Beyond this, tables of a column are too long to write out. */
export const MAX_TABLE_WORDS = 10;

export function allColumns(words: number): number[] {
  return Array.from({ length: 2 ** words }, (_, column) => column);
}

/** The point with `column` at `level`, and zeros above. */
export function withColumn(point: Bindings, words: readonly string[], level: number, column: number): Bindings {
  const changed = { ...point };
  words.forEach((name, index) => {
    changed[name] = ((point[name] ?? 0n) & mask(level)) | (BigInt((column >> index) & 1) << BigInt(level));
  });
  return changed;
}

export function columnOf(values: readonly bigint[], level: number): number {
  return values.reduce((column, value, index) => column | (bitOf(value, level) << index), 0);
}

export function isPermutation(table: ColumnTable): boolean {
  return new Set(table).size === table.length;
}

function isTransitive(tables: readonly ColumnTable[]): boolean {
  const orbit = new Set([0]);
  for (const point of orbit) for (const table of tables) orbit.add(table[point]);
  return orbit.size === tables[0].length;
}

/** Each point's partner in a division into pairs that all tables respect and that pairs 0 with `first`. */
function pairing(tables: readonly ColumnTable[], first: number): number[] | undefined {
  const partner = tables[0].map(() => -1);
  const pairs = [[0, first]];
  for (const [left, right] of pairs) {
    if (partner[left] === right) continue;
    if (partner[left] >= 0 || partner[right] >= 0) return undefined;
    [partner[left], partner[right]] = [right, left];
    for (const table of tables) pairs.push([table[left], table[right]]);
  }
  return partner;
}

function towerParities(tables: readonly ColumnTable[]): number[] | undefined {
  const size = tables[0].length;
  if (size === 1) return tables.map(() => 0);
  for (let first = 1; first < size; first++) {
    const partner = pairing(tables, first);
    if (!partner) continue;
    const lower = [...partner.keys()].filter((point) => point < partner[point]);
    const pairOf: number[] = [];
    lower.forEach((point, pair) => (pairOf[point] = pairOf[partner[point]] = pair));
    const swaps = (table: ColumnTable): number => lower.filter((point) => table[point] > partner[table[point]]).length;
    return towerParities(tables.map((table) => lower.map((point) => pairOf[table[point]])))?.map(
      (parities, index) => (parities << 1) | (swaps(tables[index]) & 1),
    );
  }
  return undefined;
}

/**
 * A word of parities for each permutation, such that any product of them is a single cycle exactly when its
 * factors' words add up to all ones. Such words exist when the permutations generate a 2-group: it then respects
 * pairs, pairs of pairs and so on, and acts as T-functions do. Otherwise the order of the factors matters.
 */
export function cycleParities(permutations: readonly ColumnTable[]): number[] | undefined {
  return isTransitive(permutations) ? towerParities(permutations) : permutations.map(() => 0);
}
