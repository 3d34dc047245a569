// The prime factors of 2^d − 1, which is the product of the cyclotomic values Φ_k(2) over the divisors k of d.
import { range } from '../../../generators/range';
import { mask } from '../../../generators/words';
import { provedFactors } from '../../math/primes/certificate';
import { ascending, type Factors, factorsOf } from '../../math/primes/factors';
import type { Factored } from '../../math/primes/order';
import { cached } from '../common/nodes';
import { CERTIFICATE_HINTS } from './certificate-hints';
import { HARD_FACTORS } from './hard-factors';

const known = new Map<number, Factors>();

function divisorsOf(value: number): number[] {
  return range(value + 1).filter((divisor) => value % divisor === 0);
}

function cyclotomicValue(index: number): bigint {
  const proper = divisorsOf(index).slice(0, -1);
  return proper.reduce((value, divisor) => value / cyclotomicValue(divisor), mask(index));
}

/** Every prime has a certificate. No composite is left for a degree up to 256, or one that `HARD_FACTORS` covers. */
export function mersenneFactors(degree: number): Factored {
  const parts = divisorsOf(degree).map((index) =>
    cached(known, index, () =>
      provedFactors(factorsOf(cyclotomicValue(index), HARD_FACTORS[index]), CERTIFICATE_HINTS),
    ),
  );
  return {
    value: mask(degree),
    primes: ascending(parts.flatMap((part) => part.primes)),
    composites: parts.flatMap((part) => part.composites),
  };
}
