/** A packed sequence of bits: bit i is bit i mod 32 of `words[i >> 5]`. Bits past `length` are 0. */
export interface Bits {
  readonly length: number;
  readonly words: Uint32Array;
}

const { ceil, clz32 } = Math;

export function zeroBits(length: number): Bits {
  return { length, words: new Uint32Array(ceil(length / 32)) };
}

export function bitAt({ words }: Bits, index: number): number {
  return (words[index >>> 5] >>> index) & 1;
}

/** The 32 bits from `index` on, the first lowest. Past the end they are 0. */
export function chunkAt({ words }: Bits, index: number): number {
  const at = index >>> 5;
  const next = at + 1 < words.length ? words[at + 1] : 0;
  return (words[at] >>> index) | ((next << 1) << ~index);
}

export function reverse32(word: number): number {
  let bits = ((word & 0x55555555) << 1) | ((word >>> 1) & 0x55555555);
  bits = ((bits & 0x33333333) << 2) | ((bits >>> 2) & 0x33333333);
  bits = ((bits & 0x0f0f0f0f) << 4) | ((bits >>> 4) & 0x0f0f0f0f);
  bits = ((bits & 0x00ff00ff) << 8) | ((bits >>> 8) & 0x00ff00ff);
  return (bits << 16) | (bits >>> 16);
}

export function bytesOf({ words }: Bits): Uint8Array {
  return new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
}

/** The first `length` bits, or all of them if there are no more. */
export function prefix(bits: Bits, length: number): Bits {
  if (length >= bits.length) return bits;
  return clearPadding({ length, words: bits.words.slice(0, ceil(length / 32)) });
}

function clearPadding(bits: Bits): Bits {
  if (bits.length % 32 !== 0) bits.words[bits.words.length - 1] &= ~(-1 << bits.length);
  return bits;
}

/** Reads each byte from its top bit down. */
export function bitsFromBytes(bytes: Uint8Array, length = bytes.length * 8): Bits {
  const bits = zeroBits(length);
  const packed = bytesOf(bits);
  for (let index = 0; index * 8 < length; index++) packed[index] = reverse32(bytes[index]) >>> 24;
  return clearPadding(bits);
}

/** The number whose binary digits are the sequence, the first lowest. */
export function toBigInt(bits: Bits): bigint {
  return BigInt(`0x0${Buffer.from(bytesOf(bits)).reverse().toString('hex')}`);
}

/** The low `length` bits of a number, in two's complement. */
export function fromBigInt(value: bigint, length: number): Bits {
  const bits = zeroBits(length);
  const hex = BigInt.asUintN(length, value).toString(16);
  if (length > 0) bytesOf(bits).set(Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').reverse());
  return bits;
}

export function countOnes({ words }: Bits): number {
  let ones = 0;
  for (let index = 0; index < words.length; index++) {
    const pairs = words[index] - ((words[index] >>> 1) & 0x55555555);
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    const bytes = (nibbles + (nibbles >>> 4)) & 0x0f0f0f0f;
    const halves = bytes + (bytes >>> 8);
    ones += (halves + (halves >>> 16)) & 63;
  }
  return ones;
}

/** The exponent of 2 in a nonzero 32-bit word. */
export function trailingZeros(word: number): number {
  return 31 - clz32(word & -word);
}
