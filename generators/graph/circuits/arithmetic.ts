// The circuits of arithmetic. Each is as wide as its operands, and gives the result modulo 2 to that width.
import { binomial, inverse, valuation } from '../../words';
import { type BitAlgebra, type BitWord, constantBits, sliced } from './algebra';
import { either, isNonzero, tabulate, varyingIn } from './selection';

/** A binomial of so few varying bits is smaller as a table than as a product. */
const TABULATED_BITS = 12;

export function add<B>(algebra: BitAlgebra<B>, a: BitWord<B>, b: BitWord<B>, carryIn = algebra.zero): BitWord<B> {
  algebra.spend?.(1 + (a.length >> 2));
  let carry = carryIn;
  return a.map((bit, index) => {
    const sum = algebra.xor(algebra.xor(bit, b[index]), carry);
    if (index + 1 < a.length) carry = algebra.majority(bit, b[index], carry);
    return sum;
  });
}

export function subtract<B>(algebra: BitAlgebra<B>, a: BitWord<B>, b: BitWord<B>): BitWord<B> {
  const negated = b.map((bit) => algebra.not(bit));
  return add(algebra, a, negated, algebra.one);
}

/** sum + factor · word · 2^shift. */
export function addMultiple<B>(
  algebra: BitAlgebra<B>,
  sum: BitWord<B>,
  factor: B,
  word: BitWord<B>,
  shift = 0,
): BitWord<B> {
  if (algebra.constantOf(factor) === 0) return sum;
  const multiple = sliced(algebra, word, sum.length, -shift).map((bit) => algebra.and(factor, bit));
  return add(algebra, sum, multiple);
}

export function multiply<B>(algebra: BitAlgebra<B>, a: BitWord<B>, b: BitWord<B>): BitWord<B> {
  const zero = sliced(algebra, [], a.length);
  return b.reduce<BitWord<B>>((sum, bit, shift) => addMultiple(algebra, sum, bit, a, shift), zero);
}

/** Each bit of the inverse is chosen to clear that bit of the product so far. */
export function invert<B>(algebra: BitAlgebra<B>, odd: BitWord<B>): BitWord<B> {
  let product = odd;
  return odd.map((_, shift) => {
    if (shift === 0) return algebra.one;
    const bit = product[shift];
    product = addMultiple(algebra, product, bit, odd, shift);
    return bit;
  });
}

export function raise<B>(algebra: BitAlgebra<B>, base: BitWord<B>, exponent: BitWord<B>): BitWord<B> {
  let [result, square] = [constantBits(algebra, 1n, base.length), base];
  for (const bit of exponent.slice(0, exponent.findLastIndex((other) => algebra.constantOf(other) !== 0) + 1)) {
    result = either(algebra, bit, multiply(algebra, result, square), result);
    square = multiply(algebra, square, square);
  }
  return result;
}

export function isLess<B>(algebra: BitAlgebra<B>, a: BitWord<B>, b: BitWord<B>): B {
  return a.reduce((borrow, bit, index) => algebra.majority(algebra.not(bit), b[index], borrow), algebra.zero);
}

/** Long division. By 0 the quotient is 0, and the remainder is the dividend. */
export function divide<B>(
  algebra: BitAlgebra<B>,
  a: BitWord<B>,
  b: BitWord<B>,
): Record<'quotient' | 'remainder', BitWord<B>> {
  const [divisor, divides] = [[...b, algebra.zero], isNonzero(algebra, b)];
  const quotient: B[] = [];
  let remainder = sliced(algebra, [], a.length);
  for (const bit of a.toReversed()) {
    const doubled = [bit, ...remainder];
    const fits = algebra.not(isLess(algebra, doubled, divisor));
    remainder = either(algebra, fits, subtract(algebra, doubled, divisor), doubled).slice(0, -1);
    quotient.unshift(algebra.and(fits, divides));
  }
  return { quotient, remainder };
}

/** v·(v − 1)···(v − k + 1) / k!, with room in the product for the twos that the division takes away. */
export function binomialBits<B>(algebra: BitAlgebra<B>, v: BitWord<B>, k: number): BitWord<B> {
  if (varyingIn(algebra, v) <= TABULATED_BITS)
    return tabulate(algebra, v, (input) => binomial(input, k, v.length), 8 * k);
  let factorial = 1n;
  for (let j = 2n; j <= k; j++) factorial *= j;
  const twos = valuation(factorial);
  const wide = sliced(algebra, v, v.length + twos);
  let product = wide;
  for (let j = 1n; j < k; j++) {
    product = multiply(algebra, product, subtract(algebra, wide, constantBits(algebra, j, wide.length)));
  }
  return multiply(
    algebra,
    product.slice(twos),
    constantBits(algebra, inverse(factorial >> BigInt(twos), v.length), v.length),
  );
}

export function countOnes<B>(algebra: BitAlgebra<B>, word: BitWord<B>): BitWord<B> {
  if (word.length === 1) return word;
  const [half, width] = [word.length >> 1, 32 - Math.clz32(word.length)];
  const [low, high] = [word.slice(0, half), word.slice(half)].map((part) =>
    sliced(algebra, countOnes(algebra, part), width),
  );
  return sliced(algebra, add(algebra, low, high), word.length);
}
