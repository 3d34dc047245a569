// Section 9: outputs that give every bit the long period of the top one.
import fc from 'fast-check';
import { fromTo } from '../../../../generators/range';
import type { FormulaSpec } from '../../../../generators/design/spec';
import { abcDesign } from '../../arbitraries/designs';
import { family, type ClockFamily, specOf } from '../../arbitraries/families';
import { singleCycleTerm } from '../../arbitraries/functions';
import { compose, formulaOf, type Term, variable } from '../../arbitraries/term';
import { measure, passes } from '../drive';
import { law, type Sides } from '../law';

const BITS = 6;

async function everyBitLong(spec: FormulaSpec, m: number): Promise<Sides> {
  const findings = await measure(spec, 'output/bit-periods', 'output/linear-complexity');
  const [periods, complexities] = [findings[0].values.perBit.map(Number), findings[1].values.perBit];
  const words = 2 ** spec.bits;
  const long = (j: number): boolean => fromTo(1, m).includes(periods[j] / words) && complexities[j] > words / 2;
  return { observed: fromTo(0, spec.bits - 1).every(long), measured: { periods, complexities } };
}

interface Permuted {
  readonly family: ClockFamily;
  readonly order: readonly number[];
  readonly outputs: readonly Term[];
}

function permutedSpec({ family: drawn, order, outputs }: Permuted): FormulaSpec {
  const top = drawn.bits - 1;
  const moves = [top, ...order.filter((from) => from < top)].map((from, to) => `(bit(x, ${from}) << ${to})`);
  const formulas = outputs.map((h) => formulaOf(compose(h, variable('y'))));
  return { ...specOf(drawn, formulas), let: { y: moves.join(' | ') } };
}

export const bitPermutation = law({
  id: 'bit-permutation',
  title: 'Moving the top bit down',
  source: 'Proposition 9.1',
  statement:
    'If π permutes the bits and takes the top one to the bottom, and each H_i is a single cycle, then every bit of ' +
    'H_i(π(x_i)) has a shortest period 2^n·k with 1 ≤ k ≤ m, and a linear complexity above 2^(n−1).',
  claims: { 'every bit long and complex': 'if' },
  cases: fc.record({
    family: family({ widths: [1, BITS], lengths: fromTo(1, 6) }),
    order: fc.shuffledSubarray(fromTo(0, BITS - 2), { minLength: BITS - 1 }),
    outputs: fc.array(singleCycleTerm({ bits: BITS, depth: 2, tables: false }), { minLength: 1, maxLength: 3 }),
  }),
  show: (drawn) => ({ design: permutedSpec(drawn) }),
  examine: async (drawn) => ({
    'every bit long and complex': await everyBitLong(permutedSpec(drawn), drawn.family.control.length),
  }),
});

export const abc = law({
  id: 'abc',
  title: 'The ABC template',
  source: 'Section 9.2',
  statement:
    'With a maximal LFSR of s cells, a single-cycle chain and weights as in Proposition 9.2, the ABC template has ' +
    'the period 2^n·(2^s − 1) and uniform states and outputs, and its output bits are as in Proposition 9.1.',
  claims: { 'full period, uniform': 'if', 'every bit long and complex': 'if' },
  cases: fc.oneof(...fromTo(2, BITS).map((bits) => abcDesign({ bits }))).map((design) => {
    return { design, bits: design.bits, m: 2 ** design.lfsr.polynomial[0] - 1 };
  }),
  show: ({ design }) => ({ design }),
  async examine({ design, bits, m }) {
    const findings = await measure(design, 'state/period', 'state/uniform', 'output/uniform');
    const { period } = findings[0].values;
    return {
      'full period, uniform': {
        observed: findings.every(passes) && Number(period) === 2 ** bits * m,
        measured: { period },
      },
      'every bit long and complex': await everyBitLong(design, m),
    };
  },
});
