// The fractions u/v whose 2-adic expansions are given sequences of bits.
import { type Bits, toBigInt } from '../bits';
import { gcd, reducePair } from '../euclid';

/** In lowest terms, with an odd, positive denominator. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** max(|u|, |v|). */
export function heightOf({ numerator, denominator }: Fraction): bigint {
  const [u, v] = [numerator < 0n ? -numerator : numerator, denominator < 0n ? -denominator : denominator];
  return u > v ? u : v;
}

/**
 * Each value over 2^bits + 1 in lowest terms. One long gcd, of the product, serves them all: whatever a value shares
 * with the denominator, the product does too.
 */
function reduceTogether(values: readonly bigint[], bits: number): Fraction[] {
  const shift = BigInt(bits);
  const modulus = (1n << shift) + 1n;
  const fold = (value: bigint): bigint => (BigInt.asUintN(bits, value) - (value >> shift)) % modulus;
  const proper = values.filter((value) => value % modulus !== 0n);
  const shared = gcd(
    modulus,
    proper.reduce((product, value) => fold(product * value), 1n),
  );
  return values.map((value) => {
    const divisor = proper.includes(value) ? gcd(shared, value) : modulus;
    return { numerator: value / divisor, denominator: modulus / divisor };
  });
}

/**
 * Each value over 2^bits − 1 in lowest terms. For an even size that denominator is the product of the coprime
 * 2^h − 1 and 2^h + 1, and the two partial fractions are reduced apart, by gcds of half the length.
 */
function reduceOverMersenne(values: readonly bigint[], bits: number): Fraction[] {
  if (bits % 2 === 1) {
    const modulus = (1n << BigInt(bits)) - 1n;
    return values.map((value) => {
      const divisor = gcd(modulus, value);
      return { numerator: value / divisor, denominator: modulus / divisor };
    });
  }
  const half = bits / 2;
  const halves = values.map((value) => ({ low: BigInt.asUintN(half, value), high: value >> BigInt(half) }));
  const differences = halves.map(({ low, high }) => low - high);
  const sums = halves.map(({ low, high }) => low + high);
  const overPlus = reduceTogether(differences, half);
  return reduceOverMersenne(sums, half).map((minus, index) => {
    const plus = overPlus[index];
    return {
      numerator: (minus.numerator * plus.denominator - plus.numerator * minus.denominator) >> 1n,
      denominator: minus.denominator * plus.denominator,
    };
  });
}

/** The fraction −S / (2^N − 1) of each period S of N bits, in lowest terms. Periods of one length share their gcds. */
export function periodicFractions(cycles: readonly Bits[]): Fraction[] {
  const fractions = new Map<Bits, Fraction>();
  for (const length of new Set(cycles.map((cycle) => cycle.length))) {
    const group = cycles.filter((cycle) => cycle.length === length);
    const values = group.map((cycle) => -toBigInt(cycle));
    reduceOverMersenne(values, length).forEach((fraction, index) => fractions.set(group[index], fraction));
  }
  return cycles.map((cycle) => fractions.get(cycle) as Fraction);
}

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

/**
 * Rational approximation: a fraction of least height whose expansion starts with these T bits. The pairs with
 * u ≡ v·S modulo 2^T form a lattice. Euclid nearly reduces its basis, and Gauss's reduction finishes.
 */
export function approximatingFraction(bits: Bits): Fraction {
  const { a, a1, b, b1 } = reducePair(1n << BigInt(bits.length), toBigInt(bits), bits.length >>> 1, bits.length + 1);
  let short: Fraction = { numerator: b, denominator: b1 };
  let long = shorten({ numerator: a, denominator: a1 }, short);
  while (heightOf(long) < heightOf(short)) [short, long] = [long, shorten(short, long)];
  const { numerator, denominator } = short.denominator & 1n ? short : long;
  return denominator < 0n ? { numerator: -numerator, denominator: -denominator } : { numerator, denominator };
}
