// The hot loops of the word tests. `loops.ts` has their typed forms. Buffers have 16 spare bytes at their end.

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

// @inline
function addByteCounters(counters: v128, bit: u32, out: usize): void {
  for (let byte: u32 = 0; byte < 4; byte++) {
    const lanes = v128.and(i32x4.shr_u(counters, byte * 8), i32x4.splat(255));
    const pairs = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
    const at = out + (byte * 8 + bit) * 4;
    store<u32>(at, load<u32>(at) + i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1));
  }
}

/** For each of the 32 bits, adds to `out` how often it is set in a[i] ^ b[i]. Counters are bytes, emptied in time. */
export function countBits(a: usize, b: usize, count: u32, out: usize): void {
  const lowBits = i8x16.splat(1);
  const whole = (count & ~3) * 4;
  for (let from: u32 = 0; from < whole; from += 255 * 16) {
    const to = min(whole, from + 255 * 16);
    for (let bit: u32 = 0; bit < 8; bit += 4) {
      let first = i8x16.splat(0);
      let second = first;
      let third = first;
      let fourth = first;
      for (let at = from; at < to; at += 16) {
        const value = i32x4.shr_u(v128.xor(v128.load(a + at), v128.load(b + at)), bit);
        first = i8x16.add(first, v128.and(value, lowBits));
        second = i8x16.add(second, v128.and(i32x4.shr_u(value, 1), lowBits));
        third = i8x16.add(third, v128.and(i32x4.shr_u(value, 2), lowBits));
        fourth = i8x16.add(fourth, v128.and(i32x4.shr_u(value, 3), lowBits));
      }
      addByteCounters(first, bit, out);
      addByteCounters(second, bit + 1, out);
      addByteCounters(third, bit + 2, out);
      addByteCounters(fourth, bit + 3, out);
    }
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

/** Joins each `size` values of `width` bits into a 64-bit point, the first value highest. */
export function join(values: usize, count: u32, size: u32, width: u32, out: usize): void {
  for (let index: u32 = 0; index < count; index++) {
    let point: u64 = 0;
    for (const end = values + size * 4; values < end; values += 4) point = (point << width) | load<u32>(values);
    store<u64>(out + index * 8, point);
  }
}

const DIGIT_BITS: u32 = 11;
const DIGITS: u32 = 1 << DIGIT_BITS;
const OFFSETS = memory.data(DIGITS * 4);

/** Radix-sorts points of `bits` bits and drops the repeats. Returns how many are left. */
export function sortDistinct(points: usize, count: u32, bits: u32, spare: usize): u32 {
  let from = points;
  for (let shift: u32 = 0; shift < bits; shift += DIGIT_BITS) {
    memory.fill(OFFSETS, 0, DIGITS * 4);
    for (let at = from; at < from + count * 8; at += 8) {
      const slot = OFFSETS + (u32(load<u64>(at) >>> shift) & (DIGITS - 1)) * 4;
      store<u32>(slot, load<u32>(slot) + 8);
    }
    const to = from == points ? spare : points;
    for (let slot = OFFSETS, next = to; slot < OFFSETS + DIGITS * 4; slot += 4) {
      const size = load<u32>(slot);
      store<usize>(slot, next);
      next += size;
    }
    for (let at = from; at < from + count * 8; at += 8) {
      const point = load<u64>(at);
      const slot = OFFSETS + (u32(point >>> shift) & (DIGITS - 1)) * 4;
      const target = load<usize>(slot);
      store<u64>(target, point);
      store<usize>(slot, target + 8);
    }
    from = to;
  }
  let kept: u32 = 0;
  for (let at = from, previous = u64.MAX_VALUE; at < from + count * 8; at += 8) {
    const point = load<u64>(at);
    store<u64>(points + kept * 8, point);
    kept += u32(point != previous);
    previous = point;
  }
  return kept;
}

/** Replaces sorted points by the distances between neighbours on a circle of 2^bits. */
export function toSpacings(points: usize, count: u32, bits: u32): void {
  store<u64>(points + count * 8, load<u64>(points) + (u64(1) << bits));
  for (let at = points; at < points + count * 8; at += 8) store<u64>(at, load<u64>(at, 8) - load<u64>(at));
}

/** The gap since `slot` was last visited, or 0 on the first visit. */
// @inline
function visit(slot: usize, position: u32): u32 {
  const last = load<u32>(slot);
  store<u32>(slot, position);
  return select<u32>(position - last, 0, last);
}

/** Writes the gap before each symbol. Then `seen` holds, for each symbol, the gap from its last place to the end. */
export function findGaps(values: usize, shift: u32, count: u32, symbols: u32, seen: usize, gaps: usize): void {
  let index: u32 = 0;
  for (; index + 4 <= count; index += 4) {
    const four = v128.and(i32x4.shr_u(v128.load(values + index * 4), shift), i32x4.splat(symbols - 1));
    const slots = i32x4.add(i32x4.splat(seen), i32x4.shl(four, 2));
    store<u32>(gaps + index * 4, visit(i32x4.extract_lane(slots, 0), index + 1));
    store<u32>(gaps + index * 4, visit(i32x4.extract_lane(slots, 1), index + 2), 4);
    store<u32>(gaps + index * 4, visit(i32x4.extract_lane(slots, 2), index + 3), 8);
    store<u32>(gaps + index * 4, visit(i32x4.extract_lane(slots, 3), index + 4), 12);
  }
  for (; index < count; index++) {
    const symbol = (load<u32>(values + index * 4) >>> shift) & (symbols - 1);
    store<u32>(gaps + index * 4, visit(seen + symbol * 4, index + 1));
  }
  for (let slot = seen; slot < seen + symbols * 4; slot += 4) store<u32>(slot, visit(slot, count));
}

// @inline
function addGap(address: usize, gap: u32): void {
  store<u64>(address, load<u64>(address) + (u64(1) << 40) + gap);
}

/**
 * Adds each gap to its class, which holds a count from bit 40 up and a sum under it. A float's exponent and first bit
 * make two classes an octave. Gaps of 0 go to an extra class in front.
 */
export function classifyGaps(gaps: usize, count: u32, classes: usize): void {
  v128.store(gaps + count * 4, i32x4.splat(0));
  for (let at = gaps; at < gaps + count * 4; at += 16) {
    const four = v128.load(at);
    const indices = i32x4.sub(i32x4.shr_u(f32x4.convert_i32x4_s(four), 22), i32x4.splat(253));
    const slots = i32x4.add(i32x4.splat(classes), i32x4.shl(i32x4.max_s(indices, i32x4.splat(0)), 3));
    addGap(i32x4.extract_lane(slots, 0), i32x4.extract_lane(four, 0));
    addGap(i32x4.extract_lane(slots, 1), i32x4.extract_lane(four, 1));
    addGap(i32x4.extract_lane(slots, 2), i32x4.extract_lane(four, 2));
    addGap(i32x4.extract_lane(slots, 3), i32x4.extract_lane(four, 3));
  }
}

// @inline
function increment(address: usize): void {
  store<u32>(address, load<u32>(address) + 1);
}

/** Counts the pairs of `width` bits of first[2i] and of second[2i + 1]. */
export function countPairs(
  first: usize,
  firstShift: u32,
  second: usize,
  secondShift: u32,
  pairs: u32,
  width: u32,
  out: usize,
): void {
  const mask = (1 << width) - 1;
  const masks = i32x4.splat(mask);
  let at: u32 = 0;
  for (; at + 32 <= pairs * 8; at += 32) {
    const highs = i32x4.shuffle(v128.load(first + at), v128.load(first + at, 16), 0, 2, 4, 6);
    const lows = i32x4.shuffle(v128.load(second + at), v128.load(second + at, 16), 1, 3, 5, 7);
    const cells = v128.or(
      i32x4.shl(v128.and(i32x4.shr_u(highs, firstShift), masks), width),
      v128.and(i32x4.shr_u(lows, secondShift), masks),
    );
    const slots = i32x4.add(i32x4.splat(out), i32x4.shl(cells, 2));
    increment(i32x4.extract_lane(slots, 0));
    increment(i32x4.extract_lane(slots, 1));
    increment(i32x4.extract_lane(slots, 2));
    increment(i32x4.extract_lane(slots, 3));
  }
  for (; at < pairs * 8; at += 8) {
    const high = (load<u32>(first + at) >>> firstShift) & mask;
    const low = (load<u32>(second + at, 4) >>> secondShift) & mask;
    increment(out + ((high << width) | low) * 4);
  }
}

/** Counts the 16-bit values. */
export function countValues(values: usize, count: u32, out: usize): void {
  const end = values + count * 2;
  for (; values + 8 <= end; values += 8) {
    increment(out + u32(load<u16>(values)) * 4);
    increment(out + u32(load<u16>(values, 2)) * 4);
    increment(out + u32(load<u16>(values, 4)) * 4);
    increment(out + u32(load<u16>(values, 6)) * 4);
  }
  for (; values < end; values += 2) increment(out + u32(load<u16>(values)) * 4);
}

/** A place so far back that no gap from it is counted. */
const NEVER: u32 = 0x80000000;

/** Writes the gap before a value, less 1, and moves on only if it is short enough. A branch would often be mispredicted. */
// @inline
function keepGap(slot: usize, place: u32, mark: u32, longest: u32, out: usize): usize {
  const gap = place - load<u32>(slot);
  store<u32>(slot, mark);
  store<u16>(out, gap);
  return out + (u32(gap < longest) << 1);
}

/**
 * Writes the gaps of up to `longest` between equal 16-bit values, each less 1, and returns how many. No gap starts in
 * the last `longest` places, where it might not end.
 */
export function findShortGaps(values: usize, count: u32, longest: u32, seen: usize, gaps: usize): u32 {
  for (let slot = seen; slot < seen + 0x40000; slot += 16) v128.store(slot, i32x4.splat(NEVER));
  const starts = count - longest;
  let out = gaps;
  let place: u32 = 0;
  for (; place + 4 <= starts; place += 4, values += 8) {
    out = keepGap(seen + u32(load<u16>(values)) * 4, place, place + 1, longest, out);
    out = keepGap(seen + u32(load<u16>(values, 2)) * 4, place + 1, place + 2, longest, out);
    out = keepGap(seen + u32(load<u16>(values, 4)) * 4, place + 2, place + 3, longest, out);
    out = keepGap(seen + u32(load<u16>(values, 6)) * 4, place + 3, place + 4, longest, out);
  }
  for (; place < count; place++, values += 2) {
    out = keepGap(seen + u32(load<u16>(values)) * 4, place, place < starts ? place + 1 : NEVER, longest, out);
  }
  return u32(out - gaps) >> 1;
}

/** Keeps the low byte of each value, in place. Values are below 256. */
export function narrow(values: usize, count: u32): void {
  for (let at: u32 = 0; at < count; at += 8) {
    const halves = i16x8.narrow_i32x4_u(v128.load(values + at * 4), v128.load(values + at * 4, 16));
    v128.store64_lane(values + at, i8x16.narrow_i16x8_u(halves, halves), 0);
  }
}

// @inline
function laggedDifferences(at: usize, lag: u32, masks: v128): v128 {
  return v128.and(i16x8.sub(v128.load8x8_u(at + lag), v128.load8x8_u(at)), masks);
}

const TRIPLES_AT_ONCE: u32 = 1024;
const TRIPLES = memory.data(TRIPLES_AT_ONCE * 2, 16);

/** Counts the overlapping triples of bytes[i + lag] − bytes[i] mod 2^width, the earliest highest. */
export function countLaggedTriples(bytes: usize, count: u32, lag: u32, width: u32, out: usize): void {
  const masks = i16x8.splat(i16(u32.MAX_VALUE >>> (32 - width)));
  const end = bytes + count - lag - 2;
  for (; bytes < end; bytes += TRIPLES_AT_ONCE) {
    const triples = min(TRIPLES_AT_ONCE, u32(end - bytes));
    for (let at: u32 = 0; at < triples; at += 8) {
      const first = i16x8.shl(laggedDifferences(bytes + at, lag, masks), width);
      const two = i16x8.shl(v128.or(first, laggedDifferences(bytes + at + 1, lag, masks)), width);
      v128.store(TRIPLES + at * 2, v128.or(two, laggedDifferences(bytes + at + 2, lag, masks)));
    }
    countValues(TRIPLES, triples, out);
  }
}

/** The Walsh–Hadamard transform, in place. */
export function walsh(values: usize, count: u32): void {
  for (let half: u32 = 4; half < count * 4; half *= 2) {
    for (let group = values; group < values + count * 4; group += 2 * half) {
      for (let at = group; at < group + half; at += 4) {
        const first = load<i32>(at);
        const second = load<i32>(at + half);
        store<i32>(at, first + second);
        store<i32>(at + half, first - second);
      }
    }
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

// @inline
function addRow(target: usize, source: usize, from: u32, to: u32): void {
  for (let at = from; at < to; at += 16)
    v128.store(target + at, v128.xor(v128.load(target + at), v128.load(source + at)));
}

/** The rank over GF(2) of a square matrix, which is overwritten. Rows are `pitch` bytes apart, a multiple of 16. */
export function rank(matrix: usize, size: u32, pitch: u32): u32 {
  const end = matrix + size * pitch;
  let top = matrix;
  for (let column: u32 = 0; column < size; column++) {
    const byte = column >>> 3;
    const bit = 1 << (column & 7);
    let row = top;
    while (row < end && !(load<u8>(row + byte) & bit)) row += pitch;
    if (row == end) continue;
    if (row != top) addRow(top, row, byte & ~15, pitch);
    for (row = max(row, top + pitch); row < end; row += pitch) {
      if (load<u8>(row + byte) & bit) addRow(row, top, byte & ~15, pitch);
    }
    top += pitch;
  }
  return u32(top - matrix) / pitch;
}
