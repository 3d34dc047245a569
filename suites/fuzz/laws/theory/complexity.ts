// Sections 8.3 and 8.4: how short a register can imitate the sequence.
import fc from 'fast-check';
import { fromTo } from '../../../../generators/range';
import { bitLength, valuation } from '../../../../generators/words';
import { word } from '../../arbitraries/constants';
import { family, type ClockFamily, specOf } from '../../arbitraries/families';
import { statesWith } from '../../arbitraries/tables';
import { constant, sum, type Term, times, X } from '../../arbitraries/term';
import { bitPlane } from '../../../math/blocks';
import { errorLinearComplexity as measureWithErrors, linearComplexity as measureLinear } from '../../../math/linear';
import { shortestPeriod } from '../../../math/period';
import { ringComplexity as measureRing } from '../../../math/ring';
import { measure, passes, showFamily, statesOf } from '../drive';
import { type LawExamination, law, type Sides } from '../law';

/** m = twos·odd. */
function factorsOf(m: number): { twos: number; odd: number } {
  const twos = 2 ** valuation(BigInt(m));
  return { twos, odd: m / twos };
}

async function withinBounds(drawn: ClockFamily): Promise<Sides> {
  const findings = await measure(specOf(drawn), 'state/bit-periods', 'state/linear-complexity');
  const [periods, complexities] = [findings[0].values.perBit.map(Number), findings[1].values.perBit];
  const { twos, odd } = factorsOf(drawn.control.length);
  const within = (j: number): boolean => {
    const least = twos * 2 ** j;
    const periodFits = fromTo(1, odd).includes(periods[j] / (2 * least));
    return periodFits && complexities[j] > least && complexities[j] <= least * odd + 1;
  };
  return {
    observed: findings.every(passes) && fromTo(0, drawn.bits - 1).every(within),
    measured: { periods, complexities },
  };
}

/** Theorem 8.6 allows any half periods. A run of zeros as long as all of one reaches the top; runs of 2^(k+j), the bottom. */
function attainsBounds(m: number, highest: readonly boolean[]): boolean {
  const { twos, odd } = factorsOf(m);
  const runs = highest.map((high, j) => (high || j === 0 ? m : twos) * 2 ** j);
  const halves = runs.map((run, j) =>
    fromTo(0, m * 2 ** j - 1).reduce((gamma, i) => gamma | (BigInt(Math.floor(i / run) % 2) << BigInt(i)), 0n),
  );
  const states = Uint32Array.from(statesWith(halves, m));
  return fromTo(1, highest.length - 1).every((j) => {
    const plane = bitPlane(states, highest.length, j);
    const half = twos * 2 ** j * (highest[j] ? odd : 1);
    return shortestPeriod(plane).length === 2 * half && measureLinear(plane) === half + 1;
  });
}

export const linearComplexity = law({
  id: 'linear-complexity',
  title: 'The period and linear complexity of each bit',
  source: 'Theorem 8.8',
  statement:
    'For m = 2^k·r with r odd, bit j has a shortest period 2^(k+j+1)·s with 1 ≤ s ≤ r, and a linear complexity from ' +
    '2^(k+j) + 1 to 2^(k+j)·r + 1. Each bit above bit 0 can be at either end.',
  claims: { 'within the bounds': 'if', 'bounds attained': 'if' },
  cases: fc.record({
    family: family({ widths: [1, 7], lengths: fromTo(1, 12) }),
    highest: fc.array(fc.boolean(), { minLength: 2, maxLength: 5 }),
  }),
  show: (drawn) => ({ ...showFamily(drawn.family), highest: drawn.highest }),
  examine: async (drawn) => ({
    'within the bounds': await withinBounds(drawn.family),
    'bounds attained': { observed: attainsBounds(drawn.family.control.length, drawn.highest) },
  }),
});

interface Damaged {
  readonly family: ClockFamily;
  readonly j: number;
  readonly errors: number;
}

function examineErrors({ family: drawn, j, errors }: Damaged, exponent: number): LawExamination<'stays complex'> {
  const complexity = measureWithErrors(shortestPeriod(bitPlane(statesOf(drawn), drawn.bits, j)), errors);
  return { 'stays complex': { observed: complexity > 2 ** exponent, measured: { complexity, bound: 2 ** exponent } } };
}

const errorStatement = (exponent: string): string =>
  'For m = 2^s > 1, changing fewer than half of the bits in each period of bit j leaves a linear complexity above ' +
  `2^(${exponent}).`;

