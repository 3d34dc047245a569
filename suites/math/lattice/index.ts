// Lattice reduction (Lenstra, Lenstra and Lovász) and Babai's nearest plane. Floating point only chooses the steps.
// The rows are exact integers, so rounding can cost time or length but cannot leave the lattice.
import { bitLength } from '../../../generators/words';
import { dot, orthogonalise, reducingSteps } from './steps';

export type LatticeVector = readonly bigint[];

const { abs, max, round } = Math;
/** Lovász's condition. */
const DELTA = 0.99;
/** A row is left alone when no more than this share of an earlier one could be taken off it. */
const ETA = 0.501;
/** Scaled, the squares of entries from 1 to this many bits all fit a double. */
const MAX_BITS = 960;

/** The Gram–Schmidt directions of the leading rows of a basis. */
class Orthogonalisation {
  private readonly directions: Float64Array[] = [];
  /** [k][j]: the component of row k along direction j, for j ≤ k. */
  readonly components: Float64Array[] = [];
  private readonly scale = 2 ** -(MAX_BITS / 2);

  constructor(private readonly rows: readonly LatticeVector[]) {}

  /** Takes a vector as row k, and returns the square of its length. */
  project(vector: LatticeVector, k: number): number {
    const rest = (this.directions[k] ??= new Float64Array(vector.length));
    const along = (this.components[k] ??= new Float64Array(k + 1));
    for (let i = 0; i < rest.length; i++) rest[i] = Number(vector[i]) * this.scale;
    const square = dot(rest, rest);
    orthogonalise(rest, this.directions, along);
    return square;
  }

  /** Takes multiples of the first k rows off a vector. A pass is good for some 50 bits, so it goes on while it gains. */
  shorten(vector: bigint[], k: number): void {
    for (let square = this.project(vector, k), before = Infinity; square < before / 2;) {
      const along = this.components[k];
      let changed = false;
      for (let j = k - 1; j >= 0; j--) {
        const [row, earlier] = [this.rows[j], this.components[j]];
        if (abs(along[j]) <= ETA * earlier[j]) continue;
        const times = round(along[j] / earlier[j]);
        for (let i = 0; i <= j; i++) along[i] -= times * earlier[i];
        const exact = BigInt(times);
        for (let i = 0; i < vector.length; i++) vector[i] -= exact * row[i];
        changed = true;
      }
      if (!changed) return;
      [before, square] = [square, this.project(vector, k)];
    }
  }
}

/** The bit length of the largest entry. */
function bitsOf(vector: LatticeVector): number {
  return bitLength(vector.reduce((all, entry) => all | (entry < 0n ? -entry : entry), 0n));
}

function checkSize(vectors: readonly LatticeVector[]): void {
  const bits = max(0, ...vectors.map(bitsOf));
  if (bits > MAX_BITS) throw new RangeError(`a lattice takes entries of up to ${MAX_BITS} bits, not ${bits}`);
}

function combine(rows: readonly LatticeVector[], multiples: Float64Array): LatticeVector {
  const sum = rows[0].map(() => 0n);
  rows.forEach((row, j) => {
    const times = BigInt(multiples[j]);
    if (times !== 0n) for (let i = 0; i < sum.length; i++) sum[i] += times * row[i];
  });
  return sum;
}

/** Does the bulk of the work in doubles, for as long as that shortens the longest row by much. */
function reduceRoughly(rows: readonly LatticeVector[]): readonly LatticeVector[] {
  const steps = reducingSteps(
    rows.map((row) => row.map(Number)),
    DELTA,
  );
  const shorter = steps?.map((multiples) => combine(rows, multiples)) ?? rows;
  const size = (basis: readonly LatticeVector[]): number => basis.reduce((sum, row) => sum + bitsOf(row), 0);
  return size(shorter) < size(rows) - 16 && max(...rows.map(bitsOf)) > 36 ? reduceRoughly(shorter) : shorter;
}

/** An LLL-reduced basis of the lattice that the rows span, short vectors first. The rows may be dependent. */
export function reduceLattice(spanning: readonly LatticeVector[]): LatticeVector[] {
  checkSize(spanning);
  const rows = reduceRoughly(spanning).map((row) => [...row]);
  const frame = new Orthogonalisation(rows);
  for (let k = 0; k < rows.length;) {
    frame.shorten(rows[k], k);
    if (rows[k].every((entry) => entry === 0n)) {
      rows.splice(k, 1);
      continue;
    }
    const along = frame.components[k];
    let place = k;
    for (let square = along[k] ** 2; place > 0; place--) {
      square += along[place - 1] ** 2;
      if (square >= DELTA * frame.components[place - 1][place - 1] ** 2) break;
    }
    if (place === k) k++;
    else rows.splice((k = place), 0, ...rows.splice(along.length - 1, 1));
  }
  return rows;
}

/**
 * Babai's nearest plane for a reduced basis: a function from a target to a lattice vector near it. That is the
 * nearest one whenever it lies within half the least Gram–Schmidt length.
 */
export function nearestPlane(basis: readonly LatticeVector[]): (target: LatticeVector) => LatticeVector {
  const frame = new Orthogonalisation(basis);
  basis.forEach((row, k) => frame.project(row, k));
  return (target) => {
    checkSize([target]);
    const rest = [...target];
    frame.shorten(rest, basis.length);
    return target.map((entry, i) => entry - rest[i]);
  };
}
