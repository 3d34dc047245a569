// In place of a large circuit, an algebra that need not be exact is told only which bits each bit can depend on.
import { bitLength, bitOf } from '../../words';
import { type BitWord, constantBits, type RoughAlgebra, wordOf } from './algebra';

/** A word whose low `used` bits are any function of the inputs, and whose others are 0. */
export function anything<B>(algebra: RoughAlgebra<B>, inputs: BitWord<B>, width: number, used = width): BitWord<B> {
  return wordOf(width, (index) => (index < used ? algebra.anyFunctionOf(inputs) : algebra.zero));
}

/** A count of bits of the word. */
export function anyCount<B>(algebra: RoughAlgebra<B>, word: BitWord<B>): BitWord<B> {
  return anything(algebra, word, word.length, bitLength(BigInt(word.length)));
}

/** Each bit is any function of the bits of the words at its place and below. */
export function prefixes<B>(algebra: RoughAlgebra<B>, ...words: BitWord<B>[]): BitWord<B> {
  let below = algebra.zero;
  return words[0].map((_, index) => (below = algebra.anyFunctionOf([below, ...words.map((word) => word[index])])));
}

/** Past the zeros that both factors end in, bit k is a_k·b_0 ⊕ a_0·b_k ⊕ a function of lower bits. */
export function product<B>(algebra: RoughAlgebra<B>, left: BitWord<B>, right: BitWord<B>): BitWord<B> {
  const isZero = (bit: B): boolean => algebra.constantOf(bit) === 0;
  const [a, b] = [left, right].map((word) => word.slice(word.findIndex((bit) => !isZero(bit))));
  const isSingle = (word: BitWord<B>): boolean => word.every((bit, k) => k === 0 || isZero(bit));
  const zeros = 2 * left.length - a.length - b.length;
  const below = isSingle(a) || isSingle(b) ? undefined : [prefixes(algebra, a), prefixes(algebra, b)];
  return left.map((_, place) => {
    const k = place - zeros;
    if (k <= 0) return k < 0 ? algebra.zero : algebra.and(a[0], b[0]);
    const edges = algebra.xor(algebra.and(a[k], b[0]), algebra.and(a[0], b[k]));
    return below && k > 1 ? algebra.xor(edges, algebra.anyFunctionOf([below[0][k - 1], below[1][k - 1]])) : edges;
  });
}

/** binom(v, k) modulo 2^j has the period 2^(j + ⌊log2 k⌋). */
export function binomialOf<B>(algebra: RoughAlgebra<B>, v: BitWord<B>, k: number): BitWord<B> {
  return prefixes(algebra, v).map((_, j, all) => all[Math.min(j + bitLength(BigInt(k)) - 1, all.length - 1)]);
}

/** The entry of a table that is affine in those bits of the index that vary, as a CRC's is. */
export function affineEntry<B>(
  algebra: RoughAlgebra<B>,
  { table, bits }: { readonly table: readonly bigint[]; readonly bits: number },
  index: BitWord<B>,
): BitWord<B> | undefined {
  const varying = index.flatMap((bit, k) => (algebra.constantOf(bit) === undefined ? [k] : []));
  if (2 ** varying.length > table.length) return undefined;
  const base = index.reduce((sum, bit, k) => sum + (algebra.constantOf(bit) ? 2 ** k : 0), 0);
  const entry = (at: number): bigint => table[at] ?? 0n;
  let [known, word] = [[base], constantBits(algebra, entry(base), bits)];
  for (const k of varying) {
    const change = entry(base) ^ entry(base + 2 ** k);
    if (known.some((at) => (entry(at) ^ entry(at + 2 ** k)) !== change)) return undefined;
    known = [...known, ...known.map((at) => at + 2 ** k)];
    word = word.map((bit, place) => (bitOf(change, place) ? algebra.xor(bit, index[k]) : bit));
  }
  return word;
}
