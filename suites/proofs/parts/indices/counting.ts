// Tells an index from a register whose period falls short. An index is excused its short period, so a short cycle
// alone must never make one: any cycle of two values goes up by some amount and down again.
import { ascending } from '../../../math/primes/factors';
import { bitLength, mask, popcount } from '../../../../generators/words';
import { magnitude } from '../../../math/primes/modular';

type WordStep = (value: bigint) => bigint;

/** An index may count bytes or bits, and so go up by more than 1. */
const MAX_STRIDE = 64n;
/** A shorter cycle can take all the values of its bits by chance. */
const MIN_CLOCK_PERIOD = 7;
const MIN_TOGGLE_BITS = 8;

/** Far outside its range, a counter counts on, starts again or changes its sign. `span` is the size of that range. */
export function countsElsewhere(next: WordStep, bits: number, span: number): boolean {
  return [3n, 5n, 7n, 11n, 13n].every((divisor) => {
    const value = mask(bits) / divisor;
    const image = next(value);
    return [image, image - value, image + value].some((moved) => magnitude(BigInt.asIntN(bits, moved)) <= span + 1);
  });
}

/** The values are evenly spaced from the bottom up, and are taken in turn, as by `i = (i + 4) & 15`. */
function isCount(values: readonly bigint[], next: WordStep, bits: number): boolean {
  const sorted = ascending(values);
  const [[lowest, second], highest] = [sorted, sorted[sorted.length - 1]];
  const stride = second - lowest;
  const moves = new Set(values.map((value, at) => values[(at + 1) % values.length] - value));
  const isEven = sorted.every((value, at) => value === lowest + BigInt(at) * stride);
  if (!isEven || moves.size > 2 || stride > MAX_STRIDE) return false;
  const wraps = lowest === 0n && highest + stride <= 1n << BigInt(bits);
  return (stride === 1n || wraps) && countsElsewhere(next, bits, Number(highest - lowest + stride));
}

/** A flag that `~` or `-` turns over. A few low bits of any word can look like that. */
function isToggle(values: readonly bigint[], next: WordStep, bits: number): boolean {
  const isSmall = values.every((value) => magnitude(BigInt.asIntN(bits, value)) <= 1n);
  return values.length === 2 && bits >= MIN_TOGGLE_BITS && isSmall && countsElsewhere(next, bits, 1);
}

/** One bit moves through neighbouring places, or a register that clocks others takes every value of its bits. */
function fillsItsBits(values: readonly bigint[]): boolean {
  const used = values.reduce((all, value) => all | value);
  if (values.length < 3 || used !== mask(bitLength(used))) return false;
  return values.every((value) => popcount(value) <= 1) || (values.length >= MIN_CLOCK_PERIOD && values.length >= used);
}

/** Whether a word with this cycle of two or more values, of `bits` bits, only keeps a place. */
export function keepsPlace(values: readonly bigint[], next: WordStep, bits: number): boolean {
  return isCount(values, next, bits) || isToggle(values, next, bits) || fillsItsBits(values);
}
