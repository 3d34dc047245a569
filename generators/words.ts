/** Arithmetic on n-bit words held in BigInts. */

/** The provers ask for the same few in their inner loops. */
const MASKS = Array.from({ length: 257 }, (_, bits) => (1n << BigInt(bits)) - 1n);

export function mask(bits: number): bigint {
  return MASKS[bits] ?? (1n << BigInt(bits)) - 1n;
}

export function bitOf(value: bigint, index: number): number {
  return Number((value >> BigInt(index)) & 1n);
}

export function bitLength(value: bigint): number {
  if (value === 0n) return 0;
  const hex = value.toString(16);
  return hex.length * 4 - (Math.clz32(parseInt(hex[0], 16)) - 28);
}

/** The exponent of 2 in `value`; Infinity for 0. */
export function valuation(value: bigint): number {
  return value === 0n ? Infinity : bitLength(value & -value) - 1;
}

export function power(base: bigint, exponent: bigint, bits: number): bigint {
  let result = 1n;
  for (let square = base, rest = exponent; rest > 0n; rest >>= 1n) {
    if (rest & 1n) result = BigInt.asUintN(bits, result * square);
    square = BigInt.asUintN(bits, square * square);
  }
  return result;
}

/** The inverse of an odd value modulo 2^bits, by Newton's iteration. */
export function inverse(odd: bigint, bits: number): bigint {
  let result = 1n;
  for (let correct = 1; correct < bits;) {
    correct = Math.min(bits, 2 * correct);
    result = BigInt.asUintN(correct, result * BigInt.asUintN(correct, 2n - BigInt.asUintN(correct, odd) * result));
  }
  return result;
}

/** Modulo 2^bits, for a value ≥ 0. Odd parts and twos are kept apart, so that nothing grows with the index. */
export function binomial(value: bigint, index: number, bits: number): bigint {
  let [above, below, twos] = [1n, 1n, 0];
  for (let j = 1, factor = value; j <= index; j++, factor--) {
    if (factor === 0n) return 0n;
    let [odd, divisor] = [factor, j];
    for (; (odd & 1n) === 0n; twos++) odd >>= 1n;
    for (; divisor % 2 === 0; twos--) divisor /= 2;
    above = BigInt.asUintN(bits, above * odd);
    below = BigInt.asUintN(bits, below * BigInt(divisor));
  }
  return BigInt.asUintN(bits, (above * inverse(below, bits)) << BigInt(twos));
}

export function popcount(value: bigint): number {
  return value.toString(2).replaceAll('0', '').length;
}

/** The count is from 0 to `bits`. */
export function rotateLeft(value: bigint, count: number, bits: number): bigint {
  return BigInt.asUintN(bits, value << BigInt(count)) | (value >> BigInt(bits - count));
}

export function reverse(value: bigint, bits: number): bigint {
  return BigInt(`0b${[...value.toString(2).padStart(bits, '0')].reverse().join('')}`);
}

/** How many 32-bit limbs hold a word. Blocks of words are Uint32Arrays of limbs, lowest first. */
export function limbsOf(bits: number): number {
  return Math.ceil(bits / 32);
}

export function readWord(block: Uint32Array, index: number, limbs: number): bigint {
  let value = 0n;
  for (let limb = limbs - 1; limb >= 0; limb--) value = (value << 32n) | BigInt(block[index * limbs + limb]);
  return value;
}

export function writeWord(block: Uint32Array, index: number, limbs: number, value: bigint): void {
  for (let limb = 0; limb < limbs; limb++) {
    block[index * limbs + limb] = Number(BigInt.asUintN(32, value >> BigInt(32 * limb)));
  }
}
