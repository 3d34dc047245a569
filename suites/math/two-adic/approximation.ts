// Rational approximation: a fraction of least height whose expansion starts with given bits. For the number S of T bits,
// the pairs with u ≡ v·S modulo 2^T form a lattice. Euclid nearly reduces its basis, and Gauss's reduction finishes.
// The basis for a part of the bits is half of the work on twice as many, so a sequence that grows is not begun again.
import { bitLength, inverse } from '../../../generators/words';
import { type Bits, toBigInt } from '../bits';
import { reducePair } from '../euclid';
import { type Fraction, heightOf } from './fractions';

/** Two pairs u/v, not in lowest terms. */
type LatticeBasis = readonly [short: Fraction, long: Fraction];

export interface Approximation {
  readonly fraction: Fraction;
  readonly value: bigint;
  readonly length: number;
  readonly basis: LatticeBasis;
}

/** An earlier basis is of use only if its two pairs differ by no more bits than these. */
const MOST_SKEW = 64;

/** The lowest of the vectors `long` − k·`short`. The best real k makes the two coordinates equal or opposite. */
function shorten(long: Fraction, short: Fraction): Fraction {
  let best = long;
  for (const sign of [1n, -1n]) {
    const divisor = short.numerator + sign * short.denominator;
    if (divisor === 0n) continue;
    const near = (long.numerator + sign * long.denominator) / divisor;
    for (const k of [near - 1n, near, near + 1n]) {
      const candidate = {
        numerator: long.numerator - k * short.numerator,
        denominator: long.denominator - k * short.denominator,
      };
      if (heightOf(candidate) < heightOf(best)) best = candidate;
    }
  }
  return best;
}

function freshBasis(value: bigint, length: number): LatticeBasis {
  const { a, a1, b, b1 } = reducePair(1n << BigInt(length), value, length >>> 1, length + 1);
  return [
    { numerator: b, denominator: b1 },
    { numerator: a, denominator: a1 },
  ];
}

/** The new bits are above the earlier ones. Each pair misses them by some amount, and those amounts must cancel. */
function withHigherBits({ basis, length: known }: Approximation, value: bigint, length: number): LatticeBasis {
  const added = length - known;
  const missOf = ({ numerator, denominator }: Fraction): bigint =>
    BigInt.asUintN(added, (numerator - denominator * value) >> BigInt(known));
  const misses = basis.map(missOf);
  const odd = misses[0] & 1n ? 0 : 1;
  const ratio = BigInt.asUintN(added, -misses[1 - odd] * inverse(misses[odd], added));
  const combined = ({ numerator: times, denominator: otherTimes }: Fraction): Fraction => ({
    numerator: times * basis[odd].numerator + otherTimes * basis[1 - odd].numerator,
    denominator: times * basis[odd].denominator + otherTimes * basis[1 - odd].denominator,
  });
  const [short, long] = freshBasis(ratio, added);
  return [combined(short), combined(long)];
}

/** The new bits are under the earlier ones. Euclid works from the top, and so only goes on. */
function withLowerBits({ basis, length: known }: Approximation, value: bigint, length: number): LatticeBasis {
  const added = length - known;
  const low = BigInt.asUintN(added, value);
  const [larger, smaller] = basis
    .map(({ numerator, denominator }) => {
      const longer = (numerator << BigInt(added)) + denominator * low;
      return longer < 0n ? { numerator: -longer, denominator: -denominator } : { numerator: longer, denominator };
    })
    .sort((left, right) => (left.numerator > right.numerator ? -1 : 1));
  const size = bitLength(larger.numerator);
  const { a, a0, a1, b, b0, b1 } = reducePair(larger.numerator, smaller.numerator, length >>> 1, size);
  return [
    { numerator: b, denominator: b0 * larger.denominator + b1 * smaller.denominator },
    { numerator: a, denominator: a0 * larger.denominator + a1 * smaller.denominator },
  ];
}

function roughBasis(value: bigint, length: number, earlier?: Approximation): LatticeBasis {
  const isBalanced = earlier && heightOf(earlier.basis[1]) >> BigInt(MOST_SKEW) < heightOf(earlier.basis[0]);
  if (!earlier || !isBalanced || earlier.length + 4 * MOST_SKEW > length) return freshBasis(value, length);
  if (BigInt.asUintN(earlier.length, value) === earlier.value) return withHigherBits(earlier, value, length);
  const isAtTop = value >> BigInt(length - earlier.length) === earlier.value;
  return isAtTop ? withLowerBits(earlier, value, length) : freshBasis(value, length);
}

/** `earlier` saves time if its bits are the first or the last of these. It does not change the height. */
export function approximate(bits: Bits, earlier?: Approximation): Approximation {
  const value = toBigInt(bits);
  let [short, long] = roughBasis(value, bits.length, earlier);
  for (long = shorten(long, short); heightOf(long) < heightOf(short);) [short, long] = [long, shorten(short, long)];
  const { numerator, denominator } = short.denominator & 1n ? short : long;
  const fraction = denominator < 0n ? { numerator: -numerator, denominator: -denominator } : { numerator, denominator };
  return { fraction, value, length: bits.length, basis: [short, long] };
}

export function approximatingFraction(bits: Bits): Fraction {
  return approximate(bits).fraction;
}
