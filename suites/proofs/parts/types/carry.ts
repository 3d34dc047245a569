// Multiply with carry, of any lag, and its kin: the complementary kind, add with carry, subtract with borrow.
// The period is the order of the base modulo the denominator of the fraction that the digits spell.
import { splitState } from '../../../../generators/machine';
import { bitLength } from '../../../../generators/words';
import { gcd } from '../../../math/euclid';
import { certify } from '../../../math/primes/certificate';
import { isProbablePrime } from '../../../math/primes/factors';
import { inverseModulo, magnitude, powerModulo, productOf, residue } from '../../../math/primes/modular';
import { orderDividing, provedDivisor, unitsExponent } from '../../../math/primes/order';
import { isClosed } from '../components';
import { bestOrder, betterMultipliers, fixedStarts, halvesOrders, startsOf } from '../integers/carry-modulus';
import { type CarryRecurrence, connectionOf, fractionAfter, stateBefore } from '../integers/digits';
import { orderComputation, primalityLines, primeComputation } from '../integers/primality';
import { carryRecurrenceOf } from '../integers/recurrence';
import type { Component, PartCycle, PartType } from '../part';

const MAX_MODULUS_BITS = 4200;
const MAX_DIGITS_WRITTEN = 80;

export interface CarryShape extends CarryRecurrence {
  readonly type: 'multiply-with-carry';
  /** p, which is a·b^r − 1 for the plain kind. */
  readonly modulus: bigint;
}

function identityOf({ base, multipliers, constant, modulus, stride }: CarryShape): string {
  const term = (factor: bigint, name: string): string =>
    magnitude(factor) === 1n ? name : `${magnitude(factor)}·${name}`;
  const signed = (factor: bigint, text: string): string => (factor === 0n ? '' : ` ${factor < 0n ? '−' : '+'} ${text}`);
  const lagged = multipliers
    .map((factor, lag) => (lag > 0 ? signed(factor, term(factor, `x_(n−${lag})`)) : ''))
    .join('');
  const { length } = String(modulus);
  return (
    `The step is ${stride > 1n ? `${stride} steps of ` : ''}${term(multipliers[0], 'x_n')} + b·c_n = c_(n−1)${lagged}${signed(constant, String(magnitude(constant)))}, with b = ${base} ` +
    `and no overflow. So the x_n are the digits of a fraction in the base b, with the modulus ${length > MAX_DIGITS_WRITTEN ? `p, of ${length} digits` : `p = ${modulus}`}.`
  );
}

function decide(part: Component & CarryShape): PartCycle {
  const { modulus: p, layout, limits, stride } = part;
  const [base, best] = [part.base ** stride, bestOrder(part)];
  const [most, words, lines] = [best / gcd(best, stride), splitState(layout, layout.start), [identityOf(part)]];
  const open = { most, atMost: productOf(layout.widths.map((bits) => 1n << BigInt(bits))), lines };
  if (words.some((word, at) => word > limits[at]))
    return { ...open, obstacle: 'Its start does not come within the range of its digits.' };
  if (bitLength(p) > MAX_MODULUS_BITS)
    return { ...open, permutes: 'used', obstacle: `Its modulus has more than ${MAX_MODULUS_BITS} bits.` };

  const { numerator, denominator } = fractionAfter(part, words);
  const isPrime = isProbablePrime(p);
  const badStarts = isPrime || denominator === 1n ? { text: fixedStarts(part), given: denominator === 1n } : undefined;
  const known = { ...open, permutes: 'used', badStarts } as const;
  if (denominator === 1n)
    return {
      ...known,
      exact: { length: 1n, primes: [] },
      cause: most > 1n ? 'The start falls into a fixed point.' : undefined,
    };

  const short = {
    cause: isPrime
      ? 'Its modulus is prime, but the base has a smaller order than it could have.'
      : 'Its modulus is not prime.',
    repair: () => betterMultipliers(part),
  };
  const multiple = unitsExponent(denominator);
  if (!multiple) {
    if (!isPrime && p % denominator === 0n && 2n * most >= p - 1n && halvesOrders(part)) {
      return {
        ...known,
        ...short,
        atMost: most - 1n,
        lines: [
          ...lines,
          'b^p ≢ b modulo each prime of p, so p has two primes, and no order modulo p reaches (p − 1)/2.',
        ],
      };
    }
    return {
      ...known,
      obstacle: isPrime
        ? 'Its modulus is probably prime, but that could not be proved.'
        : 'Its modulus could not be factored.',
    };
  }
  const order = orderDividing(multiple, (steps) => powerModulo(base, steps, denominator) === 1n);
  const { period, primes, shortest } = order;
  const back = inverseModulo(base, denominator);
  const cycle: PartCycle = {
    ...known,
    atMost: period,
    ...(shortest ? { exact: { length: period, primes } } : { multipleOf: provedDivisor(order) }),
    stateAt: (steps) =>
      stateBefore(part, residue(-numerator * powerModulo(back, steps % period, denominator), denominator), denominator),
    computations: [
      ...(certify(denominator) ? [primeComputation(denominator)] : []),
      ...(shortest ? [orderComputation(base, denominator, order)] : []),
    ],
    starts: shortest && period >= most && period > 1n && certify(p) ? startsOf(part, part.step) : undefined,
    lines: [
      ...lines,
      `This start has the denominator ${denominator === p ? 'p' : denominator}. The order of ${stride > 1n ? `b^${stride}` : 'b'} modulo that ${shortest ? 'is' : 'divides'} ${period}, whose primes ${shortest ? 'are' : 'include'} ${primes.join(', ') || 'none'}.`,
      ...primalityLines([...(certify(denominator) ? [denominator] : []), ...primes]),
    ],
  };
  if (period < most) return { ...cycle, ...short };
  return shortest ? cycle : { ...cycle, obstacle: 'Its modulus p is prime, but p − 1 could not be factored.' };
}

export const carry: PartType<CarryShape> = {
  traits: { neverFull: true },
  recognise(component) {
    const recurrence = isClosed(component) ? carryRecurrenceOf(component.step) : undefined;
    const modulus = recurrence ? magnitude(connectionOf(recurrence)) : 0n;
    return recurrence && modulus > 1n ? { ...recurrence, type: 'multiply-with-carry', modulus } : undefined;
  },
  decide,
};
