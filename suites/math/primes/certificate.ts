// Proves numbers prime from the factors of N − 1 or N + 1, by the theorems of Brillhart, Lehmer and Selfridge.
import { gcd } from '../euclid';
import { ascending, type Factors, factorsOf, isProbablePrime, STRONG_TEST_LIMIT } from './factors';
import { inverseModulo, isSquare, jacobi, powerModulo, productOf, residue } from './modular';

/** Why a number is prime. One below `STRONG_TEST_LIMIT` needs no `factors`. */
export interface Certificate {
  readonly prime: bigint;
  /** Whether they are those of N − 1 or N + 1. */
  readonly side?: -1 | 1;
  /** Proved primes, each with the base or the Lucas parameter that shows it to divide a group's order. */
  readonly factors: readonly { readonly of: Certificate; readonly witness: bigint }[];
}

const MAX_WITNESS = 200n;
const CACHE_SIZE = 4096;
const cache = new Map<bigint, Certificate>();

/** V_index of V_0 = 2, V_1 = trace, V_(k+1) = trace·V_k − V_(k−1): the trace of α^index, where α has the norm 1. */
function lucas(trace: bigint, index: bigint, modulus: bigint): bigint {
  let [low, high] = [2n, trace];
  for (const digit of index.toString(2)) {
    const between = residue(low * high - trace, modulus);
    [low, high] =
      digit === '1' ? [between, residue(high * high - 2n, modulus)] : [residue(low * low - 2n, modulus), between];
  }
  return low;
}

/** Pocklington: then every prime of N is 1 modulo the power of `factor` in N − 1. */
function isBase(value: bigint, factor: bigint, base: bigint): boolean {
  const power = powerModulo(base, (value - 1n) / factor, value);
  return power > 1n && powerModulo(power, factor, value) === 1n && gcd(power - 1n, value) === 1n;
}

/** α = (k + √D)/(k − √D). One D serves all factors, so that each prime of N has the same sign for them all. */
function isLucasParameter(value: bigint, factor: bigint, k: bigint, discriminant: bigint): boolean {
  const norm = residue(k * k - discriminant, value);
  if (gcd(norm, value) !== 1n) return false;
  const trace = residue(2n * (k * k + discriminant) * inverseModulo(norm, value), value);
  const partial = lucas(trace, (value + 1n) / factor, value);
  // V_j − 2 is −(α^j − 1)·(α^−j − 1), which a prime of N divides exactly when α^j is 1 modulo that prime.
  return gcd(residue(partial - 2n, value), value) === 1n && lucas(partial, factor, value) === 2n;
}

function firstWitness(works: (witness: bigint) => boolean): bigint | undefined {
  for (let witness = 2n; witness < MAX_WITNESS; witness++) if (works(witness)) return witness;
  return undefined;
}

/** Whether N is prime if all its primes are −side, or for N + 1 also 1, modulo `part`. */
function suffices(value: bigint, side: -1 | 1, part: bigint): boolean {
  if ((part - BigInt(side)) ** 2n > value) return true;
  if (side === 1 || part ** 3n < value) return false;
  // N could only be (a·part + 1)·(b·part + 1), and its digits in the base `part` would be a·b, a + b and 1.
  const digits = (value - 1n) / part;
  return !isSquare((digits % part) ** 2n - 4n * (digits / part));
}

function fromNeighbour(
  value: bigint,
  side: -1 | 1,
  hints: readonly bigint[],
  search: boolean,
): Certificate | undefined {
  const neighbour = value + BigInt(side);
  const powerIn = (prime: bigint): bigint => {
    let power = prime;
    while ((neighbour / power) % prime === 0n) power *= prime;
    return power;
  };
  const { primes } = factorsOf(neighbour, hints, search);
  if (!suffices(value, side, productOf(primes.map(powerIn)))) return undefined;
  const discriminant = discriminantOf(value);
  const factors: Certificate['factors'][number][] = [];
  let part = 1n;
  for (const prime of primes) {
    const of = certify(prime, hints);
    const works = (witness: bigint): boolean =>
      side < 0
        ? isBase(value, prime, witness)
        : !!discriminant && isLucasParameter(value, prime, witness, discriminant);
    const witness = of && firstWitness(works);
    if (!of || !witness) continue;
    factors.push({ of, witness });
    part *= powerIn(prime);
    if (suffices(value, side, part)) return { prime: value, side, factors };
  }
  return undefined;
}

/** The least D that is no square modulo N. */
export function discriminantOf(value: bigint): bigint | undefined {
  return firstWitness((candidate) => jacobi(candidate, value) === -1);
}

/** Undefined for a composite, and for a prime with no neighbour that can be factored far enough. */
export function certify(value: bigint, hints: readonly bigint[] = []): Certificate | undefined {
  if (cache.has(value)) return cache.get(value);
  if (!isProbablePrime(value)) return undefined;
  let certificate: Certificate | undefined = value < STRONG_TEST_LIMIT ? { prime: value, factors: [] } : undefined;
  for (const search of [false, true]) {
    certificate ??= fromNeighbour(value, -1, hints, search) ?? fromNeighbour(value, 1, hints, search);
  }
  if (cache.size >= CACHE_SIZE) cache.clear();
  // Other hints may yet succeed.
  if (certificate) cache.set(value, certificate);
  return certificate;
}

/** The same factors, with each prime that cannot be proved moved to the composites. */
export function provedFactors({ primes, composites }: Factors, hints: readonly bigint[] = []): Factors {
  const unproved = primes.filter((prime) => !certify(prime, hints));
  return {
    primes: ascending(primes.filter((prime) => !unproved.includes(prime))),
    composites: [...composites, ...unproved],
  };
}
