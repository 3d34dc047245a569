// Section 7: counter-dependent generators x_{i+1} = g_{i mod m}(x_i).
import fc from 'fast-check';
import { fromTo } from '../../../../generators/range';
import type { DesignSpec } from '../../../../generators/design/spec';
import { type Lfsr, nextClock } from '../../../../generators/machine';
import { controlWords, parityOf, withParity } from '../../arbitraries/controls';
import { SHORT_LFSRS } from '../../arbitraries/designs';
import { C, family, type ClockFamily, specOf } from '../../arbitraries/families';
import { bijectiveTerm, singleCycleTerm } from '../../arbitraries/functions';
import { binary, type BinaryOperator, constant, formulaOf, sum, type Term, times, X } from '../../arbitraries/term';
import { composedTerm } from '../../arbitraries/terms';
import { isBijective } from '../brute-force';
import { measure, passes, periodOf, showFamily, statesOf } from '../drive';
import { law, type Sides } from '../law';
import { allHold, conditionsOf, tablesOf } from '../wreath-conditions';

const BITS = 6;
const PARTS = { bits: BITS, depth: 2, tables: false };
const widths = fc.integer({ min: 2, max: BITS });

async function hasFullPeriod(drawn: ClockFamily): Promise<Sides> {
  const [period, uniform] = await measure(specOf(drawn), 'state/period', 'state/uniform');
  const observed = passes(period) && passes(uniform) && Number(period.values.period) === periodOf(drawn);
  return { observed, measured: { period: period.values.period, expected: periodOf(drawn) } };
}

/** Bijections drawn one by one, with no thought of the conditions. */
const anyBijections = fc
  .tuple(
    fc.array(fc.tuple(fc.oneof(singleCycleTerm(PARTS), bijectiveTerm(PARTS)), fc.constantFrom('^', '+')), {
      minLength: 1,
      maxLength: 4,
    }),
    controlWords(BITS, fromTo(1, 6)),
    widths,
  )
  .map(([parts, control, bits]): ClockFamily => {
    const clocks = control.map((_, j) => parts[j % parts.length]).map(([h, join]) => binary(join, h, C));
    return { bits, control, clocks };
  });

const wreathStatement = (summand: string): string =>
  'Bijective T-functions g_j give the period 2^n·m, with each word m times, if the bits g_j(0) mod 2 have the ' +
  `shortest period m and an odd sum, and Σ_j Σ_(z < 2^k) ${summand} ≡ 2^k mod 2^(k+1) for 0 < k < n.`;

export const wreath = law({
  id: 'wreath',
  title: 'The period of a wreath product',
  source: 'Theorem 7.3',
  statement: `${wreathStatement('(g_j(z) − z)')} Given the first condition, the others are also necessary.`,
  claims: { 'full period': 'iff' },
  cases: fc.oneof({ weight: 3, arbitrary: anyBijections }, { weight: 1, arbitrary: family({ widths: [1, BITS] }) }),
  show: showFamily,
  async examine(drawn) {
    const { aperiodic, oddLevels } = conditionsOf(tablesOf(drawn), drawn.bits);
    return aperiodic ? { 'full period': { criterion: oddLevels, ...(await hasFullPeriod(drawn)) } } : {};
  },
  printed: {
    statement: wreathStatement('g_j(z)'),
    claims: { 'full period': 'if' },
    async examine(drawn) {
      const criterion = allHold(conditionsOf(tablesOf(drawn), drawn.bits, (value) => value));
      return { 'full period': { criterion, ...(await hasFullPeriod(drawn)) } };
    },
  },
});

export const wreathDecimation = law({
  id: 'wreath-decimation',
  title: 'Every m-th state of a wreath product',
  source: 'Lemma 7.4',
  statement: 'Every m-th state of such a wreath product, from any place on, runs through all words modulo each 2^t.',
  claims: { 'each word once a period': 'if' },
  cases: family({ widths: [1, 7] }),
  show: showFamily,
  examine(drawn) {
    const m = drawn.control.length;
    const states = statesOf(drawn, 2 * periodOf(drawn));
    const cycles = (r: number, size: number): boolean => {
      const taken = fromTo(0, states.length / m - 1).map((i) => states[r + i * m] % size);
      return isBijective(taken.slice(0, size)) && taken.every((value, i) => value === taken[i % size]);
    };
    const observed = fromTo(0, m - 1).every((r) => fromTo(1, drawn.bits).every((t) => cycles(r, 2 ** t)));
    return { 'each word once a period': { observed } };
  },
});

