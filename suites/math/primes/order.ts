import { gcd } from '../euclid';
import { provedFactors } from './certificate';
import { ascending, type Factors, factorsOf } from './factors';
import { lcmOf } from './modular';

/** A number with its factors, as far as they are proved. */
export interface Factored extends Factors {
  readonly value: bigint;
}

/** A number of steps after which something comes back. */
export interface ReturnTime {
  readonly period: bigint;
  /** The distinct primes that are known to divide the period. */
  readonly primes: readonly bigint[];
  /** False if a divisor of `period` could not be factored, so that the shortest period may be a part of it. */
  readonly shortest: boolean;
}

export function factored(value: bigint): Factored {
  return { value, ...provedFactors(factorsOf(value)) };
}

export function commonMultiple(numbers: readonly Factored[]): Factored {
  return {
    value: lcmOf(numbers.map(({ value }) => value)),
    primes: ascending(numbers.flatMap(({ primes }) => primes)),
    composites: ascending(numbers.flatMap(({ composites }) => composites)),
  };
}

/** The least divisor of `multiple` after which `returns` is true, as it must be after `multiple`. */
export function orderDividing(multiple: Factored, returns: (steps: bigint) => boolean): ReturnTime {
  const { primes, composites } = multiple;
  let period = multiple.value;
  for (const factor of [...primes, ...composites]) {
    // A high power of a prime goes in halves.
    let times = 0n;
    while (period % factor ** (times + 1n) === 0n) times++;
    for (let stride = 1n, grows = true; times > 0n && stride > 0n;) {
      const goes = stride <= times && returns(period / factor ** stride);
      if (goes) [period, times] = [period / factor ** stride, times - stride];
      grows &&= goes;
      stride = grows ? 2n * stride : stride / 2n;
    }
  }
  return {
    period,
    primes: primes.filter((prime) => period % prime === 0n),
    shortest: composites.every((composite) => gcd(period, composite) === 1n),
  };
}

/** The part of a period that its known primes make up, which divides the shortest period. */
export function provedDivisor({ period, primes }: Pick<ReturnTime, 'period' | 'primes'>): bigint {
  let rest = period;
  for (const prime of primes) while (rest % prime === 0n) rest /= prime;
  return period / rest;
}

/** A multiple of the order of every unit modulo `modulus`, if that can be factored. */
export function unitsExponent(modulus: bigint): Factored | undefined {
  const { primes, composites } = factored(modulus);
  if (composites.length > 0) return undefined;
  const repeated = primes.reduce((rest, prime) => rest / prime, modulus);
  const below = commonMultiple(primes.map((prime) => factored(prime - 1n)));
  return { ...below, value: below.value * repeated, primes: ascending([...below.primes, ...primes]) };
}
