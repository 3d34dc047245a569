import type { Lfsr } from '../../../generators/machine';
import { bitLength, mask } from '../../../generators/words';
import type { Computation } from '../../core/finding';
import type { Decision, Holds, Refuted } from '../common/decision';
import { lfsrJump, type Recurrence, recurrenceOf } from './orbit';
import { degreeOf, exponentsOf, factorsByDegree, polynomialText } from '../../math/gf2/polynomials';

const METHOD = 'order of X';
const MAX_TERMS_SHOWN = 12;
const MAX_PERIOD_BITS_SHOWN = 128n;

const written = (polynomial: bigint): string => polynomialText(polynomial, MAX_TERMS_SHOWN);

/** What it takes to repeat the proof that a polynomial is primitive. `primes` are those of 2^s − 1. */
export function primitivity(polynomial: bigint, primes: readonly bigint[]): Computation[] {
  return [{ kind: 'primitive', exponents: exponentsOf(polynomial), primes: primes.map(String) }];
}

function primitive({ polynomial, degree }: Lfsr, { period, primes }: Recurrence): Holds {
  const factors =
    primes[0] === period || period === 1n
      ? `2^${degree} − 1 has no proper factor, so that is the order of X.`
      : `X^((2^${degree} − 1)/p) ≢ 1 for each prime p that divides 2^${degree} − 1: ${primes.join(', ')}.`;
  return {
    verdict: 'holds',
    evidence: 'proved',
    summary: `The polynomial is primitive, so the LFSR has the period 2^${degree} − 1.`,
    argument: {
      method: METHOD,
      allWidths: true,
      lines: [
        `P = ${written(polynomial)} is irreducible over GF(2), so X^(2^${degree} − 1) ≡ 1 modulo P.`,
        factors,
        'So P is primitive, and the start state, which is not 0, runs through all nonzero states.',
      ],
      computations: primitivity(polynomial, primes),
    },
  };
}

/** Why the period falls short, with a proper factor of the polynomial if that is the reason. */
export function causeOf(
  { polynomial, degree, start }: Lfsr,
  name = 'The polynomial',
): { cause: string; factor?: bigint } {
  if (start === 0n) return { cause: 'The start state is 0' };
  if ((polynomial & 1n) === 0n) return { cause: `${name} has no constant term` };
  const [[smallest, group]] = factorsByDegree(polynomial);
  if (smallest === degree) return { cause: `${name} is irreducible but not primitive` };
  if (degreeOf(group) === degree) return { cause: `${name} splits into factors of degree ${smallest}` };
  return { cause: `${name} has the factor ${written(group)}`, factor: group };
}

function fallsShort(lfsr: Lfsr, { tail, period, shortest }: Recurrence): Refuted {
  const state = lfsrJump(lfsr, BigInt(tail));
  if (lfsrJump(lfsr, BigInt(tail) + period) !== state) throw new Error('the LFSR does not have the period found');
  const { cause, factor } = causeOf(lfsr);
  const long = period >> MAX_PERIOD_BITS_SHOWN > 0n;
  const size = long ? `a shorter one, of ${bitLength(period)} binary digits` : period;
  const length = `${shortest ? 'is' : 'divides'} ${size}${tail > 0 ? `, after a tail of ${tail}` : ''}`;
  return {
    verdict: 'refuted',
    evidence: 'proved',
    summary: `${cause}: the LFSR's period ${length}, where 2^${lfsr.degree} − 1 is wanted.`,
    argument: {
      method: METHOD,
      allWidths: true,
      lines: [`${cause}.`, `c_${tail} = ${state}, and X^${period}·c_${tail} ≡ c_${tail} modulo P.`],
    },
    witness: {
      state: String(state),
      atStep: tail,
      returnsAfter: String(period),
      factor: factor === undefined ? undefined : exponentsOf(factor),
    },
  };
}

/** Whether an LFSR has the period 2^s − 1 from its start. */
export function decideMaximal(lfsr: Lfsr): Decision {
  const recurrence = recurrenceOf(lfsr);
  if (lfsr.start === 0n || recurrence.tail > 0 || recurrence.period !== mask(lfsr.degree)) {
    return fallsShort(lfsr, recurrence);
  }
  if (recurrence.shortest) return primitive(lfsr, recurrence);
  return {
    verdict: 'unknown',
    summary: `The polynomial is irreducible, but 2^${lfsr.degree} − 1 could not be factored to show it primitive.`,
    certainBits: 0,
  };
}