export const errorLinearComplexity = law({
  id: 'error-linear-complexity',
  title: 'Linear complexity with errors',
  source: 'Proposition 8.9, Note 8.7',
  statement: errorStatement('j + s'),
  claims: { 'stays complex': 'if' },
  cases: fc
    .tuple(family({ widths: [1, 7], lengths: [2, 4, 8, 16] }), fc.nat(6), fc.nat(1023))
    .map(([drawn, bit, spare]) => {
      const j = bit % drawn.bits;
      const half = 2 ** j * drawn.control.length;
      return { family: drawn, j, errors: half - 1 - (spare % half) };
    }),
  show: ({ family: drawn, j, errors }) => ({ ...showFamily(drawn), j, errors }),
  examine: (drawn) => examineErrors(drawn, drawn.j + Math.log2(drawn.family.control.length)),
  printed: {
    statement: errorStatement('j + m − 1'),
    examine: (drawn) => examineErrors(drawn, drawn.j + drawn.family.control.length - 1),
  },
});

const CURVE_WIDTHS = [2, 4, 6, 8, 10, 12];

function complexityOverRing(f: Term, bits: number): number {
  return measureRing(statesOf({ bits, control: [0n], clocks: [f] }), bits)?.complexity ?? Infinity;
}

/** c + a·x, and the same with a term in x² that is not lost in the high bits. All are single cycles (6.12). */
const congruential = fc.tuple(word(12), word(10)).map(([c, a]) => sum(constant(c | 1n), times(4n * a + 1n, X)));
const square: Term = { op: 'power', a: X, k: 2 };
const nonlinear = fc
  .tuple(congruential, fc.constantFrom(2, 4), word(10), word(10))
  .map(([f, b, more, cubic]) =>
    sum(f, times(b, X), times(BigInt(b) + 8n * more, square), times(8n * cubic, { ...square, k: 3 })),
  );

export const ringComplexity = law({
  id: 'ring-complexity',
  title: 'Linear complexity over the ring',
  source: 'Definition 8.10, Theorem 8.11',
  statement:
    'Over the integers modulo 2^n a full-period linear congruential generator has the linear complexity 2. That of ' +
    'a single-cycle polynomial of higher degree grows with n.',
  claims: { 'complexity 2': 'if', 'complexity grows': 'if' },
  cases: fc.oneof(
    { weight: 3, arbitrary: fc.record({ linear: congruential, bits: fc.integer({ min: 1, max: 10 }) }) },
    { weight: 1, arbitrary: fc.record({ f: nonlinear }) },
  ),
  examine(drawn) {
    if ('linear' in drawn) return { 'complexity 2': { observed: complexityOverRing(drawn.linear, drawn.bits) === 2 } };
    const curve = CURVE_WIDTHS.map((bits) => complexityOverRing(drawn.f, bits));
    const observed = curve.every((value, i) => i === 0 || value >= curve[i - 1]) && Math.max(...curve) > 2;
    const name = `complexity at n = ${CURVE_WIDTHS.join(', ')}`;
    return { 'complexity grows': { observed, measured: { [name]: curve }, tally: { [name]: curve.join(' ') } } };
  },
});

/** Not the one that the measurement uses, so that the two sides share nothing. */
function gcd(a: bigint, b: bigint): bigint {
  let [larger, smaller] = [a, b];
  while (smaller > 0n) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}

/** The denominator that the theorem gives for bit j, from the first half of its period alone. */
function denominatorOf(states: Uint32Array, j: number, m: number): bigint {
  const half = [...states.subarray(0, 2 ** j * m)].map((state) => (state >> j) & 1);
  const fermat = (1n << BigInt(half.length)) + 1n;
  return fermat / gcd(fermat, BigInt(`0b${half.reverse().join('')}`) + 1n);
}

export const twoAdicComplexity = law({
  id: 'two-adic-complexity',
  title: 'The 2-adic complexity of each bit',
  source: 'Theorem 8.12 and the notes after it',
  statement:
    'With H = 2^j·m and γ the first H bits of bit j, its 2-adic complexity is log2((2^H + 1)/gcd(2^H + 1, γ + 1)). ' +
    'For m = 1 and j ≥ 2 the register has from j + 3 to 2^j + 1 cells.',
  claims: { 'as the formula gives': 'if', 'cells within the bounds': 'if' },
  cases: fc.oneof(family({ widths: [3, 8], lengths: [1] }), family({ widths: [1, 7], lengths: fromTo(2, 7) })),
  show: showFamily,
  async examine(drawn) {
    const m = drawn.control.length;
    const [span] = await measure(specOf(drawn), 'state/two-adic-span');
    const { complexity, registerCells: cells } = span.values;
    const states = statesOf(drawn);
    const agrees = (j: number): boolean => {
      const denominator = denominatorOf(states, j, m);
      return (
        cells[j] === bitLength(denominator - 1n) && Math.abs(complexity[j] - Math.log2(Number(denominator))) < 1e-3
      );
    };
    const measured = { complexity, registerCells: cells };
    const bounded = fromTo(2, drawn.bits - 1).every((j) => cells[j] >= j + 3 && cells[j] <= 2 ** j + 1);
    return {
      'as the formula gives': { observed: passes(span) && fromTo(0, drawn.bits - 1).every(agrees), measured },
      'cells within the bounds': { criterion: m === 1, observed: bounded, measured },
    };
  },
});
