// Most of a lattice reduction, done on doubles alone. Exact arithmetic is then needed once, to apply the steps.
//
// Each row gets one small coordinate of its own, which records the steps taken. That keeps the rows well apart, however
// nearly dependent they are at this precision, and ends the reduction before rounding can mislead it.
const { abs, max, round, sqrt } = Math;

/** The size of that coordinate, beside the largest entry. */
const MARGIN = 2 ** -40;
/** Multiples below this are exact. */
const LARGEST_MULTIPLE = 2 ** 52;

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

/** Turns the frame so that the rows form a triangle again, after rows k − 1 and k have changed places. */
function rotate(triangle: readonly Float64Array[], k: number): void {
  const upper = triangle[k - 1];
  const height = sqrt(upper[k - 1] * upper[k - 1] + upper[k] * upper[k]);
  const cos = upper[k - 1] / height;
  const sin = upper[k] / height;
  for (let i = k - 1; i < triangle.length; i++) {
    const row = triangle[i];
    const first = row[k - 1];
    row[k - 1] = cos * first + sin * row[k];
    row[k] = cos * row[k] - sin * first;
  }
  upper[k] = 0;
}

/** Takes the nearest multiple of row j off row k. Returns false if the steps may no longer be exact. */
function subtract(triangle: readonly Float64Array[], steps: readonly Float64Array[], k: number, j: number): boolean {
  const row = triangle[k];
  const earlier = triangle[j];
  if (2 * abs(row[j]) <= abs(earlier[j])) return true;
  const times = round(row[j] / earlier[j]);
  for (let i = 0; i <= j; i++) row[i] -= times * earlier[i];
  const step = steps[k];
  const earlierStep = steps[j];
  let size = 0;
  for (let i = 0; i < step.length; i++) size += abs((step[i] -= times * earlierStep[i]));
  return size < LARGEST_MULTIPLE;
}

function exchange(rows: Float64Array[], k: number): void {
  const row = rows[k];
  rows[k] = rows[k - 1];
  rows[k - 1] = row;
}

/**
 * A unimodular matrix that takes up to some 40 bits off the rows, by LLL with Lovász's constant `delta`. Undefined if
 * its entries outgrow doubles.
 */
export function reducingSteps(rows: readonly (readonly number[])[], delta: number): Float64Array[] | undefined {
  const triangle = triangleOf(rows);
  const steps = rows.map((_, k) => new Float64Array(rows.length).fill(1, k, k + 1));
  for (let k = 1; k < rows.length;) {
    if (!subtract(triangle, steps, k, k - 1)) return undefined;
    const row = triangle[k];
    const height = triangle[k - 1][k - 1];
    if (row[k] * row[k] + row[k - 1] * row[k - 1] < delta * height * height) {
      exchange(triangle, k);
      exchange(steps, k);
      rotate(triangle, k);
      k = max(1, k - 1);
    } else {
      for (let j = k - 2; j >= 0; j--) if (!subtract(triangle, steps, k, j)) return undefined;
      k++;
    }
  }
  return steps;
}
