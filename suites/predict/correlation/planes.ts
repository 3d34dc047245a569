// Samples held bit by bit: a plane has one bit of every sample, 32 samples to a word. An XOR of bits is then an XOR of
// planes, and its bias is a count of ones.
import { limbsOf } from '../../../generators/words';
import { range } from '../../../generators/range';
import { chunkAt, countOnes } from '../../math/bits';

export type Plane = Uint32Array;

/** Mirrors a square of 32 × 32 bits in its diagonal, by swapping ever smaller blocks. */
export function transpose(square: Int32Array): void {
  for (let size = 16, low = 0xffff; size > 0; size >>= 1, low ^= low << size) {
    for (let row = 0; row < 32; row = (row + size + 1) & ~size) {
      const moved = ((square[row] >>> size) ^ square[row + size]) & low;
      square[row + size] ^= moved;
      square[row] ^= moved << size;
    }
  }
}

/** The planes of the low `wanted` bits of a block of words, whose number is a multiple of 32. */
export function planesOf(block: Uint32Array, bits: number, wanted = bits): Plane[] {
  const [limbs, square] = [limbsOf(bits), new Int32Array(32)];
  const length = block.length / limbs / 32;
  const planes = range(32 * limbsOf(wanted)).map(() => new Uint32Array(length));
  for (let limb = 0; 32 * limb < wanted; limb++) {
    for (let at = 0; at < length; at++) {
      for (let row = 0; row < 32; row++) square[row] = block[(32 * at + row) * limbs + limb];
      transpose(square);
      for (let row = 0; row < 32; row++) planes[32 * limb + row][at] = square[row];
    }
  }
  return planes.slice(0, wanted);
}

export function sumOfPlanes(planes: readonly Plane[], length: number): Plane {
  const sum = new Uint32Array(length);
  for (const plane of planes) for (let at = 0; at < length; at++) sum[at] ^= plane[at];
  return sum;
}

/** The first `length` words of the XOR of a sequence's copies that begin at the taps. */
export function sumOverTaps(words: Plane, taps: readonly number[], length: number): Plane {
  const [sum, bits] = [new Uint32Array(length), { words, length: 32 * words.length }];
  for (const tap of taps) for (let at = 0; at < length; at++) sum[at] ^= chunkAt(bits, 32 * at + tap);
  return sum;
}

/** The share of zeros less the share of ones. */
export function balanceOf(words: Plane): number {
  return 1 - countOnes({ words, length: 32 * words.length }) / (16 * words.length);
}
