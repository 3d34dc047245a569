// Euclid's algorithm in the time of a few dozen multiplications. The leading bits of a pair decide its next
// quotients, so those are found on a short pair and applied at once, as a matrix. Every matrix is unimodular
// whatever its quotients, so truncation can cost time but cannot change a gcd or a lattice.
import { bitLength } from '../../generators/words';

/** a = a0·A + a1·B and b = b0·A + b1·B for the pair (A, B) that was given, and a ≥ b ≥ 0. */
export interface Reduction {
  readonly a: bigint;
  readonly a0: bigint;
  readonly a1: bigint;
  readonly b: bigint;
  readonly b0: bigint;
  readonly b1: bigint;
}

const { ceil, floor, log2, max, min } = Math;
/** Pairs up to this size are reduced exactly in floating point. */
const FLOAT_BITS = 52;
/** Up to this size plain remainders find a gcd sooner. */
const PLAIN_LIMIT = 1n << 512n;
/** Up to this size Lehmer's method is quicker than halving the pair. */
const LEHMER_BITS = 2600;
/** How far above its goal a reduction may stop. */
const SLACK = 3;

/** The bit length, or one more, of a value below 2^bound. Only its leading bits are read. */
function sizeOf(value: bigint, bound: number): number {
  const shift = max(0, bound - 1000);
  const top = Number(shift === 0 ? value : value >> BigInt(shift));
  return top === 0 || top === Infinity ? bitLength(value) : shift + floor(log2(top)) + 1;
}

function reduceFloats(first: number, second: number, goal: number): Reduction {
  let [a, a0, a1, b, b0, b1] = [first, 1, 0, second, 0, 1];
  for (const limit = 2 ** goal; b >= limit;) {
    const quotient = floor(a / b);
    const rest = a - quotient * b;
    const rest0 = a0 - quotient * b0;
    const rest1 = a1 - quotient * b1;
    a = b;
    a0 = b0;
    a1 = b1;
    b = rest;
    b0 = rest0;
    b1 = rest1;
  }
  return { a: BigInt(a), a0: BigInt(a0), a1: BigInt(a1), b: BigInt(b), b0: BigInt(b0), b1: BigInt(b1) };
}

function division(a: bigint, b: bigint): Reduction {
  const quotient = a / b;
  return { a: b, a0: 0n, a1: 1n, b: a - quotient * b, b0: 1n, b1: -quotient };
}

function ordered(step: Reduction): Reduction {
  const { a, a0, a1, b, b0, b1 } = step;
  if (a < 0n) return ordered({ a: -a, a0: -a0, a1: -a1, b, b0, b1 });
  if (b < 0n) return ordered({ a, a0, a1, b: -b, b0: -b0, b1: -b1 });
  return a < b ? { a: b, a0: b0, a1: b1, b: a, b0: a0, b1: a1 } : step;
}

/** Takes about `gain` bits off a pair of `size` bits, by its leading 2·`gain` bits. Always makes progress. */
function leap(a: bigint, b: bigint, size: number, gain: number): Reduction {
  const cut = max(0, size - 2 * gain);
  const shift = BigInt(cut);
  const top = reducePair(a >> shift, b >> shift, size - cut - gain, size - cut);
  if (top.b0 === 0n) return division(a, b);
  const lowA = BigInt.asUintN(cut, a);
  const lowB = BigInt.asUintN(cut, b);
  const { a0, a1, b0, b1 } = top;
  const newA = (top.a << shift) + a0 * lowA + a1 * lowB;
  const newB = (top.b << shift) + b0 * lowA + b1 * lowB;
  const step = ordered({ a: newA, a0, a1, b: newB, b0, b1 });
  return step.a < a ? step : division(a, b);
}

function compose(step: Reduction, before: Reduction): Reduction {
  return {
    a: step.a,
    a0: step.a0 * before.a0 + step.a1 * before.b0,
    a1: step.a0 * before.a1 + step.a1 * before.b1,
    b: step.b,
    b0: step.b0 * before.a0 + step.b1 * before.b0,
    b1: step.b0 * before.a1 + step.b1 * before.b1,
  };
}

/** A number beside its two cofactors, as one number, so that one multiplication serves all three. */
function unpacked(row: bigint, field: number): [value: bigint, first: bigint, second: bigint] {
  const second = BigInt.asIntN(field, row);
  const rest = (row - second) >> BigInt(field);
  const first = BigInt.asIntN(field, rest);
  return [(rest - first) >> BigInt(field), first, second];
}

/** Lehmer's method: steps that the leading 52 bits decide, for as long as they gain something. It may stop early. */
function reduceShort(a: bigint, b: bigint, goal: number, bound: number): Reduction {
  const field = bound - goal + FLOAT_BITS;
  const width = BigInt(field);
  let [upper, lower] = [((a << width) + 1n) << width, (b << (2n * width)) + 1n];
  for (let size = bound; size > goal + SLACK;) {
    const cut = max(0, size - FLOAT_BITS);
    const shift = BigInt(cut + 2 * field);
    const [top, next] = [Number(upper >> shift), Number(lower >> shift)];
    // Two bits are left over, so that the bits under the cut can seldom make a remainder negative.
    const stop = max(goal - cut, FLOAT_BITS / 2 + 2);
    if (next < 2 ** stop || top < next || top > 2 ** FLOAT_BITS) break;
    const step = reduceFloats(top, next, stop);
    [upper, lower] = [step.a0 * upper + step.a1 * lower, step.b0 * upper + step.b1 * lower];
    if (lower < 0n) lower = -lower;
    if (upper < lower) [upper, lower] = [lower, upper];
    size = cut + floor(log2(Number(step.a))) + 2;
  }
  const [[newA, a0, a1], [newB, b0, b1]] = [unpacked(upper, field), unpacked(lower, field)];
  return ordered({ a: newA, a0, a1, b: newB, b0, b1 });
}

/** Runs Euclid's algorithm on a ≥ b, both below 2^`bound`, until b has about `goal` bits: half of them or more. */
export function reducePair(a: bigint, b: bigint, goal: number, bound: number): Reduction {
  if (bound <= FLOAT_BITS) return reduceFloats(Number(a), Number(b), goal);
  const limit = 1n << BigInt(goal + SLACK);
  const stride = max(FLOAT_BITS / 2, ceil((bound - goal) / 2) + SLACK);
  const start: Reduction = { a, a0: 1n, a1: 0n, b, b0: 0n, b1: 1n };
  let total = bound <= LEHMER_BITS ? reduceShort(a, b, goal, bound) : start;
  for (let size = bound; total.b >= limit;) {
    size = sizeOf(total.a, size);
    const step = leap(total.a, total.b, size, min(stride, size - goal));
    total = total === start ? step : compose(step, total);
  }
  return total;
}

export function gcd(left: bigint, right: bigint): bigint {
  let { a, b } = ordered({ a: left, a0: 0n, a1: 0n, b: right, b0: 0n, b1: 0n });
  for (let size = 0; b > PLAIN_LIMIT;) {
    size = sizeOf(a, size);
    ({ a, b } = leap(a, b, size, ceil(size / 4)));
  }
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}
