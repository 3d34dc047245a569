// The states c·X^i modulo P, without walking them. With P = X^t·Q the part modulo X^t dies out, and the period is
// the order of X modulo Q / gcd(Q, c).
import type { Lfsr } from '../../../generators/machine';
import { valuation } from '../../../generators/words';
import { ascending } from '../../math/primes/factors';
import { lcmOf } from '../../math/primes/modular';
import { type ReturnTime, orderDividing } from '../../math/primes/order';
import { mersenneFactors } from './mersenne';
import { commonDivisor, degreeOf, divide, factorsByDegree, multiply, Residues, X } from '../../math/gf2/polynomials';

/** The state after `tail` steps comes back after `period` more. */
export interface Recurrence extends ReturnTime {
  readonly tail: number;
}

export interface LfsrOrbit extends Omit<Recurrence, 'shortest'> {
  /** The XOR of the states of one period. Its bit 0 is the parity of their sum. */
  readonly xorSum: bigint;
}

const CACHE_SIZE = 64;
const cache = new Map<string, Recurrence>();

function orderOfX(modulus: bigint): ReturnTime {
  const orders = [...factorsByDegree(modulus)].map(([degree, group]) => {
    const residues = new Residues(group);
    return orderDividing(mersenneFactors(degree), (steps) => residues.powerOfX(steps) === 1n);
  });
  let period = lcmOf(orders.map((order) => order.period));
  // Repeated factors multiply the order by a power of 2.
  const residues = new Residues(modulus);
  for (let power = residues.powerOfX(period); power > 1n; period *= 2n) power = residues.square(power);
  const primes = ascending([...(period % 2n === 0n ? [2n] : []), ...orders.flatMap((order) => order.primes)]);
  return { period, primes, shortest: orders.every(({ shortest }) => shortest) };
}

/** The register of a polynomial, from a start that no factor of it divides. */
export function registerOf(polynomial: bigint): Lfsr {
  return { kind: 'lfsr', polynomial, degree: degreeOf(polynomial), start: 1n };
}

export function recurrenceOf({ polynomial, start }: Lfsr): Recurrence {
  const key = `${polynomial} ${start}`;
  const cached = cache.get(key);
  if (cached) return cached;
  const nilpotent = valuation(polynomial);
  const invertible = polynomial >> BigInt(nilpotent);
  const recurrence = {
    tail: Math.max(0, nilpotent - valuation(start)),
    ...orderOfX(divide(invertible, commonDivisor(invertible, start)).quotient),
  };
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(key, recurrence);
  return recurrence;
}

/** The state after that many steps. */
export function lfsrJump({ polynomial, start }: Lfsr, steps: bigint): bigint {
  return divide(multiply(new Residues(polynomial).powerOfX(steps), start), polynomial).remainder;
}

/** The tail and the shortest period of an LFSR from its start. Above degree 256 they may be out of reach. */
export function lfsrOrbit(lfsr: Lfsr): LfsrOrbit | undefined {
  const { shortest, ...recurrence } = recurrenceOf(lfsr);
  if (!shortest) return undefined;
  // 1 + X + … + X^(m−1) is (X^m + 1) / (X + 1), and the division is exact modulo (X + 1)·P.
  const power = new Residues(multiply(lfsr.polynomial, X ^ 1n)).powerOfX(recurrence.period);
  const series = divide(power ^ 1n, X ^ 1n).quotient;
  const entry = lfsrJump(lfsr, BigInt(recurrence.tail));
  return { ...recurrence, xorSum: divide(multiply(entry, series), lfsr.polynomial).remainder };
}
