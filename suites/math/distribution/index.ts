import { type Bits, trailingZeros } from '../bits';
import { windowExtremes } from './windows';

/** How often a window occurs, against the share that an even spread would give it. */
export interface WindowCount {
  readonly k: number;
  /** Its k bits as 0 and 1, in the order of the sequence. */
  readonly word: string;
  readonly count: number;
  /** N / 2^k. */
  readonly expected: number;
}

function windowCount(bits: Bits, k: number, word: number, count: number): WindowCount {
  return { k, word: word.toString(2).padStart(k, '0'), count, expected: bits.length / 2 ** k };
}

export interface KDistribution {
  /** The largest k for which the cycle is k-full. */
  readonly maxK: number;
  /** The commonest window of maxK + 1 bits. */
  readonly overRepresented: WindowCount;
}

/** Strict k-distribution of one whole period: windows are counted around the cycle. */
export function kDistribution(cycle: Bits): KDistribution {
  // A k-full cycle has a length that 2^k divides, so the last size is never full.
  const extremes = windowExtremes(cycle, trailingZeros(cycle.length) + 1, 'cycle');
  const maxK = extremes.findIndex(({ most, least }) => most !== least);
  const { mostWord, most } = extremes[maxK];
  return { maxK, overRepresented: windowCount(cycle, maxK + 1, mostWord, most) };
}

/** The window of k bits that is furthest from its share. */
export interface Q1Level extends WindowCount {
  /** |count / N − 2^−k|. */
  readonly deviation: number;
  readonly holds: boolean;
}

export interface KnuthQ1 {
  readonly failingK: number[];
  /** 1 / √N. */
  readonly limit: number;
  /** For k from 1 to log2 N. */
  readonly levels: Q1Level[];
}

/** Knuth's Q1 of a finite sequence: windows are counted along the line. Of a periodic one, give its shortest period. */
export function knuthQ1(line: Bits): KnuthQ1 {
  const { length } = line;
  const levels = windowExtremes(line, 31 - Math.clz32(length), 'line').map((extremes, index) => {
    const k = index + 1;
    const worst =
      extremes.most + extremes.least >= (2 * length) / 2 ** k
        ? windowCount(line, k, extremes.mostWord, extremes.most)
        : windowCount(line, k, extremes.leastWord, extremes.least);
    const excess = (BigInt(worst.count) << BigInt(k)) - BigInt(length);
    const holds = excess * excess <= BigInt(length) << BigInt(2 * k);
    return { ...worst, deviation: Math.abs(worst.count - worst.expected) / length, holds };
  });
  return { failingK: levels.filter(({ holds }) => !holds).map(({ k }) => k), limit: 1 / Math.sqrt(length), levels };
}
