// A map v → A·v of r words modulo 2^w, taken to any power through its characteristic polynomial Q. Since Q(A) = 0, the
// state after N steps is the sum of the first r states with the coefficients of X^N modulo Q.
import { joinState } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { bitLength } from '../../../../generators/words';
import { Echelon } from '../../../math/gf2/echelon';
import { Residues } from '../../../math/gf2/polynomials';
import { fromMask, toMask, unitForm } from '../../../math/gf2/vectors';
import { ascending } from '../../../math/primes/factors';
import { orderDividing } from '../../../math/primes/order';
import { positionsOf } from '../../common/dependence';
import { recurrenceOf, registerOf } from '../../lfsr';
import { sumOf } from '../../lfsr/minimal';
import type { AffineOrbit } from './affine';

type WordVector = readonly bigint[];

export interface WordRecurrence {
  readonly bits: number;
  /** Those of A. */
  readonly rows: readonly WordVector[];
  /** X^r = Σ taps[i]·X^i modulo Q. */
  readonly taps: WordVector;
}

/** The start and its first `count − 1` images under the matrix with these rows. */
function imagesOf(rows: readonly WordVector[], bits: number, start: WordVector, count: number): WordVector[] {
  const read = rows.map((row) => range(start.length).filter((word) => row[word] !== 0n));
  const images = [start];
  while (images.length < count) {
    const last = images[images.length - 1];
    const sums = rows.map((row, at) => read[at].reduce((sum, word) => sum + row[word] * last[word], 0n));
    images.push(sums.map((sum) => BigInt.asUintN(bits, sum)));
  }
  return images;
}

/** Σ factors[i]·vectors[i], modulo 2^bits. */
export function weightedSum(vectors: readonly WordVector[], factors: WordVector, bits: number): bigint[] {
  const used = range(factors.length).filter((at) => factors[at] !== 0n);
  const sums = vectors[0].map((_, word) => used.reduce((sum, at) => sum + factors[at] * vectors[at][word], 0n));
  return sums.map((sum) => BigInt.asUintN(bits, sum));
}

/** Q, if the first r images of the vector are a basis. It is found modulo 2, and lifted a bit at a time. */
export function recurrenceFrom(
  rows: readonly WordVector[],
  bits: number,
  vector: WordVector,
): WordRecurrence | undefined {
  const images = imagesOf(rows, bits, vector, rows.length + 1);
  const [echelon, taps] = [new Echelon(), rows.map(() => 0n)];
  if (rows.some((_, at) => echelon.add(fromMask(joinState(images[at], 1)), unitForm(at)).form.length === 0))
    return undefined;
  for (let [rest, bit] = [images[rows.length], 0n]; bit < bits; bit++) {
    const { tag } = echelon.reduce({ form: fromMask(joinState(rest, 1)), tag: fromMask(0n) });
    const taken = positionsOf(toMask(tag));
    for (const at of taken) taps[at] |= 1n << bit;
    rest = rest.map((value, word) => taken.reduce((left, at) => left - images[at][word], value) >> 1n);
  }
  return { bits, rows, taps };
}

/** By one product of long numbers, in which the coefficients lie far enough apart not to meet (Kronecker). */
function squared(coefficients: WordVector, bits: number): bigint[] {
  const digits = Math.ceil((2 * bits + bitLength(BigInt(coefficients.length))) / 4);
  const packed = BigInt(`0x${coefficients.map((value) => value.toString(16).padStart(digits, '0')).join('')}`);
  const length = 2 * coefficients.length - 1;
  const text = (packed * packed).toString(16).padStart(length * digits, '0');
  return range(length).map((at) => BigInt(`0x${text.slice(at * digits, (at + 1) * digits)}`));
}

/** The r coefficients of X^exponent modulo Q, lowest first. */
function powerOfX({ bits, taps }: WordRecurrence, exponent: bigint): bigint[] {
  const used = range(taps.length).filter((at) => taps[at] !== 0n);
  let power = taps.map((_, at) => BigInt(at === 0));
  for (const digit of exponent.toString(2)) {
    const long = [...(digit === '1' ? [0n] : []), ...squared(power, bits)];
    while (long.length > taps.length) {
      const top = BigInt.asUintN(bits, long.pop() as bigint);
      for (const at of used) long[long.length - taps.length + at] += top * taps[at];
    }
    power = long.map((value) => BigInt.asUintN(bits, value));
  }
  return power;
}

/** Q modulo 2, the polynomial of the lowest bits. */
export function lowPolynomial({ taps }: WordRecurrence): bigint {
  return joinState([...taps, 1n], 1);
}

/** The period divides 2^(w−1) times the order of X modulo 2. Undefined if that order is out of reach. */
export function recurrenceOrbit(recurrence: WordRecurrence, start: WordVector): AffineOrbit | undefined {
  const [{ bits, rows }, polynomial] = [recurrence, lowPolynomial(recurrence)];
  const low = recurrenceOf(registerOf(polynomial));
  if (!low.shortest) return undefined;
  const states = imagesOf(rows, bits, start, rows.length);
  const [lowStates, residues] = [states.map((state) => joinState(state, 1)), new Residues(polynomial)];
  const lowAt = (steps: bigint): bigint => sumOf(lowStates, residues.powerOfX(steps));
  const at = (steps: bigint): WordVector => weightedSum(states, powerOfX(recurrence, steps), bits);
  // The tail of the lowest bits is gone through once for each bit.
  const tail = BigInt(low.tail * bits);
  const [entry, value] = [at(tail).join(), low.period << BigInt(bits - 1)];
  const order = orderDividing(
    { value, primes: ascending([2n, ...low.primes]), composites: [] },
    (steps) => lowAt(tail + steps) === lowAt(tail) && at(tail + steps).join() === entry,
  );
  return { ...order, at: (steps) => at((steps % order.period) + order.period * tail) };
}
