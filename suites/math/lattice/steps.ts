// Most of a lattice reduction, done on doubles alone. Exact arithmetic is then needed once, to apply the steps.
//
// Each row gets one small coordinate of its own, which records the steps taken. That keeps the rows well apart, however
// nearly dependent they are at this precision, and ends the reduction before rounding can mislead it.
import { type Kernel, loadKernel } from '../../../generators/kernel';
import code from './steps.wasm';

const { abs, max, sqrt } = Math;

/** The size of that coordinate, beside the largest entry. */
const MARGIN = 2 ** -40;

let kernel: Kernel<{ reduce(rows: number, size: number, half: number, delta: number): number }> | undefined;

export function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}

/** Takes the orthonormal `directions` off `rest` and scales it to 1. `along` gets its components, and last its height. */
export function orthogonalise(rest: Float64Array, directions: readonly Float64Array[], along: Float64Array): void {
  const last = along.length - 1;
  for (let j = 0; j < last; j++) {
    const direction = directions[j];
    const component = (along[j] = dot(rest, direction));
    for (let i = 0; i < rest.length; i++) rest[i] -= component * direction[i];
  }
  const height = (along[last] = sqrt(dot(rest, rest)));
  for (let i = 0; i < rest.length; i++) rest[i] /= height;
}

/** The rows in their own Gram–Schmidt frame, where they form a triangle. */
function triangleOf(rows: readonly (readonly number[])[]): Float64Array[] {
  const largest = rows.reduce((most, row) => max(most, ...row.map(abs)), 1);
  const directions: Float64Array[] = [];
  return rows.map((row, k) => {
    const rest = new Float64Array(row.length + rows.length);
    row.forEach((entry, i) => (rest[i] = entry / largest));
    rest[row.length + k] = MARGIN;
    const along = new Float64Array(rows.length);
    orthogonalise(rest, directions, along.subarray(0, k + 1));
    directions.push(rest);
    return along;
  });
}

/**
 * A unimodular matrix that takes up to some 40 bits off the rows, by LLL with Lovász's constant `delta`. Undefined if
 * its entries outgrow doubles.
 */
export function reducingSteps(rows: readonly (readonly number[])[], delta: number): Float64Array[] | undefined {
  kernel ??= loadKernel(code);
  const size = rows.length;
  // Each row of the triangle is followed by its row of steps. The kernel takes two doubles at a time.
  const half = size + (size % 2);
  const cells = new Float64Array(kernel.reserve(kernel.base + 16 * half * size), kernel.base, 2 * half * size).fill(0);
  triangleOf(rows).forEach((row, k) => {
    cells.set(row, 2 * half * k);
    cells[2 * half * k + half + k] = 1;
  });
  if (!kernel.calls.reduce(kernel.base, size, half, delta)) return undefined;
  return rows.map((_, k) => cells.slice(2 * half * k + half, 2 * half * k + half + size));
}
