// Linear complexity over GF(2). Every address here is that of a bit; a sequence runs from the low bit of a byte up.

/** The bits between two areas: reads may pass the end of one by a vector. */
const GAP: u32 = 256;

// @inline
function bitAt(address: u32): u32 {
  return (u32(load<u8>(address >> 3)) >> (address & 7)) & 1;
}

// @inline
function read(address: u32, count: u32): u64 {
  return (load<u64>(address >> 3) >> u64(address & 7)) & ((u64(1) << u64(count)) - 1);
}

/** Up to 56 bits. */
// @inline
function xorShort(target: u32, source: u32, count: u32): void {
  store<u64>(target >> 3, load<u64>(target >> 3) ^ (read(source, count) << u64(target & 7)));
}

/** `bytes` is a multiple of 32. */
// @inline
function xorShifted(to: u32, from: u32, bytes: u32, down: i32): void {
  for (const end = to + bytes; to < end; to += 32, from += 32) {
    const first = v128.or(i64x2.shr_u(v128.load(from), down), i64x2.shl(v128.load(from, 1), 8 - down));
    const second = v128.or(i64x2.shr_u(v128.load(from, 16), down), i64x2.shl(v128.load(from, 17), 8 - down));
    v128.store(to, v128.xor(v128.load(to), first));
    v128.store(to, v128.xor(v128.load(to, 16), second), 16);
  }
}

function xorBits(target: u32, source: u32, count: u32): void {
  let done: u32 = 0;
  if (count >= 256) {
    done = (0 - target) & 7;
    xorShort(target, source, done);
    const down = i32((source + done) & 7);
    const from = (source + done) >> 3;
    const to = (target + done) >> 3;
    const bytes = ((count - done) >> 8) << 5;
    done += bytes << 3;
    // A shift by a constant is one instruction, and one by a variable is three.
    if (down == 0) xorShifted(to, from, bytes, 0);
    else if (down == 1) xorShifted(to, from, bytes, 1);
    else if (down == 2) xorShifted(to, from, bytes, 2);
    else if (down == 3) xorShifted(to, from, bytes, 3);
    else if (down == 4) xorShifted(to, from, bytes, 4);
    else if (down == 5) xorShifted(to, from, bytes, 5);
    else if (down == 6) xorShifted(to, from, bytes, 6);
    else xorShifted(to, from, bytes, 7);
  }
  for (; done < count; done += 56) xorShort(target + done, source + done, min<u32>(56, count - done));
}

/** The size of an area that holds `count` bits. */
function room(count: u32): u32 {
  return ((count + 127) & ~127) + GAP;
}

function clear(area: u32, count: u32): void {
  memory.fill(area >> 3, 0, room(count) >> 3);
}

function copy(area: u32, source: u32, count: u32): void {
  clear(area, count);
  xorBits(area, source, count);
}

/** The index of the first 1, or `count`. */
function firstOne(source: u32, count: u32): u32 {
  for (let done: u32 = 0; done < count; done += 56) {
    const bits = read(source + done, min<u32>(56, count - done));
    if (bits != 0) return done + u32(ctz(bits));
  }
  return count;
}

/** Where the last search that was asked for it left its connection polynomial, lowest term first. */
let connection: u32 = 0;

/**
 * Berlekamp–Massey on the products C·S and B·S, so that a discrepancy is one bit and an update is one XOR of
 * shifted rows. Each product has its own cursor, so exchanging the two copies nothing. C and B lie at a fixed
 * distance from their products. Takes 6 areas of `length` + 2 bits at `work`.
 */
function berlekampMassey(sequence: u32, length: u32, work: u32, withPolynomial: bool): u32 {
  const area = room(length + 2);
  const toPolynomial = 2 * area;
  memory.fill(work >> 3, 0, (6 * area) >> 3);
  let current = work + 1;
  let previous = work + 3 * area;
  xorBits(current, sequence, length);
  xorBits(previous + 1, sequence, length);
  store<u8>(previous >> 3, load<u8>(previous >> 3) | 1);
  store<u8>((work + toPolynomial) >> 3, 2);
  store<u8>((previous + toPolynomial) >> 3, 2);
  let complexity: u32 = 0;
  for (let index: u32 = 0; index < length; index++, current++) {
    if (bitAt(current) == 0) continue;
    if (complexity * 2 <= index) {
      complexity = index + 1 - complexity;
      const swapped = current;
      current = previous;
      previous = swapped;
    }
    xorBits(current, previous, length - index);
    if (withPolynomial) xorBits(current + toPolynomial - index, previous + toPolynomial - index, complexity + 1);
  }
  connection = current + toPolynomial - length;
  return complexity;
}

/** Replaces one period at `cycle` by its image under the connection polynomial in X^`stride`, up to a rotation. */
function filter(cycle: u32, period: u32, degree: u32, stride: u32, work: u32): void {
  clear(work, 2 * period);
  xorBits(work, cycle, period);
  xorBits(work + period, cycle, period);
  clear(cycle, period);
  for (let term: u32 = 0; term <= degree; term++) {
    if (bitAt(connection + term)) xorBits(cycle, work + (degree - term) * stride, period);
  }
}

/** The linear complexity of the `odd` bits at `stride` apart, as a period. Leaves their connection polynomial. */
function columnComplexity(first: u32, odd: u32, stride: u32, work: u32): u32 {
  clear(work, 2 * odd);
  for (let row: u32 = 0; row < odd; row++) xorShort(work + row, first + row * stride, 1);
  xorBits(work + odd, work, odd);
  return berlekampMassey(work, 2 * odd, work + room(2 * odd), true);
}

export function prefixComplexity(byteAddress: u32, length: u32): u32 {
  return berlekampMassey(byteAddress << 3, length, (byteAddress << 3) + room(length), false);
}

/**
 * Games–Chan, extended to a period 2h·m with m odd and h a power of 2. The sum of its two halves keeps just the
 * factors f of X^m + 1 that divide the minimal polynomial more than h times, each h times fewer. Its columns reveal
 * those factors. Filtering them out of the sequence leaves the others as they were, so that the sum of both parts
 * has half the period, and a complexity lower by h·deg f for each f. With m = 1 this is the classical algorithm.
 */
export function periodicComplexity(byteAddress: u32, length: u32): u32 {
  const odd = length >> ctz(length);
  const cycle = byteAddress << 3;
  const sum = cycle + room(length);
  const rest = sum + room(length);
  const doubled = rest + room(length);
  const work = doubled + room(2 * length);
  let complexity: u32 = 0;
  for (let half = length >> 1, stride = (length / odd) >> 1; stride > 0; half >>= 1, stride >>= 1) {
    copy(sum, cycle, half);
    xorBits(sum, cycle + half, half);
    copy(rest, sum, half);
    let found: u32 = 0;
    for (let one = firstOne(rest, half); one < half; one = firstOne(rest, half)) {
      const degree = columnComplexity(rest + (one % stride), odd, stride, work);
      found += degree;
      if (found == odd) break;
      filter(rest, half, degree, stride, doubled);
      filter(cycle, 2 * half, degree, 2 * stride, doubled);
    }
    if (found == odd) clear(cycle, half);
    xorBits(cycle, sum, half);
    complexity += found * stride;
  }
  return complexity + columnComplexity(cycle, odd, 1, work);
}

/** The bytes from `byteAddress` that either function may touch. */
export function workspace(length: u32, periodic: bool): u32 {
  if (!periodic) return (7 * room(length + 2)) >> 3;
  return (5 * room(length) + 7 * room(2 * (length >> ctz(length)) + 2)) >> 3;
}
