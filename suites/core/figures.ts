import { limbsOf } from '../../generators/words';

/** One bit a pixel, row after row from the top, each row padded to whole bytes with its left pixel in the top bit. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly base64: string;
}

/** The points (x_i, x_{i+1}) in the unit square, with the origin at the bottom left. */
export interface PairPlot extends Bitmap {
  /** The width of the words that were plotted. */
  readonly bits: number;
  readonly points: number;
}

/** A column for each word and a row for each bit, with bit 0 at the bottom. */
export type BitPlanes = Bitmap;

/** A quantity for bits 0, 1, … beside the theory's bounds, all as log2. Null where there is none, or it is 0. */
export interface PerBit {
  readonly measured: readonly (number | null)[];
  readonly lower?: readonly (number | null)[];
  readonly upper?: readonly (number | null)[];
}

export interface SequenceFigures {
  /** The word width at which `periods`, the complexities and `q1` were measured. */
  readonly bits?: number;
  readonly pairs?: PairPlot;
  readonly planes?: BitPlanes;
  readonly periods?: PerBit;
  readonly linearComplexity?: PerBit;
  readonly twoAdicComplexity?: PerBit;
  /** For k = 1, 2, …: the largest |ν/N − 2^−k| of any k-bit word, divided by Q1's limit 1/√N. */
  readonly q1?: readonly number[];
}

/** Data for the plots of the page, beyond what the findings' values hold. */
export interface Figures {
  readonly state?: SequenceFigures;
  /** Absent where the output is the state. */
  readonly output?: SequenceFigures;
}

/** The pictures read no more words than this. */
export const PICTURE_WORDS = 2 ** 14 + 1;
const PAIR_PLOT_BITS = 8;
const PLANE_WORDS = 64;
const PLANE_BITS = 32;

function draw(width: number, height: number, paint: (set: (x: number, y: number) => void) => void): Bitmap {
  const stride = Math.ceil(width / 8);
  const bytes = Buffer.alloc(stride * height);
  paint((x, y) => {
    bytes[(height - 1 - y) * stride + (x >> 3)] |= 0x80 >> (x & 7);
  });
  return { width, height, base64: bytes.toString('base64') };
}

/** Bits `from` to `from + length − 1` of a word in a block of limbs; `length` is below 32. */
function field(block: ArrayLike<number>, firstLimb: number, from: number, length: number): number {
  const limb = firstLimb + (from >> 5);
  const shift = from & 31;
  const spill = shift + length > 32 ? block[limb + 1] << (32 - shift) : 0;
  return ((block[limb] >>> shift) | spill) & ((1 << length) - 1);
}

/** `block` holds consecutive words of `bits` bits, as 32-bit limbs, lowest first. */
export function pairPlot(block: ArrayLike<number>, bits: number): PairPlot {
  const limbs = limbsOf(bits);
  const shown = Math.min(bits, PAIR_PLOT_BITS);
  const points = Math.max(0, Math.min(Math.floor(block.length / limbs), PICTURE_WORDS) - 1);
  const top = (index: number): number => field(block, index * limbs, bits - shown, shown);
  const bitmap = draw(2 ** shown, 2 ** shown, (set) => {
    for (let index = 0; index < points; index++) set(top(index), top(index + 1));
  });
  return { ...bitmap, bits, points };
}

/** The low bits of the first words of `block`, which is laid out as for `pairPlot`. */
export function bitPlanes(block: ArrayLike<number>, bits: number): BitPlanes {
  const limbs = limbsOf(bits);
  const width = Math.min(Math.floor(block.length / limbs), PLANE_WORDS);
  const height = Math.min(bits, PLANE_BITS);
  return draw(width, height, (set) => {
    for (let index = 0; index < width; index++) {
      for (let bit = 0; bit < height; bit++) if (field(block, index * limbs, bit, 1)) set(index, bit);
    }
  });
}
