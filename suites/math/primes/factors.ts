// Splits numbers into probable primes, within a budget. certificate.ts proves them.
import { gcd } from '../euclid';
import { magnitude, powerModulo } from './modular';

export interface Factors {
  /** Distinct. */
  readonly primes: readonly bigint[];
  /** What is left once the budget is spent. */
  readonly composites: readonly bigint[];
}

/** No composite below this passes the strong test to all of `BASES` (Sorenson and Webster). */
export const STRONG_TEST_LIMIT = 3_317_044_064_679_887_385_961_981n;
const BASES = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n, 41n];
const TRIAL_LIMIT = 1 << 16;
const RHO_STEPS = 1 << 17;
const RHO_BATCH = 64;

/** The distinct primes of a positive number, by trial division. */
export function primesOf(value: number): number[] {
  const primes: number[] = [];
  let rest = value;
  for (let prime = 2; prime * prime <= rest; prime++) {
    if (rest % prime === 0) primes.push(prime);
    while (rest % prime === 0) rest /= prime;
  }
  return rest > 1 ? [...primes, rest] : primes;
}

let smallPrimes: bigint[] | undefined;

function sieve(): bigint[] {
  const struck = new Uint8Array(TRIAL_LIMIT);
  const primes: bigint[] = [];
  for (let value = 2; value < TRIAL_LIMIT; value++) {
    if (struck[value]) continue;
    primes.push(BigInt(value));
    for (let multiple = value * value; multiple < TRIAL_LIMIT; multiple += value) struck[multiple] = 1;
  }
  return primes;
}

function passesStrongTest(value: bigint, base: bigint): boolean {
  let odd = value - 1n;
  while (odd % 2n === 0n) odd /= 2n;
  let power = powerModulo(base, odd, value);
  if (power === 1n) return true;
  for (; odd < value - 1n; odd *= 2n, power = (power * power) % value) if (power === value - 1n) return true;
  return false;
}

/** False is certain, and so is true below `STRONG_TEST_LIMIT`. */
export function isProbablePrime(value: bigint): boolean {
  if (value < 2n || BASES.some((base) => value % base === 0n)) return BASES.includes(value);
  return BASES.slice(0, value < STRONG_TEST_LIMIT ? undefined : 3).every((base) => passesStrongTest(value, base));
}

/** Pollard's rho with Brent's cycle search. */
function properDivisor(composite: bigint, steps: number): bigint | undefined {
  for (let increment = 1n; increment < 8n; increment++) {
    let [saved, value, product, divisor] = [2n, 2n, 1n, 1n];
    for (let step = 1; divisor === 1n; step++) {
      if (step > steps) return undefined;
      value = (value * value + increment) % composite;
      product = (product * (value - saved)) % composite;
      if ((step & (step - 1)) === 0) saved = value;
      // Only a batch that met every factor at once needs a second try, with a gcd at each step.
      if (increment > 1n || step % RHO_BATCH === 0) divisor = gcd(composite, magnitude(product));
    }
    if (divisor !== composite) return divisor;
  }
  return undefined;
}

export function ascending(values: Iterable<bigint>): bigint[] {
  return [...new Set(values)].sort((left, right) => (left < right ? -1 : 1));
}

/** `hints` are tried as divisors. They only save time, and need not be right. Without `search` that is all. */
export function factorsOf(value: bigint, hints: readonly bigint[] = [], search = true): Factors {
  let rest = value;
  const [primes, pending, composites]: bigint[][] = [[], [], []];
  const divideOut = (divisor: bigint, found: bigint[]): void => {
    if (rest % divisor === 0n) found.push(divisor);
    while (rest % divisor === 0n) rest /= divisor;
  };
  for (const prime of (smallPrimes ??= sieve())) {
    if (prime * prime > rest) return { primes: rest > 1n ? [...primes, rest] : primes, composites };
    divideOut(prime, primes);
  }
  for (const hint of hints) divideOut(hint, pending);
  if (rest > 1n) pending.push(rest);
  for (const part of pending) {
    if (isProbablePrime(part)) {
      primes.push(part);
      continue;
    }
    // A step takes longer on a larger number.
    const divisor = search && properDivisor(part, RHO_STEPS / Math.ceil(part.toString(16).length / 32) ** 2);
    if (divisor) pending.push(divisor, part / divisor);
    else composites.push(part);
  }
  return { primes: ascending(primes), composites };
}
