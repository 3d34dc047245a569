// The digits x_0, x_1, … of a recurrence with a carry are those of a fraction in the base b, lowest first.
import { joinState, type Machine } from '../../../../generators/machine';
import { gcd } from '../../../math/euclid';
import { magnitude } from '../../../math/primes/modular';

/** a_0·x_n + b·c_n = a_1·x_(n−1) + … + a_r·x_(n−r) + c_(n−1) + k. */
export interface CarryRecurrence {
  /** The same state, with a word that holds both a digit and a carry cut in two. */
  readonly layout: Machine;
  /** The identity holds where each word is at most this, and the step keeps it so. */
  readonly limits: readonly bigint[];
  /** The words that hold x_(n−1) to x_(n−r), each from 0 to b − 1. */
  readonly digits: readonly number[];
  /** The word that holds the carry, or its negative if `carrySign` is −1. */
  readonly carry: number;
  readonly carrySign: bigint;
  readonly base: bigint;
  /** a_0 to a_r. a_0 is positive and coprime to b. */
  readonly multipliers: readonly bigint[];
  readonly constant: bigint;
  /** How many steps of the recurrence the step makes. */
  readonly stride: bigint;
}

/** a_1·b + … + a_r·b^r − a_0. Its magnitude is the modulus p. */
export function connectionOf({ base, multipliers: [lead, ...others] }: CarryRecurrence): bigint {
  return others.reduceRight((sum, multiplier) => (sum + multiplier) * base, 0n) - lead;
}

/** What the digits of a state add to the carries that are to come. */
function pending({ base, multipliers, digits }: CarryRecurrence, words: readonly bigint[]): bigint {
  let [sum, weight] = [0n, 0n];
  for (let lag = digits.length; lag > 0; lag--) {
    weight = weight * base + multipliers[lag];
    sum += weight * words[digits[lag - 1]];
  }
  return sum;
}

/** x_0 + x_1·b + x_2·b² + …, the digits that follow a state, in lowest terms. */
export function fractionAfter(
  recurrence: CarryRecurrence,
  words: readonly bigint[],
): { numerator: bigint; denominator: bigint } {
  const { base, constant, carry, carrySign } = recurrence;
  const top = constant - (base - 1n) * (carrySign * words[carry] + pending(recurrence, words));
  const bottom = (base - 1n) * connectionOf(recurrence);
  const common = gcd(magnitude(top), magnitude(bottom)) * (bottom < 0n ? -1n : 1n);
  return { numerator: top / common, denominator: bottom / common };
}

/** The state on a cycle that is followed by the digits of −u/denominator. */
export function stateBefore(recurrence: CarryRecurrence, u: bigint, denominator: bigint): bigint {
  const { base, constant, digits, carry, carrySign, layout } = recurrence;
  const words = layout.words.map(() => 0n);
  let earlier = u;
  for (const word of digits) [words[word], earlier] = [(earlier * base) / denominator, (earlier * base) % denominator];
  const total = (constant + (u * (base - 1n) * connectionOf(recurrence)) / denominator) / (base - 1n);
  words[carry] = carrySign * (total - pending(recurrence, words));
  return joinState(words, layout.widths);
}
