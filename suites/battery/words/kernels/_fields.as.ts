// Copies of words and of their fields.

/** Copies a bit field of `rows` × `columns` words. Each row starts `stride` words after the one before. */
export function extract(
  bytes: usize,
  wordBits: u32,
  firstBit: u32,
  width: u32,
  stride: u32,
  rows: u32,
  columns: u32,
  out: usize,
): void {
  const mask = u32.MAX_VALUE >>> (32 - width);
  const masks = i32x4.splat(mask);
  for (let row: u32 = 0; row < rows; row++) {
    let bit = firstBit + row * stride * wordBits;
    const end = out + columns * 4;
    if (wordBits == 32) {
      for (; out + 16 <= end; out += 16, bit += 128) {
        v128.store(out, v128.and(i32x4.shr_u(v128.load(bytes + (bit >>> 5) * 4), firstBit & 31), masks));
      }
    }
    for (; out < end; out += 4, bit += wordBits) {
      store<u32>(out, u32(load<u64>(bytes + (bit >>> 3)) >>> (bit & 7)) & mask);
    }
  }
}

// @inline
function swapped(value: v128): v128 {
  return i8x16.shuffle(value, value, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

/** Copies `length` bytes, turning each word of `size` bytes round. */
export function reverseBytes(bytes: usize, length: u32, size: u32, out: usize): void {
  if (16 % size == 0) {
    const places = v128.xor(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(size - 1)));
    for (let at: u32 = 0; at < length; at += 16) v128.store(out + at, i8x16.swizzle(v128.load(bytes + at), places));
    return;
  }
  for (let word: u32 = 0; word < length; word += size) {
    for (let at: u32 = 0; at < size; at++) store<u8>(out + word + at, load<u8>(bytes + word + size - 1 - at));
  }
}

export function reverseBits(values: usize, count: u32, width: u32): void {
  const nibbles = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  for (let at = values; at < values + count * 4; at += 16) {
    const value = v128.load(at);
    const low = i8x16.swizzle(nibbles, v128.and(value, i8x16.splat(15)));
    const bytes = v128.or(i8x16.shl(low, 4), i8x16.swizzle(nibbles, i8x16.shr_u(value, 4)));
    v128.store(at, i32x4.shr_u(swapped(bytes), 32 - width));
  }
}

/** Keeps the low byte of each value, in place. Values are below 256. */
export function narrow(values: usize, count: u32): void {
  for (let at: u32 = 0; at < count; at += 8) {
    const halves = i16x8.narrow_i32x4_u(v128.load(values + at * 4), v128.load(values + at * 4, 16));
    v128.store64_lane(values + at, i8x16.narrow_i16x8_u(halves, halves), 0);
  }
}
