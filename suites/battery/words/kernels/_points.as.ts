// Points of up to 63 bits, and the distances between them.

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
/** A table for each digit of a point. */
const OFFSETS = memory.data(6 * DIGITS * 4);

/** Returns the table's entry for the lowest digit, and moves it on by one point. */
// @inline
function claim(table: usize, digits: u64): usize {
  const slot = table + (u32(digits) & (DIGITS - 1)) * 4;
  const entry = load<usize>(slot);
  store<usize>(slot, entry + 8);
  return entry;
}

/** Radix-sorts points of `bits` bits and drops the repeats. Returns how many are left. */
export function sortDistinct(points: usize, count: u32, bits: u32, spare: usize): u32 {
  memory.fill(OFFSETS, 0, 6 * DIGITS * 4);
  // Three digits are counted in one reading of the points.
  for (let shift: u32 = 0, table = OFFSETS; shift < bits; shift += 3 * DIGIT_BITS, table += 3 * DIGITS * 4) {
    for (let at = points; at < points + count * 8; at += 8) {
      const point = load<u64>(at) >>> shift;
      claim(table, point);
      if (shift + DIGIT_BITS < bits) claim(table + DIGITS * 4, point >>> DIGIT_BITS);
      if (shift + 2 * DIGIT_BITS < bits) claim(table + 2 * DIGITS * 4, point >>> (2 * DIGIT_BITS));
    }
  }
  let from = points;
  for (let shift: u32 = 0, table = OFFSETS; shift < bits; shift += DIGIT_BITS, table += DIGITS * 4) {
    // A digit that is 0 in all points, as in small spacings, needs no pass.
    if (load<u32>(table) == count * 8) continue;
    const to = from == points ? spare : points;
    for (let slot = table, next = to; slot < table + DIGITS * 4; slot += 4) {
      const size = load<u32>(slot);
      store<usize>(slot, next);
      next += size;
    }
    for (let at = from; at < from + count * 8; at += 8) {
      const point = load<u64>(at);
      store<u64>(claim(table, point >>> shift), point);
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
