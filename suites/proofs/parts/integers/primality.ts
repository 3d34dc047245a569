// The certificates of primes and orders, in sentences and as computations that others can repeat.
import type { Computation } from '../../../core/finding';
import { type Certificate, certify, discriminantOf } from '../../../math/primes/certificate';
import type { ReturnTime } from '../../../math/primes/order';
import { CERTIFICATE_HINTS } from '../../lfsr/certificate-hints';

/** Anyone checks a prime below this by trial division. */
const PLAIN_LIMIT = 1n << 32n;

function linesOf({ prime, side, factors }: Certificate): string[] {
  if (!side) return [];
  const pairs = factors.map(({ of, witness }) => `(${of.prime}, ${witness})`).join(', ');
  const test =
    side < 0
      ? `by Pocklington's test on N − 1, with the pairs (prime factor, base)`
      : `by Lucas's test on N + 1, for α = (k + √${discriminantOf(prime)})/(k − √${discriminantOf(prime)}), with the pairs (prime factor, k)`;
  return [`N = ${prime} is prime ${test} ${pairs}.`, ...factors.flatMap(({ of }) => linesOf(of))];
}

/** For primes that have been proved. */
export function primalityLines(primes: readonly bigint[]): string[] {
  if (primes.every((prime) => prime < PLAIN_LIMIT)) return [];
  const lines = new Set(primes.flatMap((prime) => linesOf(certify(prime, CERTIFICATE_HINTS) as Certificate)));
  return [
    ...lines,
    `The ${lines.size > 0 ? 'other ' : ''}primes are below 3.3·10^24, where the strong test to the bases 2 to 41 is a proof.`,
  ];
}

export function primeComputation(prime: bigint): Computation {
  return { kind: 'prime', value: String(prime) };
}

/** For an order that is known exactly. */
export function orderComputation(base: bigint, modulus: bigint, { period, primes }: ReturnTime): Computation {
  const [order, factors] = [String(period), primes.map(String)];
  return { kind: 'order', base: String(base), modulus: String(modulus), order, primes: factors };
}
