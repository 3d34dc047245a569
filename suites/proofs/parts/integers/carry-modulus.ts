// What the modulus p of a recurrence with a carry allows: the longest period, the starts that miss it, a better p.
import { joinState, type Machine } from '../../../../generators/machine';
import { bitLength, mask, valuation } from '../../../../generators/words';
import { gcd } from '../../../math/euclid';
import { isProbablePrime } from '../../../math/primes/factors';
import { jacobi, powerModulo, residue } from '../../../math/primes/modular';
import type { BetterValues, PartStarts } from '../part';
import type { CarryRecurrence } from './digits';

const MAX_REPAIRED_BITS = 256;
const MAX_DISTANCE = 40_000n;

type WithModulus = CarryRecurrence & { readonly modulus: bigint };

/** The most that the order of b can be, if p is prime. An even base is mostly a square, and 2^w may be a higher power. */
export function bestOrder({ base, modulus: p }: WithModulus): bigint {
  const twos = BigInt(valuation(base));
  if (twos === 0n) return p - 1n;
  if (base !== 1n << twos) return jacobi(base, p) === 1 ? (p - 1n) / 2n : p - 1n;
  return (p - 1n) / gcd(p - 1n, (twos & -twos) * (jacobi(2n, p) === 1 ? 2n : 1n));
}

/** Of a composite. Unless it is a prime power, which the gcd rules out, no unit has an order above φ(p)/2. */
export function halvesOrders({ base, modulus: p }: WithModulus): boolean {
  return p % 2n === 1n && gcd(residue(powerModulo(base, p, p) - base, p), p) === 1n;
}

/** The nearest top multipliers for which p looks prime, and p − 1 leaves b no room for a small order. */
export function betterMultipliers({ base, multipliers, modulus }: WithModulus): BetterValues {
  const [from, weight] = [multipliers[multipliers.length - 1], base ** BigInt(multipliers.length - 1)];
  // Modulo a prime 2q + 1 the base is a square, so an odd base, which is held to p − 1, needs a prime 4q + 1.
  const looksBest = (p: bigint): boolean =>
    base % 2n === 0n ? isProbablePrime(p >> 1n) : isProbablePrime(p >> 2n) && jacobi(base, p) === -1;
  const [to, farthest] = [[] as bigint[], from > 0n && bitLength(modulus) <= MAX_REPAIRED_BITS ? MAX_DISTANCE : 0n];
  // The very nearest may be the multiplier of another part, which would then have the same period.
  for (let distance = 1n; distance < farthest && to.length < 2; distance++) {
    for (const change of [-distance, distance]) {
      const [value, p] = [from + change, modulus + change * weight];
      if (value > 1n && value < base && p > 3n && isProbablePrime(p) && looksBest(p)) to.push(value);
    }
  }
  return { from, to };
}

/** Of the plain kind, which has no negative term: the carry that stays beside digits that are all b − 1. */
function topCarry({ multipliers: [lead, ...others], constant, carrySign }: CarryRecurrence): bigint | undefined {
  const isPlain = lead === 1n && constant === 0n && carrySign === 1n && others.every((factor) => factor >= 0n);
  return isPlain && others[others.length - 1] > 0n ? others.reduce((sum, factor) => sum + factor) - 1n : undefined;
}

export function fixedStarts(recurrence: CarryRecurrence): string {
  const [top, digits] = [topCarry(recurrence), recurrence.digits.length > 1 ? 'all digits' : 'the digit'];
  if (top === undefined) return 'the starts that fall into a fixed point';
  return `${digits} 0 with the carry 0, ${digits} ${recurrence.base - 1n} with the carry ${top}, and the starts that fall into these`;
}

/** For a prime p. Up to the top carry the states stand for the numerators 0 to p, and only the two ends are fixed. */
export function startsOf(recurrence: CarryRecurrence, step: Machine): PartStarts | undefined {
  const { layout, carry, base } = recurrence;
  const top = topCarry(recurrence);
  if (top === undefined) return undefined;
  const limits = layout.words.map((_, word) => (word === carry ? top : base - 1n));
  if (limits.some((limit, word) => limit > recurrence.limits[word])) return undefined;
  const last = joinState(limits, layout.widths);
  if (layout.words.length === step.words.length) return { limits, short: [0n, last] };
  // In one word the states are an interval only if the digit fills the low half.
  return carry === 1 && limits[0] === mask(layout.widths[0]) ? { limits: [last], short: [0n, last] } : undefined;
}
