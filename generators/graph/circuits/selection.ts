// The circuits that move bits or choose between them.
import { type BitAlgebra, type BitWord, constantBits, sliced } from './algebra';

export function either<B>(algebra: BitAlgebra<B>, flag: B, yes: BitWord<B>, no: BitWord<B>): BitWord<B> {
  return no.map((bit, index) => algebra.ite(flag, yes[index], bit));
}

export function isNonzero<B>(algebra: BitAlgebra<B>, word: BitWord<B>): B {
  return word.reduceRight((any, bit) => algebra.or(bit, any), algebra.zero);
}

export function differ<B>(algebra: BitAlgebra<B>, a: BitWord<B>, b: BitWord<B>): B {
  const changes = a.map((bit, index) => algebra.xor(bit, b[index]));
  return isNonzero(algebra, changes);
}

export function rotated<B>(word: BitWord<B>, count: number): BitWord<B> {
  return [...word.slice(word.length - count), ...word.slice(0, word.length - count)];
}

/** A barrel shifter: each bit of the count selects a move by a power of 2. */
export function barrel<B>(
  algebra: BitAlgebra<B>,
  word: BitWord<B>,
  count: BitWord<B>,
  move: (word: BitWord<B>, distance: bigint) => BitWord<B>,
): BitWord<B> {
  const step = (moved: BitWord<B>, flag: B, at: number): BitWord<B> =>
    algebra.constantOf(flag) === 0 ? moved : either(algebra, flag, move(moved, 1n << BigInt(at)), moved);
  return count.reduce(step, word);
}

/** The number of zeros below the lowest 1. */
export function lowestOne<B>(algebra: BitAlgebra<B>, word: BitWord<B>): BitWord<B> {
  const place = (index: number): BitWord<B> => constantBits(algebra, BigInt(index), word.length);
  return word.reduceRight<BitWord<B>>(
    (above, bit, index) => either(algebra, bit, place(index), above),
    place(word.length),
  );
}

export function varyingIn<B>(algebra: BitAlgebra<B>, word: BitWord<B>): number {
  return word.filter((bit) => algebra.constantOf(bit) === undefined).length;
}

/** Any function of a word, case by case: for words of which few bits vary. One value costs `cost`. */
export function tabulate<B>(
  algebra: BitAlgebra<B>,
  word: BitWord<B>,
  value: (input: bigint) => bigint,
  cost: number,
  width = word.length,
): BitWord<B> {
  algebra.spend?.(2 ** varyingIn(algebra, word) * (cost + width));
  const from = (index: number, input: bigint): BitWord<B> => {
    if (index === word.length) return constantBits(algebra, value(input), width);
    const given = (bit: number): BitWord<B> => from(index + 1, input | (BigInt(bit) << BigInt(index)));
    const fixed = algebra.constantOf(word[index]);
    if (fixed !== undefined) return given(fixed);
    const [low, high] = [given(0), given(1)];
    return either(algebra, word[index], high, low);
  };
  return from(0, 0n);
}

/** An entry of a table, and 0 past its end. */
export function entryOf<B>(
  algebra: BitAlgebra<B>,
  table: readonly bigint[],
  index: BitWord<B>,
  width: number,
): BitWord<B> {
  const used = 32 - Math.clz32(table.length - 1);
  const entry = tabulate(algebra, index.slice(0, used), (at) => table[Number(at)] ?? 0n, 1, width);
  return either(algebra, isNonzero(algebra, index.slice(used)), sliced(algebra, [], width), entry);
}
