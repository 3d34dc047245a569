import { zeroBits } from '../../suites/math/bits';

/** Packs a string of 0 and 1, or a list of them. */
export function bitsFrom(digits) {
  const bits = zeroBits(digits.length);
  for (let index = 0; index < digits.length; index++) bits.words[index >>> 5] |= Number(digits[index]) << index;
  return bits;
}
