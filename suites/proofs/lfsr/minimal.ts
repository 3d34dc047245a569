// Linear algebra over GF(2), on vectors that are BigInts.
import { bitLength, valuation } from '../../../generators/words';
import { positionsOf } from '../common/dependence';
import { divide, X } from '../../math/gf2/polynomials';

/** The orbit of a start under a step that is linear but for a constant. */
export interface BitOrbit {
  /** The least polynomial with an even number of terms whose sum of the states, as by `sumOf`, is 0. */
  readonly polynomial: bigint;
  /** That without its factors X and one factor X + 1: the minimal polynomial of the differences on the cycle. */
  readonly core: bigint;
  /** As many as the degree of `polynomial`, from the start on. */
  readonly states: readonly bigint[];
}

/** The XOR of the vectors that the bits of `which` pick. */
export function sumOf(vectors: readonly bigint[], which: bigint): bigint {
  return positionsOf(which).reduce((sum, index) => sum ^ vectors[index], 0n);
}

/** Vectors with distinct top bits. */
class Echelon {
  private readonly rows: bigint[] = [];

  /** What is left of a vector once those before it have cleared what they can. It joins them unless it is below `floor`. */
  add(vector: bigint, floor = 1n): bigint {
    let rest = vector;
    for (const row of this.rows) {
      const other = rest ^ row;
      if (other < rest) rest = other;
    }
    if (rest >= floor) this.rows.push(rest);
    return rest;
  }
}

export function rankOf(vectors: readonly bigint[]): number {
  const echelon = new Echelon();
  return vectors.filter((vector) => echelon.add(vector) > 0n).length;
}

/** Undefined if the polynomial has a higher degree than `maxDegree`. */
export function bitOrbit(
  next: (state: bigint) => bigint,
  start: bigint,
  bits: number,
  maxDegree: number,
): BitOrbit | undefined {
  const room = BigInt(Math.min(bits + 1, maxDegree) + 1);
  const [echelon, states] = [new Echelon(), [] as bigint[]];
  for (let state = start; states.length < room; state = next(state)) {
    // A last bit that is always 1 makes the step linear. Below it the vector records of which states it is the sum.
    const polynomial = echelon.add((((state << 1n) | 1n) << room) | (1n << BigInt(states.length)), 1n << room);
    if (bitLength(polynomial) <= room) {
      return { polynomial, core: divide(polynomial >> BigInt(valuation(polynomial)), X ^ 1n).quotient, states };
    }
    states.push(state);
  }
  return undefined;
}
