// Typed forms of the loops in `loops.as.ts`. The arrays that they take must come from `allocate`.
import { allocate, arena, loops, scoped, zeros } from './arena';

export const GAP_CLASSES = 42;

/** A run of neighbouring bits in each word, at most 32, read as a number. */
export type BitField = {
  readonly lowBit: number;
  readonly width: number;
  readonly reversed: boolean;
  /** The bits are those of the word read with its top byte first. */
  readonly bigEndian?: true;
};

/** `rows` runs of `columns` words, the runs starting at words `first`, `first + stride`, … */
export interface Grid {
  readonly first?: number;
  readonly columns: number;
  readonly rows?: number;
  readonly stride?: number;
}

export function extract(bytes: Uint8Array, wordBits: number, field: BitField, grid: Grid): Uint32Array {
  const { first = 0, columns, rows = 1, stride = 0 } = grid;
  const out = allocate(Uint32Array, rows * columns);
  const firstBit = first * wordBits + field.lowBit;
  loops.extract(bytes.byteOffset, wordBits, firstBit, field.width, stride, rows, columns, out.byteOffset);
  if (field.reversed) loops.reverseBits(out.byteOffset, out.length, field.width);
  return out;
}

/** Fills `out` with the words of `size` bytes, each turned round. */
export function reverseBytes(bytes: Uint8Array, size: number, out: Uint8Array): void {
  loops.reverseBytes(bytes.byteOffset, out.length, size, out.byteOffset);
}

/** For each bit below `width`: at how many of the places in `b` it differs from `a`. */
export function countDifferingBits(a: Uint32Array, b: Uint32Array, width: number): number[] {
  const out = zeros(32);
  loops.countBits(a.byteOffset, b.byteOffset, b.length, out.byteOffset);
  return Array.from(out.subarray(0, width));
}

/**
 * Takes differences at `lag`, in place. `equalBits[c]` sums, over the differences whose index is c mod `columns`, the
 * number of bits under the top one that equal it.
 */
export function difference(
  values: Uint32Array,
  lag: number,
  width: number,
  columns: number,
): { differences: Uint32Array; equalBits: Uint32Array } {
  const equalBits = zeros(columns);
  loops.difference(values.byteOffset, values.length - lag, lag, width, columns, equalBits.byteOffset);
  return { differences: values.subarray(0, values.length - lag), equalBits };
}

/** Does that up to `orders` times. For each order: how many differences there are, and the sum of their equal bits. */
export function differences(values: Uint32Array, lag: number, width: number, orders: number): Float64Array {
  const out = allocate(Float64Array, 2 * orders).fill(0);
  loops.differences(values.byteOffset, values.length, lag, width, orders, out.byteOffset);
  return out;
}

/** Joins each `size` values into one point of size·width bits, at most 63. */
export function join(values: Uint32Array, size: number, width: number): BigUint64Array {
  const points = allocate(BigUint64Array, Math.floor(values.length / size));
  loops.join(values.byteOffset, points.length, size, width, points.byteOffset);
  return points;
}

/** The distinct points in order. `points` is overwritten. */
export function sortDistinct(points: BigUint64Array, bits: number): BigUint64Array {
  return scoped(() => {
    const spare = allocate(BigUint64Array, points.length);
    return points.subarray(0, loops.sortDistinct(points.byteOffset, points.length, bits, spare.byteOffset));
  });
}

/** How many different points there are. They may be overwritten. */
export function countDistinct(points: BigUint64Array, bits: number): number {
  return scoped(() => {
    const spare = allocate(BigUint64Array, 2 * points.length + 1024);
    return loops.countDistinct(points.byteOffset, points.length, bits, spare.byteOffset);
  });
}

/** The distances between sorted points on a circle of 2^bits, in their place. */
export function spacings(sorted: BigUint64Array, bits: number): BigUint64Array {
  loops.toSpacings(sorted.byteOffset, sorted.length, bits);
  return sorted;
}

/** The smallest gap of a class. There are two classes an octave. */
export function gapClassStart(index: number): number {
  return Math.ceil(2 ** (index >> 1) * (index & 1 ? 1.5 : 1));
}

/** Values that lie in the bits of `words` from `shift` up, among other bits. */
export interface Embedded {
  readonly words: Uint32Array;
  readonly shift: number;
}

export interface GapClass {
  readonly count: number;
  readonly sum: number;
}

