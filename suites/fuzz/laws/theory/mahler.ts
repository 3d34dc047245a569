// Criteria on the coefficients a_i of f(x) = Σ a_i·binom(x, i).
import fc from 'fast-check';
import { type Congruences, nearlySatisfying, satisfies } from '../../arbitraries/coefficients';
import { smallerIntegers } from '../../arbitraries/constants';
import { floorLog, overRings, type Ring, ringOf, ringsOf } from '../../arbitraries/ring';
import { Structural } from '../../arbitraries/structural';
import { nearCycleTable } from '../../arbitraries/tables';
import { isBijective, isCompatible, isSingleCycle } from '../brute-force';
import { type LawExamination, law, type Sides } from '../law';
import { mahlerValues } from '../residues';

interface MahlerSeries {
  readonly ring: Ring;
  readonly coefficients: number[];
}

const COMPATIBLE: Congruences = (i, p) => ({ residue: 0, digits: floorLog(i, p) });
const BIJECTIVE: Congruences = (i, p) => ({ residue: Number(i === 1), digits: i === 0 ? 0 : floorLog(i, p) + 1 });
const ERGODIC: Congruences = (i, p) => ({ residue: Number(i <= 1), digits: floorLog(i + 1, p) + 1 });

/** The differences of a table at 0. */
function coefficientsOf(table: readonly number[]): number[] {
  const row = [...table];
  for (let order = 1; order < row.length; order++) {
    for (let x = row.length - 1; x >= order; x--) row[x] = (row[x] - row[x - 1] + row.length) % row.length;
  }
  return row;
}

function* simplerSeries({ ring, coefficients }: MahlerSeries): Generator<MahlerSeries> {
  for (const narrower of ringsOf(ring.p, 1, ring.width - 1)) {
    const kept = coefficients.slice(0, narrower.modulus);
    yield { ring: narrower, coefficients: kept.map((a) => a % narrower.modulus) };
  }
  for (let length = 2; length < coefficients.length; length++)
    yield { ring, coefficients: coefficients.slice(0, length) };
  for (const [i, a] of coefficients.entries()) {
    for (const smaller of smallerIntegers(BigInt(a)))
      yield { ring, coefficients: coefficients.with(i, Number(smaller)) };
  }
}

/** Series drawn near the criterion, and the series of functions that were drawn with no thought of it. */
function seriesNear(congruences: Congruences): fc.Arbitrary<MahlerSeries> {
  const near = (rings: Ring[]): fc.Arbitrary<MahlerSeries> =>
    overRings(rings, (ring) => ({
      coefficients: nearlySatisfying(congruences, ring, { minLength: 2, maxLength: 17 }),
    }));
  const series = fc.oneof(
    { weight: 2, arbitrary: near(ringsOf(2, 5, 9)) },
    { weight: 2, arbitrary: near([ringOf(3, 4), ringOf(3, 5), ringOf(5, 3), ringOf(7, 3)]) },
    {
      weight: 1,
      arbitrary: overRings(ringsOf(2, 2, 6), ({ width }) => ({
        coefficients: nearCycleTable(width).map(coefficientsOf),
      })),
    },
  );
  return new Structural((random) => series.generate(random, undefined).value, simplerSeries);
}

function show({ ring, coefficients }: MahlerSeries): object {
  const basis = (i: number): string => (i === 1 ? 'x' : `binom(x, ${i})`);
  const terms = coefficients.map((a, i) => (i === 0 ? String(a) : a === 1 ? basis(i) : `${a}*${basis(i)}`));
  return { ring, f: terms.filter((_, i) => coefficients[i] !== 0).join(' + ') || '0' };
}

function has(property: (table: Int32Array) => boolean, coefficients: readonly number[], ring: Ring): boolean {
  const table = mahlerValues(coefficients, ring.modulus);
  return isCompatible(table, ring) && property(table);
}

