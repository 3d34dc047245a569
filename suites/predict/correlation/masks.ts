// Looks for XORs of bits that are biased. One Walsh transform tries every XOR of a window of bits at once. Among so many,
// some look biased by chance, so the first half of the samples proposes and the second half decides.
import { range } from '../../../generators/range';
import { walshTransform } from '../../math/walsh';
import { balanceOf, type Plane, sumOfPlanes, transpose } from './planes';

export const WINDOW_BITS = 16;
/** In standard deviations: to be proposed, and to be believed. Chance passes the second once in 500 million times. */
const SIGMAS = { proposed: 4.5, believed: 6 };
const PROPOSALS = { window: 8, pairs: 32 };

export interface BiasedMask {
  /** The planes that are XORed. */
  readonly members: readonly number[];
  /** The share of zeros less the share of ones. */
  readonly value: number;
}

/** The least `value` that is likely to be found in so many samples. */
export function detectable(samples: number): number {
  return (SIGMAS.believed + 1) / Math.sqrt(samples / 2);
}

/** The strongest first, and of equal ones the simplest. */
function strongest(masks: BiasedMask[], count: number): BiasedMask[] {
  return masks
    .sort((left, right) => Math.abs(right.value) - Math.abs(left.value) || left.members.length - right.members.length)
    .slice(0, count);
}

function histogramOf(planes: readonly Plane[], length: number): Int32Array {
  const [counts, square] = [new Int32Array(2 ** planes.length), new Int32Array(32)];
  // Each half of the square takes 32 samples.
  for (let at = 0; at < length; at += 2) {
    square.fill(0);
    for (let row = 0; row < planes.length; row++) {
      square[row] = planes[row][at];
      square[row + WINDOW_BITS] = planes[row][at + 1];
    }
    transpose(square);
    for (let row = 0; row < 32; row++) {
      counts[square[row] & 0xffff]++;
      counts[square[row] >>> WINDOW_BITS]++;
    }
  }
  return counts;
}

function inWindow(planes: readonly Plane[], window: readonly number[], length: number): BiasedMask[] {
  const spectrum = histogramOf(
    window.map((index) => planes[index]),
    length,
  );
  walshTransform(spectrum);
  let least = SIGMAS.proposed * Math.sqrt(32 * length);
  let found: BiasedMask[] = [];
  for (let mask = 1; mask < spectrum.length; mask++) {
    if (spectrum[mask] <= least && spectrum[mask] >= -least) continue;
    found.push({ members: window.filter((_, bit) => (mask >> bit) & 1), value: spectrum[mask] });
    if (found.length < 8 * PROPOSALS.window) continue;
    found = strongest(found, PROPOSALS.window);
    least = Math.abs(found[found.length - 1].value);
  }
  return strongest(found, PROPOSALS.window);
}

function inPairs(planes: readonly Plane[], among: readonly number[], length: number): BiasedMask[] {
  const [sum, found] = [new Uint32Array(length), [] as BiasedMask[]];
  among.forEach((second, end) => {
    for (const first of among.slice(0, end)) {
      const [left, right] = [planes[first], planes[second]];
      for (let at = 0; at < length; at++) sum[at] = left[at] ^ right[at];
      const value = balanceOf(sum);
      if (Math.abs(value) > SIGMAS.proposed / Math.sqrt(32 * length)) found.push({ members: [first, second], value });
    }
  });
  return strongest(found, PROPOSALS.pairs);
}

/** Runs of `size` of the items, one every `stride`. */
export function runsOf(items: readonly number[], size: number, stride = size): number[][] {
  const count = 1 + Math.max(0, Math.ceil((items.length - size) / stride));
  return range(count).map((run) => items.slice(run * stride, run * stride + size));
}

/** Where to look, by the planes' indices: at every XOR within a window, and at every two of `pairs`. */
export interface MaskSearch {
  readonly singles: readonly number[];
  readonly windows: readonly (readonly number[])[];
  readonly pairs: readonly number[];
}

/** The strongest first. The planes hold a multiple of 128 samples. */
export function biasedMasks(planes: readonly Plane[], { singles, windows, pairs }: MaskSearch): BiasedMask[] {
  const half = planes[0].length / 2;
  // A plane that never changes would only repeat every mask of the others.
  const isFixed = planes.map((plane) => Math.abs(balanceOf(plane)) === 1);
  const varying = (indices: readonly number[]): number[] => indices.filter((index) => !isFixed[index]);
  const proposed = [
    ...singles.map((index) => [index]),
    ...[
      ...windows.flatMap((window) => inWindow(planes, varying(window), half)),
      ...inPairs(planes, varying(pairs), half),
    ].map(({ members }) => members),
  ];
  const measured = [...new Map(proposed.map((members) => [members.join(), members])).values()].map((members) => {
    const later = members.map((index) => planes[index].subarray(half));
    return { members, value: balanceOf(sumOfPlanes(later, half)) };
  });
  return strongest(
    measured.filter(({ value }) => Math.abs(value) > SIGMAS.believed / Math.sqrt(32 * half)),
    Infinity,
  );
}
