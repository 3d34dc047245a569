// The minimal polynomial of a start under a step that is linear over GF(2): the first dependency among its states.
import { valuation } from '../../../generators/words';
import { positionsOf } from '../common/dependence';
import { Echelon } from '../../math/gf2/echelon';
import { divide, X } from '../../math/gf2/polynomials';
import { fromMask, toMask, unitForm } from '../../math/gf2/vectors';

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

/** Undefined if the polynomial has a higher degree than `maxDegree`. */
export function bitOrbit(
  next: (state: bigint) => bigint,
  start: bigint,
  bits: number,
  maxDegree: number,
): BitOrbit | undefined {
  const room = Math.min(bits + 1, maxDegree) + 1;
  const [echelon, states] = [new Echelon(), [] as bigint[]];
  for (let state = start; states.length < room; state = next(state)) {
    // A last bit that is always 1 makes the step linear.
    const { form, tag } = echelon.add(fromMask((state << 1n) | 1n), unitForm(states.length));
    if (form.length === 0) {
      const polynomial = toMask(tag);
      return { polynomial, core: divide(polynomial >> BigInt(valuation(polynomial)), X ^ 1n).quotient, states };
    }
    states.push(state);
  }
  return undefined;
}
