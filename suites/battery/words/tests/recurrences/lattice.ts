// A congruential generator with any modulus has a relation Σ c[j]·state[i+j] ≡ constant with small c. On top bits
// the sum is then only rounding noise, and on low bits a small multiple of the modulus, which a factor in c undoes. So
// some c makes the sum of differences small, modulo 2^width, at every i. The sums of all c form a lattice, in which that
// is a short vector.
import { range } from '../../../../../generators/range';
import { inverse } from '../../../../../generators/words';
import { reduceLattice, type LatticeVector } from '../../../../math/lattice';
import { logFactorial } from '../../../tails';
import type { BitField } from '../../kernels/loops';
import { describeField, type WordSample } from '../../kernels/sample';
import { endsPart, prefixTest, strongest, type WordJudgement } from '../../statistics/test';

const { exp, log, min, sqrt, LN2, PI } = Math;
const LANE_BITS = 32;
/** From one sum to the next. Even, so that a relation is also found among words of twice the width. */
const STRIDE = 2;

export interface LatticeShape {
  /** How many coefficients a relation has. */
  readonly terms: number;
  /** How many sums are taken: the dimension. Even. */
  readonly sums: number;
}

/** The largest that the words suffice for is used. */
const SHAPES: readonly LatticeShape[] = [
  { terms: 16, sums: 40 },
  { terms: 8, sums: 24 },
  { terms: 4, sums: 12 },
];

const wordsFor = ({ terms, sums }: LatticeShape): number => terms + STRIDE * sums;

/**
 * Bounds the chance that any c gives sums that are not all 0 and have a length of at most `radius`. Each sum takes in
 * new words. So for each of the 2^((width − v)·terms) or fewer c that are 2^v times something odd, the sums are
 * independent, uniform multiples of 2^v. The cubes around those in the ball fit a ball wider by half their diagonal.
 */
export function logShortVectorTail(radius: number, { terms, sums }: LatticeShape, width: number): number {
  const logUnitBall = (sums / 2) * log(PI) - logFactorial(sums / 2);
  const logs = range(width)
    .filter((v) => 2 ** v <= radius)
    .map(
      (v) => logUnitBall + sums * log(radius + (2 ** v * sqrt(sums)) / 2) + ((width - v) * terms - width * sums) * LN2,
    );
  return min(0, logs[0] + log(logs.reduce((sum, one) => sum + exp(one - logs[0]), 0)));
}

/** Gauss and Jordan's elimination modulo 2^width, in the first `columns`. A row with no odd entry there drops out. */
function eliminate(given: readonly LatticeVector[], columns: number, width: number): Map<number, LatticeVector> {
  const rows = [...given];
  const pivots = rows.map((_, k) => {
    const column = rows[k].slice(0, columns).findIndex((entry) => entry & 1n);
    if (column < 0) return column;
    const factor = inverse(BigInt.asUintN(width, rows[k][column]), width);
    const pivot = rows[k].map((entry) => BigInt.asIntN(width, entry * factor));
    rows.forEach((row, at) => {
      rows[at] = at === k ? pivot : row.map((entry, i) => BigInt.asIntN(width, entry - row[column] * pivot[i]));
    });
    return column;
  });
  return new Map(pivots.flatMap((column, k) => (column < 0 ? [] : [[column, rows[k]] as const])));
}

function judgeField(sample: WordSample, field: BitField, shape: LatticeShape): WordJudgement {
  const { terms, sums } = shape;
  const { width } = field;
  const words = sample.read(field, { columns: wordsFor(shape) });
  const difference = (at: number): bigint => BigInt(words[at + STRIDE] - words[at]);
  // Each row carries its c along, after its sums.
  const rows = range(terms).map((j) => [
    ...range(sums).map((i) => difference(STRIDE * i + j)),
    ...range(terms).map((k) => BigInt(k === j)),
  ]);
  const echelon = eliminate(rows, sums, width);
  const wraps = range(sums)
    .filter((column) => !echelon.has(column))
    .map((column) => range(sums).map((i) => BigInt(i === column ? 2 ** width : 0)));
  const basis = reduceLattice([...wraps, ...[...echelon.values()].map((row) => row.slice(0, sums))]);
  const lengthOf = (vector: LatticeVector): number => Math.hypot(...vector.map(Number));
  const shortest = basis.reduce((best, vector) => (lengthOf(vector) < lengthOf(best) ? vector : best));
  return {
    logP: logShortVectorTail(lengthOf(shortest), shape, width),
    comparisons: 1,
    explain() {
      const coefficient = (j: number): bigint =>
        [...echelon].reduce((sum, [column, row]) => sum + shortest[column] * row[sums + j], 0n);
      const coefficients = range(terms).map((j) => Number(BigInt.asIntN(width, coefficient(j))));
      const vector = shortest.map(Number);
      return {
        summary:
          `The words lie on a lattice, as from a congruential generator of any modulus: in ${describeField(field)}, ` +
          `Σ c[j]·(x[i+j+${STRIDE}] − x[i+j]) mod 2^${width} is within ${Math.max(...vector.map(Math.abs))} of 0 ` +
          `for i = 0, ${STRIDE}, …, ${STRIDE * (sums - 1)}.`,
        witness: { ...field, coefficients, vector },
      };
    },
  };
}

export const lattice = prefixTest(
  (sample) => {
    const shape = SHAPES.filter((one) => wordsFor(one) <= sample.words)[0];
    return strongest(sample.inBothOrders(sample.ends(LANE_BITS)).map((field) => judgeField(sample, field, shape)));
  },
  (_words, wordBits) => endsPart(LANE_BITS, wordBits),
);
