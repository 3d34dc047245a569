// Tables of counts.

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

/** Sets bit values[i + 1] − values[i] mod 32 of out[i], for i < count. */
export function markSteps(values: usize, count: u32, out: usize): void {
  const low = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  let index: u32 = 0;
  for (; index + 4 <= count; index += 4) {
    const at = values + index * 4;
    const steps = v128.and(i32x4.sub(v128.load(at, 4), v128.load(at)), i32x4.splat(31));
    // Each byte of a lane looks up the step less its own first bit, and gets 0 where that is out of range.
    const spread = i8x16.shuffle(steps, steps, 0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12);
    const marks = i8x16.swizzle(low, i8x16.sub(spread, i32x4.splat(0x18100800)));
    const slot = out + index * 4;
    v128.store(slot, v128.or(v128.load(slot), marks));
  }
  for (; index < count; index++) {
    const slot = out + index * 4;
    const step = load<u32>(values + index * 4, 4) - load<u32>(values + index * 4);
    store<u32>(slot, load<u32>(slot) | (1 << step));
  }
}

/** The Walsh–Hadamard transform of 4 values or more, in place. */
export function walsh(values: usize, count: u32): void {
  for (let at = values; at < values + count * 4; at += 16) {
    const four = v128.load(at);
    const pairs = i32x4.add(i32x4.shuffle(four, four, 1, 0, 3, 2), i32x4.mul(four, i32x4(1, -1, 1, -1)));
    v128.store(at, i32x4.add(i32x4.shuffle(pairs, pairs, 2, 3, 0, 1), i32x4.mul(pairs, i32x4(1, 1, -1, -1))));
  }
  for (let half: u32 = 16; half < count * 4; half *= 2) {
    for (let group = values; group < values + count * 4; group += 2 * half) {
      for (let at = group; at < group + half; at += 16) {
        const first = v128.load(at);
        const second = v128.load(at + half);
        v128.store(at, i32x4.add(first, second));
        v128.store(at + half, i32x4.sub(first, second));
      }
    }
  }
}

/** The first place of the value that is furthest from 0. */
export function findLargest(values: usize, count: u32): u32 {
  let best: u32 = 0;
  for (let index: u32 = 0, most = -1; index < count; index++) {
    const size = abs(load<i32>(values + index * 4));
    if (size <= most) continue;
    best = index;
    most = size;
  }
  return best;
}

/** ORs the sets at equal places modulo `lag` into the first `lag`. Returns the first but the last with fewest members. */
export function findSmallestSet(sets: usize, count: u32, lag: u32): u32 {
  for (let index = lag; index < count; index++) {
    const slot = sets + (index & (lag - 1)) * 4;
    store<u32>(slot, load<u32>(slot) | load<u32>(sets + index * 4));
  }
  let best: u32 = 0;
  for (let index: u32 = 0, fewest = 33; index < lag - 1; index++) {
    const members = popcnt(load<i32>(sets + index * 4));
    if (members >= fewest) continue;
    best = index;
    fewest = members;
  }
  return best;
}
