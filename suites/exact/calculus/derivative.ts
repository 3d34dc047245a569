// Derivatives modulo 2^k: F(u + h) ≡ F(u) + h·F′(u) modulo 2^(k+K) for all h that 2^K divides, once K ≥ N_k.
// F′ is read off at the finest step that the width shows, and compared with each coarser step in turn.
import { Random } from '../../core/random';
import { type ClockMap, requireWithin } from './clock-map';

type InputPoint = readonly bigint[];

export interface Differential {
  /** N_k. Some point rules out every smaller value. */
  readonly threshold: number;
  /** Whether every point was tried. If not, one that was missed could need a greater threshold. */
  readonly exhaustive: boolean;
  /** The Jacobi matrix modulo 2^k at a point: entry [i][j] is the derivative of word j by word i. */
  at(point: InputPoint): bigint[][];
}

const EXHAUSTIVE_BITS = 10;
export const SAMPLED_POINTS = 64;
/** Fewer step sizes than this agreeing with each other show nothing. */
const MIN_AGREEING = 2;

function pointsOf({ bits, words }: ClockMap): InputPoint[] {
  if (bits * words.length <= EXHAUSTIVE_BITS) {
    return Array.from({ length: 2 ** (bits * words.length) }, (_, state) =>
      words.map((_, word) => BigInt.asUintN(bits, BigInt(state >>> (word * bits)))),
    );
  }
  // Small numbers of either sign make carries travel.
  const random = new Random('derivative');
  const word = (index: number): bigint =>
    index % 4 === 0 ? BigInt.asUintN(bits, random.bits(3) - 4n) : random.bits(bits);
  return Array.from({ length: SAMPLED_POINTS }, (_, index) => words.map(() => word(index)));
}

/** Undefined if the function is not uniformly differentiable modulo 2^k, as far as its width shows. */
export function differentialOf(map: ClockMap, k: number): Differential | undefined {
  const { bits, words, apply } = map;
  requireWithin('k', k, bits);
  const finest = bits - k;
  const moved = (point: InputPoint, word: number, level: number): InputPoint =>
    point.with(word, BigInt.asUintN(bits, point[word] + (1n << BigInt(level))));
  /** F(u + 2^level·e_i) − F(u) modulo 2^(level + k), for each word i. */
  const differences = (point: InputPoint, level: number): bigint[][] => {
    const image = apply(point);
    return words.map((_, word) =>
      apply(moved(point, word, level)).map((value, index) => BigInt.asUintN(level + k, value - image[index])),
    );
  };
  const scaled = (matrix: bigint[][], shift: number): bigint[][] =>
    matrix.map((row) => row.map((entry) => entry << BigInt(shift)));
  const at = (point: InputPoint): bigint[][] => {
    const reduced = point.map((value) => BigInt.asUintN(bits, value));
    return scaled(differences(reduced, finest), -finest);
  };

  const points = pointsOf(map);
  const matrices = points.map(at);
  // Single steps add up to all their multiples, because the matrix is the same after each.
  const describes = (level: number): boolean =>
    points.every(
      (point, index) =>
        String(differences(point, level)) === String(scaled(matrices[index], level)) &&
        words.every((_, word) => String(at(moved(point, word, level))) === String(matrices[index])),
    );
  let threshold = finest + 1;
  while (threshold > 1 && describes(threshold - 1)) threshold--;
  if (finest - threshold + 1 < MIN_AGREEING) return undefined;
  return { threshold, exhaustive: bits * words.length <= EXHAUSTIVE_BITS, at };
}

/** Of a square matrix. */
export function determinantMod2(matrix: readonly (readonly bigint[])[]): number {
  let rows = matrix.map((row) => row.reduce((packed, entry) => (packed << 1n) | (entry & 1n), 0n));
  while (rows.length > 0) {
    const [first, ...rest] = rows;
    if (first === 0n) return 0;
    rows = rest.map((row) => (row & first & -first ? row ^ first : row));
  }
  return 1;
}
