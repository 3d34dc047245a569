// The hot loops of the word tests. `loops.ts` has their typed forms. Buffers have 16 spare bytes at their end.

export { extract, reverseBytes, reverseBits, narrow } from './_fields.as';
export { findSparseLags, scoreMultiple } from './_lags.as';
export { join, sortDistinct, countDistinct, toSpacings } from './_points.as';
export { rank } from './_rank.as';
export { findGaps, classifyGaps, findShortGaps } from './_gaps.as';
export {
  countPairs,
  countValues,
  countLaggedTriples,
  findLargest,
  findSmallestSet,
  markSteps,
  walsh,
} from './_counts.as';

// @inline
function addByteCounters(counters: v128, bit: u32, out: usize): void {
  for (let byte: u32 = 0; byte < 4; byte++) {
    const lanes = v128.and(i32x4.shr_u(counters, byte * 8), i32x4.splat(255));
    const pairs = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
    const at = out + (byte * 8 + bit) * 4;
    store<u32>(at, load<u32>(at) + i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1));
  }
}

// @inline
function addNibbleCounters(nibbles: v128, bytes: usize): void {
  const low = i8x16.splat(15);
  v128.store(bytes, i8x16.add(v128.load(bytes), v128.and(nibbles, low)));
  v128.store(bytes, i8x16.add(v128.load(bytes, 64), v128.and(i32x4.shr_u(nibbles, 4), low)), 64);
}

/** A vector for each bit of a byte. */
const BYTE_COUNTERS = memory.data(8 * 16, 16);
/** Counters of 2 bits take 3 vectors, those of 4 bits 15, and those of 8 bits 255. */
const ROUND: u32 = 15 * 16;

/** For each of the 32 bits, adds to `out` how often it is set in a[i] ^ b[i]. Narrow counters empty into wider ones. */
export function countBits(a: usize, b: usize, count: u32, out: usize): void {
  const ones = i8x16.splat(0x55);
  const twos = i8x16.splat(0x33);
  const whole = count * 4 - ((count * 4) % 48);
  for (let from: u32 = 0; from < whole; from += 17 * ROUND) {
    memory.fill(BYTE_COUNTERS, 0, 8 * 16);
    for (let round = from; round < min(whole, from + 17 * ROUND); round += ROUND) {
      let first = i8x16.splat(0);
      let second = first;
      let third = first;
      let fourth = first;
      for (let at = round, end = min(whole, round + ROUND); at < end; at += 48) {
        const x = v128.xor(v128.load(a + at), v128.load(b + at));
        const y = v128.xor(v128.load(a + at, 16), v128.load(b + at, 16));
        const z = v128.xor(v128.load(a + at, 32), v128.load(b + at, 32));
        // A full adder for each bit.
        const sum = v128.xor(v128.xor(x, y), z);
        const carry = v128.or(v128.and(x, y), v128.and(v128.xor(x, y), z));
        const even = v128.or(v128.and(sum, ones), i32x4.shl(v128.and(carry, ones), 1));
        const odd = v128.or(v128.and(i32x4.shr_u(sum, 1), ones), v128.andnot(carry, ones));
        first = i8x16.add(first, v128.and(even, twos));
        second = i8x16.add(second, v128.and(odd, twos));
        third = i8x16.add(third, v128.and(i32x4.shr_u(even, 2), twos));
        fourth = i8x16.add(fourth, v128.and(i32x4.shr_u(odd, 2), twos));
      }
      addNibbleCounters(first, BYTE_COUNTERS);
      addNibbleCounters(second, BYTE_COUNTERS + 16);
      addNibbleCounters(third, BYTE_COUNTERS + 32);
      addNibbleCounters(fourth, BYTE_COUNTERS + 48);
    }
    for (let bit: u32 = 0; bit < 8; bit++) addByteCounters(v128.load(BYTE_COUNTERS + bit * 16), bit, out);
  }
  for (let at = whole; at < count * 4; at += 4) {
    const value = load<u32>(a + at) ^ load<u32>(b + at);
    for (let bit: u32 = 0; bit < 32; bit++) store<u32>(out + bit * 4, load<u32>(out + bit * 4) + ((value >>> bit) & 1));
  }
}

/**
 * Replaces values[i] by values[i + lag] − values[i] for i < count, and adds to out[i mod columns] how many bits under
 * the top one of each `width`-bit result equal it. `columns` is a power of 2, at least 4.
 */
export function difference(values: usize, count: u32, lag: u32, width: u32, columns: u32, out: usize): void {
  const stop = i32x4.splat(1 << (32 - width));
  const limit = i32x4.splat(count);
  let indices = i32x4(0, 1, 2, 3);
  for (let index: u32 = 0; index < count; index += 4) {
    const at = values + index * 4;
    const value = i32x4.sub(v128.load(at + lag * 4), v128.load(at));
    v128.store(at, value);
    const top = i32x4.shl(value, 32 - width);
    const changes = v128.or(v128.xor(top, i32x4.shl(top, 1)), stop);
    // A float's exponent finds the first change. Clearing the bit under each set bit keeps it from rounding up.
    const halved = i32x4.shr_u(v128.andnot(changes, i32x4.shr_u(changes, 1)), 1);
    const exponent = i32x4.shr_u(f32x4.convert_i32x4_s(halved), 23);
    const equal = i32x4.min_s(i32x4.sub(i32x4.splat(157), exponent), i32x4.splat(31));
    const sum = out + (index & (columns - 1)) * 4;
    v128.store(sum, i32x4.add(v128.load(sum), v128.and(equal, i32x4.lt_s(indices, limit))));
    indices = i32x4.add(indices, i32x4.splat(4));
  }
}

/** Takes differences `orders` times, and writes for each order, as doubles, how many there are and their equal bits. */
export function differences(values: usize, count: u32, lag: u32, width: u32, orders: u32, out: usize): void {
  const sums = memory.data(16, 16);
  for (const end = out + orders * 16; out < end && count > lag; out += 16) {
    count -= lag;
    v128.store(sums, i32x4.splat(0));
    difference(values, count, lag, width, 4, sums);
    store<f64>(out, count);
    store<f64>(out, load<u32>(sums) + load<u32>(sums, 4) + load<u32>(sums, 8) + load<u32>(sums, 12), 8);
  }
}

// @inline
function marksIn(pairs: v128, masks: v128, first: v128): v128 {
  return v128.or(i16x8.eq(v128.and(pairs, masks), i16x8.splat(0)), i16x8.eq(pairs, first));
}

/** Writes up to `most` places whose 16 bits equal those at place 0, or are 0 under `mask`. Returns how many. */
export function findMarks(bytes: usize, count: u32, mask: u32, most: u32, out: usize): u32 {
  const first = u32(load<u16>(bytes));
  const masks = i16x8.splat(i16(mask));
  const firsts = i16x8.splat(i16(first));
  let found: u32 = 0;
  for (let from: u32 = 0; from < count && found < most; from += 16) {
    const even = marksIn(v128.load(bytes + from), masks, firsts);
    if (!v128.any_true(v128.or(even, marksIn(v128.load(bytes + from, 1), masks, firsts)))) continue;
    for (let place = from; place < min(from + 16, count) && found < most; place++) {
      const pair = u32(load<u16>(bytes + place));
      if (pair == first || (pair & mask) == 0) store<u32>(out + 4 * found++, place);
    }
  }
  return found;
}
