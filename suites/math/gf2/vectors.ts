// Vectors over GF(2) that may have thousands of entries, packed 32 to a word.
import { bitLength } from '../../../generators/words';
import { fromBigInt, toBigInt } from '../bits';

/** A set of indices that stands for their XOR, as bits without leading zero words. Never changed once it is made. */
export type XorSum = Int32Array;

export const EMPTY: XorSum = new Int32Array(0);
const { clz32 } = Math;

/** The XOR of the 32 bits of a word. */
export function parity(word: number): number {
  const half = word ^ (word >>> 16);
  const byte = half ^ (half >>> 8);
  return (0x6996 >>> ((byte ^ (byte >>> 4)) & 15)) & 1;
}

export function unitForm(index: number): XorSum {
  const form = new Int32Array((index >> 5) + 1);
  form[index >> 5] = 1 << index;
  return form;
}

/** A copy of packed bits, without their leading zero words. */
export function trimmed(words: Int32Array): XorSum {
  let end = words.length;
  while (end > 0 && words[end - 1] === 0) end--;
  return end === 0 ? EMPTY : words.slice(0, end);
}

export function sumOf(left: XorSum, right: XorSum): XorSum {
  if (left.length < right.length) return sumOf(right, left);
  if (right.length === 0) return left;
  let end = left.length;
  if (end === right.length) while (end > 0 && left[end - 1] === right[end - 1]) end--;
  const sum = left.slice(0, end);
  for (let at = Math.min(end, right.length); at--;) sum[at] ^= right[at];
  return sum;
}

export function indicesOf(form: XorSum): number[] {
  const indices: number[] = [];
  for (let at = 0; at < form.length; at++) {
    for (let rest = form[at]; rest !== 0; rest &= rest - 1) indices.push(32 * at + 31 - clz32(rest & -rest));
  }
  return indices;
}

/** The highest index of a sum that is not empty. */
export function leaderOf(form: XorSum): number {
  return 32 * form.length - 1 - clz32(form[form.length - 1]);
}

/** The sum of the indices at which a number has a 1. */
export function fromMask(mask: bigint): XorSum {
  return new Int32Array(fromBigInt(mask, bitLength(mask)).words.buffer);
}

export function toMask(form: XorSum): bigint {
  return toBigInt({ length: 32 * form.length, words: new Uint32Array(form.buffer, form.byteOffset, form.length) });
}
