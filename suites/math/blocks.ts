// Measures of a block of words of `width` bits, each held in `limbsOf(width)` limbs, as engines produce them.
import { limbsOf, readWord } from '../../generators/words';
import { type Bits, reverse32, zeroBits } from './bits';

const { floor, log2, max, min } = Math;

/** The words written one after another, each from its lowest bit or from its highest. */
export function bitSequence(block: Uint32Array, width: number, order: 'lsb' | 'msb' = 'lsb'): Bits {
  const limbs = limbsOf(width);
  const bits = zeroBits((block.length / limbs) * width);
  const { words } = bits;
  const topDown = order === 'msb';
  let position = 0;
  for (let first = 0; first < block.length; first += limbs) {
    for (let step = 0; step < limbs; step++) {
      const limb = topDown ? limbs - 1 - step : step;
      const size = min(32, width - 32 * limb);
      const aligned = block[first + limb] << (32 - size);
      const value = topDown ? reverse32(aligned) : aligned >>> (32 - size);
      const offset = position & 31;
      words[position >>> 5] |= value << offset;
      if (offset + size > 32) words[(position >>> 5) + 1] = value >>> (32 - offset);
      position += size;
    }
  }
  return bits;
}

/** The coordinate sequence: the given bit of each word. */
export function bitPlane(block: Uint32Array, width: number, bit: number): Bits {
  const limbs = limbsOf(width);
  const plane = zeroBits(block.length / limbs);
  let source = bit >>> 5;
  for (let index = 0; index < plane.words.length; index++) {
    const size = min(32, plane.length - 32 * index);
    let word = 0;
    for (let place = 0; place < size; place++, source += limbs) word |= ((block[source] >>> bit) & 1) << place;
    plane.words[index] = word;
  }
  return plane;
}

export interface WordCount {
  readonly word: bigint;
  readonly count: number;
}

/** Unless the block is uniform, `over` occurs more often than its share and `under` less often. */
export interface Uniformity {
  readonly uniform: boolean;
  readonly over: WordCount;
  readonly under: WordCount;
}

/** Whether every word of that width occurs equally often in a block that is not empty. */
export function uniformity(block: Uint32Array, width: number): Uniformity {
  if (2 ** width > max(block.length, 1 << 16)) return tooShortToBeUniform(block, limbsOf(width));
  const counts = new Uint32Array(2 ** width);
  for (let index = 0; index < block.length; index++) counts[block[index]]++;
  let most = 0;
  let least = 0;
  for (let word = 1; word < counts.length; word++) {
    if (counts[word] > counts[most]) most = word;
    if (counts[word] < counts[least]) least = word;
  }
  return {
    uniform: most === least,
    over: { word: BigInt(most), count: counts[most] },
    under: { word: BigInt(least), count: counts[least] },
  };
}

/** Any word that occurs is then above its share, and one of the words 0 to `length` is missing. */
function tooShortToBeUniform(block: Uint32Array, limbs: number): Uniformity {
  const seen = new Uint8Array(block.length / limbs + 1);
  let count = 0;
  for (let first = 0; first < block.length; first += limbs) {
    let same = block[first] === block[0];
    let small = block[first] < seen.length;
    for (let limb = 1; limb < limbs; limb++) {
      same &&= block[first + limb] === block[limb];
      small &&= block[first + limb] === 0;
    }
    if (same) count++;
    if (small) seen[block[first]] = 1;
  }
  return {
    uniform: false,
    over: { word: readWord(block, 0, limbs), count },
    under: { word: BigInt(seen.indexOf(0)), count: 0 },
  };
}

export interface PairDistribution {
  /** The square is cut into 2^gridBits by 2^gridBits cells. */
  readonly gridBits: number;
  /** The pairs in each cell, at `(cell of x_i << gridBits) + cell of x_{i+1}`. */
  readonly counts: Uint32Array;
  readonly emptyCells: number;
  /** Pearson's χ² over its degrees of freedom: about 1 for random pairs, 0 for a perfectly even spread. */
  readonly unevenness: number;
}

/** How evenly the pairs (x_i, x_{i+1}) of one period fill the square. By default a cell expects at least 4 pairs. */
export function pairDistribution(block: Uint32Array, width: number, wantedGridBits?: number): PairDistribution {
  const limbs = limbsOf(width);
  const length = block.length / limbs;
  const gridBits = max(1, min(width, wantedGridBits ?? min(8, floor(log2(length / 4) / 2))));
  const spare = 32 * limbs - width;
  const cellOf = (index: number): number => {
    const top = (index + 1) * limbs - 1;
    const below = limbs > 1 ? (block[top - 1] >>> 1) >>> (31 - spare) : 0;
    return ((block[top] << spare) | below) >>> (32 - gridBits);
  };
  const counts = new Uint32Array(4 ** gridBits);
  for (let index = 0, previous = cellOf(length - 1); index < length; index++) {
    const cell = cellOf(index);
    counts[(previous << gridBits) + cell]++;
    previous = cell;
  }
  const expected = length / counts.length;
  const chiSquare = counts.reduce((sum, count) => sum + (count - expected) ** 2, 0) / expected;
  const emptyCells = counts.reduce((sum, count) => sum + (count === 0 ? 1 : 0), 0);
  return { gridBits, counts, emptyCells, unevenness: chiSquare / (counts.length - 1) };
}