export const mahlerCompatible = law({
  id: 'mahler-compatible',
  title: 'Compatibility by Mahler coefficients',
  source: 'Theorem 4.3',
  statement: 'Σ a_i·binom(x, i) is compatible if and only if p^⌊log_p i⌋ divides every a_i.',
  claims: { compatible: 'iff' },
  cases: seriesNear(COMPATIBLE),
  show,
  examine: ({ ring, coefficients }) => ({
    compatible: {
      criterion: satisfies(coefficients, COMPATIBLE, ring),
      observed: isCompatible(mahlerValues(coefficients, ring.modulus), ring),
    },
  }),
});

export const mahlerBijective = law({
  id: 'mahler-bijective',
  title: 'Bijections by Mahler coefficients',
  source: 'Theorem 6.9',
  statement:
    'c_0 + x + Σ c_i·p^(⌊log_p i⌋ + 1)·binom(x, i), summed from i = 1, is compatible and bijective. ' +
    'For p = 2 nothing else is.',
  claims: { bijective: 'iff', 'bijective for odd p': 'if' },
  cases: seriesNear(BIJECTIVE),
  show,
  examine: ({ ring, coefficients }) => ({
    [ring.p === 2 ? 'bijective' : 'bijective for odd p']: {
      criterion: satisfies(coefficients, BIJECTIVE, ring),
      observed: has(isBijective, coefficients, ring),
    },
  }),
});

function examineErgodic({ ring, coefficients }: MahlerSeries, congruences: Congruences): LawExamination<string> {
  return {
    [ring.p === 2 ? 'single cycle' : 'single cycle for odd p']: {
      criterion: satisfies(coefficients, congruences, ring),
      observed: has(isSingleCycle, coefficients, ring),
    },
  };
}

const ergodicStatement = (first: number): string =>
  `1 + x + Σ c_i·p^(⌊log_p(i + 1)⌋ + 1)·binom(x, i), summed from i = ${first}, is compatible and a single cycle. ` +
  'For p = 2 nothing else is.';

export const mahlerErgodic = law({
  id: 'mahler-ergodic',
  title: 'Single cycles by Mahler coefficients',
  source: 'Theorem 6.9',
  statement: ergodicStatement(0),
  claims: { 'single cycle': 'iff', 'single cycle for odd p': 'if' },
  cases: seriesNear(ERGODIC),
  show,
  examine: (series) => examineErgodic(series, ERGODIC),
  printed: {
    statement: ergodicStatement(1),
    examine: (series) => examineErgodic(series, (i, p) => (i === 0 ? { residue: 1, digits: Infinity } : ERGODIC(i, p))),
  },
});

const polynomialsIn = (ring: Ring): { coefficients: fc.Arbitrary<number[]> } => {
  // The degree stays low enough that the ring is wider than the one which the criterion looks at.
  const lengths = { minLength: 2, maxLength: Math.min(17, ring.p ** (ring.width - 3)) };
  return { coefficients: fc.oneof(...[ERGODIC, BIJECTIVE].map((near) => nearlySatisfying(near, ring, lengths))) };
};

export const rationalPolynomial = law({
  id: 'rational-polynomial',
  title: 'Polynomials with rational coefficients',
  source: 'Proposition 6.10',
  statement:
    'An integer-valued polynomial of degree d over the rationals is compatible and a single cycle, or compatible ' +
    'and bijective, if and only if it is so modulo p^(⌊log_p d⌋ + 3).',
  claims: { 'single cycle': 'iff', bijective: 'iff' },
  cases: overRings([...ringsOf(2, 6, 9), ...ringsOf(3, 5, 6), ...ringsOf(5, 4, 5), ringOf(7, 4)], polynomialsIn),
  show,
  examine({ ring, coefficients }) {
    const degree = coefficients.findLastIndex((coefficient) => coefficient !== 0);
    const small = ringOf(ring.p, floorLog(degree, ring.p) + 3);
    const sides = (property: (table: Int32Array) => boolean): Sides => ({
      criterion: has(property, coefficients, small),
      observed: has(property, coefficients, ring),
    });
    return { 'single cycle': sides(isSingleCycle), bijective: sides(isBijective) };
  },
});