interface Filtered {
  readonly family: ClockFamily;
  readonly outputs: readonly (readonly [bijection: Term, rotation: number])[];
  readonly dropped: number;
}

/** Each output is a bijective T-function, rotated so that it is one no longer, and cut to its top bits. */
function filteredSpec({ family: drawn, outputs, dropped }: Filtered): DesignSpec {
  const { bits } = drawn;
  const formulas = outputs.map(([f, rotation]) => `rotl(${formulaOf(f)}, ${rotation % bits}) >> ${dropped % bits}`);
  return { ...specOf(drawn, formulas), outputBits: bits - (dropped % bits) };
}

export const wreathOutput = law({
  id: 'wreath-output',
  title: 'Balanced outputs are uniform',
  source: 'Corollary 7.6',
  statement: 'Balanced output functions, compatible or not, turn such a wreath product into a uniform sequence.',
  claims: { uniform: 'if' },
  cases: fc.record({
    family: family({ widths: [1, BITS], lengths: fromTo(1, 6) }),
    outputs: fc.array(fc.tuple(bijectiveTerm(PARTS), fc.nat(BITS)), { minLength: 1, maxLength: 3 }),
    dropped: fc.nat(BITS - 1),
  }),
  show: (drawn) => ({ design: filteredSpec(drawn) }),
  async examine(drawn) {
    const [uniform] = await measure(filteredSpec(drawn), 'output/uniform');
    return { uniform: { observed: passes(uniform), measured: uniform.witness } };
  },
});

function lfsrOutput(exponents: readonly number[]): bigint[] {
  const [degree] = exponents;
  const polynomial = BigInt(exponents.reduce((total, exponent) => total + 2 ** exponent, 0));
  const lfsr: Lfsr = { kind: 'lfsr', polynomial, degree, start: 1n };
  let state = lfsr.start;
  return fromTo(1, 2 ** degree - 1).map(() => (state = nextClock(lfsr, state)) & 1n);
}

/** g_j = c_j + h_j or c_j XOR h_j, with the same operator for every j. */
function example(
  controls: fc.Arbitrary<bigint[]>,
  h: fc.Arbitrary<Term>,
  joins: BinaryOperator[],
): fc.Arbitrary<ClockFamily> {
  return fc
    .tuple(fc.array(h, { minLength: 1, maxLength: 3 }), fc.constantFrom(...joins), controls, widths)
    .map(([parts, join, control, bits]) => {
      return { bits, control, clocks: control.map((_, j) => binary(join, C, parts[j % parts.length])) };
    });
}

const perturbedCounter = composedTerm(PARTS).map((h) => sum(constant(1), X, times(4, h)));
const lfsrOutputs = fc.constantFrom(...SHORT_LFSRS.slice(0, 5)).map(lfsrOutput);
const evenSums = controlWords(BITS, [3, 5, 7, 9]).map((words) => withParity(words, 0));

export const wreathExamples = law({
  id: 'wreath-examples',
  title: 'Controls that give the full period',
  source: 'Examples 7.7',
  statement:
    'For m = 2^s ≥ 2, c_j + 1 + x + 4h_j(x) meet the conditions of Theorem 7.3 if and only if Σ c_j is odd. For odd ' +
    'm > 1 and single-cycle h_j, c_j + h_j and c_j XOR h_j meet them if Σ c_j is even and c_j mod 2 has the ' +
    'shortest period m, as the output of a maximal LFSR does.',
  claims: { 'conditions for m = 2^s': 'iff', 'conditions for odd m': 'if', 'full period': 'if' },
  cases: fc.oneof(
    { weight: 3, arbitrary: example(controlWords(BITS, [2, 4, 8]), perturbedCounter, ['+']) },
    { weight: 2, arbitrary: example(evenSums, singleCycleTerm(PARTS), ['+', '^']) },
    { weight: 1, arbitrary: example(lfsrOutputs, singleCycleTerm(PARTS), ['+', '^']) },
  ),
  show: showFamily,
  async examine(drawn) {
    const observed = allHold(conditionsOf(tablesOf(drawn), drawn.bits));
    const odd = drawn.control.length % 2 === 1;
    const criterion = odd || parityOf(drawn.control) === 1;
    return {
      [odd ? 'conditions for odd m' : 'conditions for m = 2^s']: { criterion, observed },
      'full period': { criterion, ...(await hasFullPeriod(drawn)) },
    };
  },
});
