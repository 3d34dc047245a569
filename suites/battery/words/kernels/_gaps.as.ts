// The gaps between equal values.

/** The gap since `slot` was last visited, or 0 on the first visit. */
// @inline
function visit(slot: usize, position: u32): u32 {
  const last = load<u32>(slot);
  store<u32>(slot, position);
  return select<u32>(position - last, 0, last);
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

const GAPS_AT_ONCE: u32 = 1024;
const GAPS = memory.data(GAPS_AT_ONCE * 4 + 16, 16);

/** Classifies the gap before each symbol. Then `seen` holds, for each symbol, the gap from its last place to the end. */
export function findGaps(values: usize, shift: u32, count: u32, symbols: u32, seen: usize, classes: usize): void {
  for (let first: u32 = 0; first < count; first += GAPS_AT_ONCE) {
    const end = min(count, first + GAPS_AT_ONCE);
    let index = first;
    let out = GAPS;
    for (; index + 4 <= end; index += 4, out += 16) {
      const four = v128.and(i32x4.shr_u(v128.load(values + index * 4), shift), i32x4.splat(symbols - 1));
      const slots = i32x4.add(i32x4.splat(seen), i32x4.shl(four, 2));
      store<u32>(out, visit(i32x4.extract_lane(slots, 0), index + 1));
      store<u32>(out, visit(i32x4.extract_lane(slots, 1), index + 2), 4);
      store<u32>(out, visit(i32x4.extract_lane(slots, 2), index + 3), 8);
      store<u32>(out, visit(i32x4.extract_lane(slots, 3), index + 4), 12);
    }
    for (; index < end; index++, out += 4) {
      const symbol = (load<u32>(values + index * 4) >>> shift) & (symbols - 1);
      store<u32>(out, visit(seen + symbol * 4, index + 1));
    }
    classifyGaps(GAPS, end - first, classes);
  }
  for (let slot = seen; slot < seen + symbols * 4; slot += 4) store<u32>(slot, visit(slot, count));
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
