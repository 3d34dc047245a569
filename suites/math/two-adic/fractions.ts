// The fractions u/v whose 2-adic expansions are given periodic sequences of bits.
import { type Bits, toBigInt } from '../bits';
import { gcd } from '../euclid';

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
