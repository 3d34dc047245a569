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

/** Radix-sorts the points by their bits from `lowBit` up. Returns where they lie: at `points` or at `spare`. */
function sortByDigits(points: usize, count: u32, lowBit: u32, bits: u32, spare: usize): usize {
  memory.fill(OFFSETS, 0, ((bits - lowBit) / DIGIT_BITS + 1) * DIGITS * 4);
  // Three digits are counted in one reading of the points.
  for (let shift = lowBit, table = OFFSETS; shift < bits; shift += 3 * DIGIT_BITS, table += 3 * DIGITS * 4) {
    for (let at = points; at < points + count * 8; at += 8) {
      const point = load<u64>(at) >>> shift;
      claim(table, point);
      if (shift + DIGIT_BITS < bits) claim(table + DIGITS * 4, point >>> DIGIT_BITS);
      if (shift + 2 * DIGIT_BITS < bits) claim(table + 2 * DIGITS * 4, point >>> (2 * DIGIT_BITS));
    }
  }
  let from = points;
  for (let shift = lowBit, table = OFFSETS; shift < bits; shift += DIGIT_BITS, table += DIGITS * 4) {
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
  return from;
}

/** Sorts by insertion, and gives up once it has moved as many points as there are. */
function finishSorting(points: usize, count: u32): bool {
  let moves = i32(count);
  for (let at = points + 8; at < points + count * 8 && moves > 0; at += 8) {
    const point = load<u64>(at);
    let to = at;
    for (; to > points && load<u64>(to - 8) > point; to -= 8, moves--) store<u64>(to, load<u64>(to - 8));
    store<u64>(to, point);
  }
  return moves > 0;
}

/** Sorts points of `bits` bits and drops the repeats. Returns how many are left. */
export function sortDistinct(points: usize, count: u32, bits: u32, spare: usize): u32 {
  // Random points are nearly in order once their top two digits are.
  const lowBit = bits > 2 * DIGIT_BITS ? bits - 2 * DIGIT_BITS : 0;
  let from = sortByDigits(points, count, lowBit, bits, spare);
  if (lowBit > 0 && !finishSorting(from, count))
    from = sortByDigits(from, count, 0, bits, from == points ? spare : points);
  let kept: u32 = 0;
  for (let at = from, previous = u64.MAX_VALUE; at < from + count * 8; at += 8) {
    const point = load<u64>(at);
    store<u64>(points + kept * 8, point);
    kept += u32(point != previous);
    previous = point;
  }
  return kept;
}

/** The table of `countDistinct` then fits a core's own cache. */
const MOST_HASH_BITS: u32 = 22;

/**
 * A point that alone has its hash is unlike all others, so only the few that share one are sorted. `spare` has room
 * for twice as many points, and 8 KiB.
 */
export function countDistinct(points: usize, count: u32, bits: u32, spare: usize): u32 {
  const hashBits = min(MOST_HASH_BITS, 36 - clz(count | 64));
  const size = (1 << hashBits) >>> 3;
  const shared = spare + size;
  memory.fill(spare, 0, 2 * size);
  for (let at = points; at < points + count * 8; at += 8) {
    const hash = hashOf(load<u64>(at), hashBits);
    const word = (hash >>> 5) * 4;
    const seen = load<u32>(spare + word);
    store<u32>(spare + word, seen | (1 << hash));
    store<u32>(shared + word, load<u32>(shared + word) | (seen & (1 << hash)));
  }
  let left: u32 = 0;
  for (let at = points; at < points + count * 8; at += 8) {
    const point = load<u64>(at);
    const hash = hashOf(point, hashBits);
    store<u64>(points + left * 8, point);
    left += (load<u32>(shared + (hash >>> 5) * 4) >>> hash) & 1;
  }
  return count - left + sortDistinct(points, left, bits, spare);
}

// @inline
function hashOf(point: u64, bits: u32): u32 {
  return u32((point * 0x9e3779b97f4a7c15) >>> (64 - bits));
}

/** Replaces sorted points by the distances between neighbours on a circle of 2^bits. */
export function toSpacings(points: usize, count: u32, bits: u32): void {
  store<u64>(points + count * 8, load<u64>(points) + (u64(1) << bits));
  for (let at = points; at < points + count * 8; at += 8) store<u64>(at, load<u64>(at, 8) - load<u64>(at));
}
