// The steps of a proof that were computations: each in a sentence, and as a line of PARI/GP that repeats it.
import type { Computation } from '../../suites/core/finding';

function polynomialOf(exponents: readonly number[]): string {
  return exponents.map((exponent) => (exponent > 1 ? `X^${exponent}` : exponent === 1 ? 'X' : '1')).join(' + ');
}

function primesText(primes: readonly string[]): string {
  return primes.length === 0 ? 'none' : primes.join(', ');
}

/** Which computation it was, on what, and with what result. */
export function computationText(computation: Computation): string {
  switch (computation.kind) {
    case 'primitive': {
      const order = `2^${Math.max(...computation.exponents)} − 1`;
      return `Powers of X modulo P = ${polynomialOf(computation.exponents)} over GF(2), by repeated squaring. The primes of N = ${order} are ${primesText(computation.primes)}. X^N is 1, and X^(N/p) is not 1 for any of them. So P is primitive.`;
    }
    case 'prime':
      return `A test of primality that is a proof, on ${computation.value}. It is prime.`;
    case 'order': {
      const { base, modulus, order, primes } = computation;
      return `Powers of b = ${base} modulo ${modulus}, by repeated squaring. The primes of N = ${order} are ${primesText(primes)}. b^N is 1, and b^(N/p) is not 1 for any of them. So b has the order N.`;
    }
    case 'lag':
      return `The sequence at a distance of N/p steps, for N = ${computation.period} and its prime p = ${computation.prime}: ${computation.how}. So it does not repeat after N/p steps.`;
  }
}

/** Anything but digits would be code. */
function integer(value: string | number): string {
  return String(BigInt(value));
}

const vector = (values: readonly (string | number)[]): string => `[${values.map(integer).join(', ')}]`;

/** An expression that is 1 if PARI/GP agrees. Of a lag it can check only the prime. */
export function computationCheck(computation: Computation): string {
  switch (computation.kind) {
    case 'primitive': {
      const { exponents, primes } = computation;
      const taps = exponents.reduce((sum, exponent) => sum + (1n << BigInt(exponent)), 0n);
      return `isPrimitive(${vector(exponents)}, ${taps}, ${vector(primes)})`;
    }
    case 'prime':
      return `isprime(${integer(computation.value)})`;
    case 'order': {
      const { base, modulus, order, primes } = computation;
      return `hasOrder(Mod(${integer(base)}, ${integer(modulus)}), ${integer(order)}, ${vector(primes)})`;
    }
    case 'lag':
      return `isPrimeOf(${integer(computation.prime)}, ${integer(computation.period)})`;
  }
}
