// Counts the windows of every size up to a limit in one pass: only the longest are counted, and the count of a
// shorter word is the sum over its two extensions. A word is a number with its first bit highest.
import { bitAt, type Bits } from '../bits';

/** The commonest and the rarest window of one size; the smallest word where several tie. */
export interface Extremes {
  most: number;
  mostWord: number;
  least: number;
  leastWord: number;
}

const { max, min } = Math;
const MAX_SIZE = 30;
/** Counts are widened from bytes in blocks of 2^BLOCK_BITS, so that the table takes one byte a word. */
const BLOCK_BITS = 14;
const REGION_BITS = 18;
/** Not a power of 2, which would put the ends of all queues in one cache set. */
const QUEUE_LENGTH = 24_016;

interface Tally {
  /** Each count modulo 256. */
  readonly low: Uint8Array;
  /** For each block, the word of every count that wrapped. */
  readonly wraps: number[][];
}

/** The window of `size` bits from `start`, around the cycle. */
function windowAt(bits: Bits, start: number, size: number): number {
  let word = 0;
  for (let index = start; index < start + size; index++) word = (word << 1) | bitAt(bits, index % bits.length);
  return word;
}

function count({ low, wraps }: Tally, words: Uint32Array, from: number, to: number): void {
  for (let index = from; index < to; index++) {
    const word = words[index];
    if (low[word]++ === 255) (wraps[word >>> BLOCK_BITS] ??= []).push(word);
  }
}

/** A table larger than the cache is slow to touch at random, so words wait in one queue for each region of it. */
function tally(bits: Bits, size: number, cyclic: boolean): Tally {
  const { words, length } = bits;
  const counts: Tally = { low: new Uint8Array(2 ** size), wraps: [] };
  const mask = counts.low.length - 1;
  const regionBits = min(size, REGION_BITS);
  const capacity = min(length, QUEUE_LENGTH);
  const ends = new Uint32Array(2 ** (size - regionBits)).map((_, region) => region * capacity);
  const queues = new Uint32Array(ends.length * capacity);
  let word = windowAt(bits, 0, size - 1);
  let index = (size - 1) % length;
  for (let left = cyclic ? length : length - size + 1; left > 0; left--) {
    word = ((word << 1) | ((words[index >>> 5] >>> index) & 1)) & mask;
    if (++index === length) index = 0;
    const region = word >>> regionBits;
    const end = ends[region];
    queues[end] = word;
    ends[region] = end + 1;
    if (end + 1 < (region + 1) * capacity) continue;
    ends[region] = region * capacity;
    count(counts, queues, region * capacity, end + 1);
  }
  ends.forEach((end, region) => count(counts, queues, region * capacity, end));
  return counts;
}

/** Notes the extremes among the counts, and replaces each two neighbours by their sum. */
function observeAndHalve(extremes: Extremes, counts: Int32Array, length: number, firstWord: number): void {
  let { most, least } = extremes;
  for (let index = 0; index < length; index += 2) {
    const even = counts[index];
    const odd = counts[index + 1];
    counts[index >>> 1] = even + odd;
    if (even <= most && odd <= most && even >= least && odd >= least) continue;
    if (max(even, odd) > most) extremes.mostWord = firstWord + index + (odd > even ? 1 : 0);
    if (min(even, odd) < least) extremes.leastWord = firstWord + index + (odd < even ? 1 : 0);
    most = extremes.most = max(most, even, odd);
    least = extremes.least = min(least, even, odd);
  }
}

/** The extremes for the sizes 1 to `maxSize`, at index size − 1. In a line, `maxSize` must not pass the length. */
export function windowExtremes(bits: Bits, maxSize: number, shape: 'cycle' | 'line'): Extremes[] {
  if (maxSize > MAX_SIZE) throw new RangeError(`windows of ${maxSize} bits are too many to count`);
  if (maxSize < 1) return [];
  const bySize = Array.from({ length: maxSize }, () => ({
    most: -1,
    mostWord: 0,
    least: bits.length + 1,
    leastWord: 0,
  }));
  // The last window of a line has no extension, so each shorter size gains that one.
  const last = shape === 'line' ? windowAt(bits, bits.length - maxSize, maxSize) : undefined;

  /** Observes the counts of a run of words, halving it until one count is left. */
  const fold = (counts: Int32Array, topSize: number, run: number): number => {
    for (let size = topSize, length = counts.length; length > 1; size--) {
      observeAndHalve(bySize[size - 1], counts, length, run * length);
      length >>>= 1;
      const unextended = last === undefined ? -1 : (last & ((1 << (size - 1)) - 1)) - run * length;
      if (unextended >= 0 && unextended < length) counts[unextended]++;
    }
    return counts[0];
  };

  const { low, wraps } = tally(bits, maxSize, shape === 'cycle');
  const blockBits = min(maxSize, BLOCK_BITS);
  const counts = new Int32Array(2 ** blockBits);
  const totals = new Int32Array(2 ** (maxSize - blockBits));
  for (let block = 0; block < totals.length; block++) {
    counts.set(low.subarray(block * counts.length, (block + 1) * counts.length));
    for (const word of wraps[block] ?? []) counts[word % counts.length] += 256;
    totals[block] = fold(counts, maxSize, block);
  }
  fold(totals, maxSize - blockBits, 0);
  return bySize;
}
