// How the input is cut into blocks, and which of them a test reads.
import type { WordTestRow } from './table';

const LANE_WORDS_IN_BLOCK = 2 ** 20;
const { ceil, floor, log2, max, min } = Math;

/** What every thread must know of a run. */
export interface WordSettings {
  /** At least 8. */
  readonly wordBits: number;
  /** A finding fails if its p-value is below this. */
  readonly alpha: number;
  /** It is one of many, in a sweep of keys. */
  readonly sweep?: boolean;
}

/** Words narrower than a byte are tested 2, 4 or 8 at a time. */
export function testedWordBits(wordBits: number): number {
  return wordBits * 2 ** max(0, ceil(log2(8 / wordBits)));
}

export function bytesOfWords(words: number, wordBits: number): number {
  return ceil((words / 8) * wordBits);
}

export function wordsInBytes(bytes: number, wordBits: number): number {
  return floor((bytes / wordBits) * 8);
}

export function blockBytesOf(wordBits: number): number {
  return bytesOfWords(LANE_WORDS_IN_BLOCK / 2 ** ceil(log2(ceil(wordBits / 32))), wordBits);
}

/** The most bytes that a test can use: a power of 2 of words, or Infinity. */
export function reachOf(row: WordTestRow, { wordBits, sweep }: WordSettings): number {
  const { words, mostBytes = Infinity, sweepBytes = Infinity } = row;
  const limit = min(mostBytes, sweep ? sweepBytes : Infinity, row.blocks(1) ? Infinity : blockBytesOf(wordBits));
  const fitting = 2 ** floor(log2(wordsInBytes(limit, wordBits)));
  return bytesOfWords(max(words[0], min(words[1], fitting)), wordBits);
}

/** Packs words that start with their top bit, as do their bytes, low bit first. In place. */
export function repack(bytes: Uint8Array, wordBits: number): void {
  const source = bytes.slice();
  bytes.fill(0);
  for (let start = 0; start + wordBits <= 8 * bytes.length; start += wordBits) {
    for (let from = start, to = start + wordBits - 1; to >= start; from++, to--) {
      bytes[to >> 3] |= ((source[from >> 3] >> (7 - (from & 7))) & 1) << (to & 7);
    }
  }
}