function gapClasses(fill: (address: number) => void): GapClass[] {
  const classes = allocate(BigUint64Array, 1 + GAP_CLASSES).fill(0n);
  fill(classes.byteOffset);
  return Array.from(classes.subarray(1), (both) => ({ count: Number(both >> 40n), sum: Number(both % 2n ** 40n) }));
}

/** The gaps between equal symbols, and those from the last of each symbol to the end, by class. */
export function countGaps({ words, shift }: Embedded, width: number): { closed: GapClass[]; open: GapClass[] } {
  const { byteOffset: seen, length: symbols } = zeros(2 ** width);
  const closed = gapClasses((classes) => loops.findGaps(words.byteOffset, shift, words.length, symbols, seen, classes));
  return { closed, open: gapClasses((classes) => loops.classifyGaps(seen, symbols, classes)) };
}

/** The counts of the pairs (first[2i], second[2i + 1]). */
export function countPairs(first: Embedded, second: Embedded, width: number): Uint32Array {
  const out = zeros(4 ** width);
  const pairs = first.words.length >> 1;
  loops.countPairs(
    first.words.byteOffset,
    first.shift,
    second.words.byteOffset,
    second.shift,
    pairs,
    width,
    out.byteOffset,
  );
  return out;
}

/** How often each 16-bit value comes. */
export function countValues(bytes: Uint8Array): Uint32Array {
  const out = zeros(2 ** 16);
  loops.countValues(bytes.byteOffset, bytes.length >> 1, out.byteOffset);
  return out;
}

/** At 0, how many gaps between equal 16-bit values were followed. Then how many had each length up to `longest`. */
export function countGapLengths(bytes: Uint8Array, longest: number): Uint32Array {
  const count = bytes.length >> 1;
  const [seen, gaps, out] = [allocate(Uint32Array, 2 ** 16), allocate(Uint16Array, count), zeros(1 + longest)];
  const found = loops.findShortGaps(bytes.byteOffset, count, longest, seen.byteOffset, gaps.byteOffset);
  loops.countValues(gaps.byteOffset, found, out.byteOffset + 4);
  out[0] = count - longest;
  return out;
}

/** Adds to each sets[i] the bit values[i + 1] − values[i] mod 32. */
export function markSteps(values: Uint32Array, sets: Uint32Array): void {
  loops.markSteps(values.byteOffset, values.length - 1, sets.byteOffset);
}

/** Joins the sets whose phases agree modulo `lag`, and finds the smallest. The last phase is left out. */
export function smallestSet(sets: Uint32Array, lag: number): { phase: number; set: number } {
  const joined = allocate(Uint32Array, sets.length);
  joined.set(sets);
  const phase = loops.findSmallestSet(joined.byteOffset, sets.length, lag);
  return { phase, set: joined[phase] };
}

/** The first place of the value that is furthest from 0. */
export function placeOfLargest(values: Int32Array | Uint32Array): number {
  return loops.findLargest(values.byteOffset, values.length);
}

/** Values below 256 as bytes, in their place. Several times quicker than `new Uint8Array(values)`. */
export function narrow(values: Uint32Array): Uint8Array {
  loops.narrow(values.byteOffset, values.length);
  return new Uint8Array(arena, values.byteOffset, values.length);
}

/** For each mask: in how many more of the triples of lagged differences mod 2^width its parity is even than odd. */
export function laggedTripleSpectrum(values: Uint8Array, lag: number, width: number): Int32Array {
  const out = allocate(Int32Array, 8 ** width).fill(0);
  loops.countLaggedTriples(values.byteOffset, values.length, lag, width, out.byteOffset);
  loops.walsh(out.byteOffset, out.length);
  return out;
}

/** The first `most` places below `count` whose two bytes equal the first two, or have no bit in common with `mask`. */
export function findMarks(bytes: Uint8Array, count: number, mask: number, most: number): Uint32Array {
  const out = allocate(Uint32Array, most);
  return out.subarray(0, loops.findMarks(bytes.byteOffset, count, mask, most, out.byteOffset));
}

/** The rank over GF(2) of the square matrix whose rows are the `size` bits at bytes 0, `stride`, 2·`stride`, … */
export function binaryRank(bytes: Uint8Array, size: number, stride: number): number {
  const pitch = Math.ceil(size / 128) * 16;
  const matrix = allocate(Uint8Array, size * pitch);
  for (let row = 0; row < size; row++) matrix.set(bytes.subarray(row * stride, row * stride + size / 8), row * pitch);
  return loops.rank(matrix.byteOffset, size, pitch, allocate(Uint8Array, 256 * pitch).byteOffset);
}
