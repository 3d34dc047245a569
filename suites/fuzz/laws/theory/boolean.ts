// Section 6.5: what follows from the algebraic normal form of each bit.
import fc from 'fast-check';
import { candidateFrom, termIn } from '../../arbitraries/candidates';
import { type Congruences, nearlySatisfying, satisfies } from '../../arbitraries/coefficients';
import { word } from '../../arbitraries/constants';
import { overRings, ringOf, ringsOf, type ValueTable } from '../../arbitraries/ring';
import { nearCycleTable, singleCycleTable } from '../../arbitraries/tables';
import { binary, constant, sum, type Term, times, X } from '../../arbitraries/term';
import { compatibleTerm } from '../../arbitraries/terms';
import { isBijective, isCompatible, isSingleCycle } from '../brute-force';
import { law } from '../law';
import { valuesOf } from '../residues';

/** Bit j of entry s says whether the ANF of bit j has the monomial whose variables are the bits of s. */
function normalForms(table: ValueTable): number[] {
  const forms = [...table];
  for (let variable = 1; variable < forms.length; variable *= 2) {
    for (let s = 0; s < forms.length; s++) if (s & variable) forms[s] ^= forms[s ^ variable];
  }
  return forms;
}

export const anf = law({
  id: 'anf',
  title: 'Criteria on the algebraic normal form',
  source: 'Theorem 6.21',
  statement:
    'A map is a bijective T-function if and only if each bit j is χ_j XOR a polynomial in the lower bits, and a ' +
    'single cycle if and only if each of those polynomials also has the monomial χ_0···χ_(j−1).',
  claims: { bijective: 'iff', 'single cycle': 'iff' },
  cases: overRings(ringsOf(2, 1, 7), (ring) => ({
    f: fc.oneof(nearCycleTable(ring.width), candidateFrom(termIn(ring), 2)),
  })),
  examine({ ring, f }) {
    const table = Array.isArray(f) ? f : valuesOf(f, ring);
    const forms = normalForms(table);
    const places = Array.from({ length: ring.width }, (_, j) => 2 ** j);
    const triangular = places.every((place) =>
      forms.every((form, s) => s < place || (form & place) === (s === place ? place : 0)),
    );
    const fullDegree = places.every((place) => forms[place - 1] & place);
    const compatible = isCompatible(table, ring);
    return {
      bijective: { criterion: triangular, observed: compatible && isBijective(table) },
      'single cycle': { criterion: triangular && fullDegree, observed: compatible && isSingleCycle(table) },
    };
  },
});

const PLANE = ['x', 'y'];

export const perturbation = law({
  id: 'perturbation',
  title: 'Adding 4g keeps a single cycle',
  source: 'Proposition 6.23',
  statement:
    'If f is a single cycle and g is compatible, then f(x + 4g), f(x XOR 4g), f + 4g and f XOR 4g are single cycles. ' +
    'If f is bijective, and F(x, y) is bijective in x for every y, then F(f(x), 2g(x)) is bijective.',
  claims: { 'single cycle': 'if', bijective: 'if' },
  cases: overRings(ringsOf(2, 3, 6), (ring) => ({
    f: fc.oneof(singleCycleTable(ring.width), nearCycleTable(ring.width)).filter((f) => isCompatible(f, ring)),
    g: compatibleTerm(ring.width),
    F: fc
      .tuple(termIn(ring, { depth: 3, variables: PLANE }), termIn(ring, { depth: 2, variables: ['y'] }), fc.nat(2))
      .map(([both, onlyY, factor]) => sum(binary('^', X, onlyY), times(factor, both))),
  })),
  examine({ ring, f, g, F }) {
    const { modulus } = ring;
    const noise = valuesOf(g, ring);
    const tabulate = (value: (x: number) => number): number[] => f.map((_, x) => value(x) % modulus);
    const perturbed = [
      tabulate((x) => f[(x + 4 * noise[x]) % modulus]),
      tabulate((x) => f[(x ^ (4 * noise[x])) % modulus]),
      tabulate((x) => f[x] + 4 * noise[x]),
      tabulate((x) => f[x] ^ (4 * noise[x])),
    ];
    const plane = valuesOf(F, ring, PLANE);
    const rowsPermute = f.every((_, y) => isBijective(plane.subarray(y * modulus, (y + 1) * modulus)));
    const composed = tabulate((x) => plane[f[x] + modulus * ((2 * noise[x]) % modulus)]);
    return {
      'single cycle': { criterion: isSingleCycle(f), observed: perturbed.every(isSingleCycle) },
      bijective: { criterion: isBijective(f) && rowsPermute, observed: isBijective(composed) },
    };
  },
});

const PLAIN_CHAIN: Congruences = (i) => ({ residue: Number(i === 0), digits: i === 0 ? 1 : 2 });

function chainOf(constants: readonly number[]): Term {
  return constants.reduce((chain, value, i) => binary(i % 2 === 0 ? '+' : '^', chain, constant(value)), X);
}

export const addXorChain = law({
  id: 'add-xor-chain',
  title: 'Chains of + and XOR',
  source: 'Example 6.24',
  statement:
    '(...((x + c_0) XOR d_0) + c_1 ...) XOR d_m is a single cycle if and only if it is one modulo 4, as it is when ' +
    'c_0 is odd and 4 divides the other constants.',
  claims: { 'single cycle': 'iff', 'single cycle with multiples of 4': 'if' },
  cases: overRings(ringsOf(2, 3, 10), (ring) => ({
    constants: fc.oneof(
      fc.array(word(ring.width).map(Number), { minLength: 1, maxLength: 10 }),
      nearlySatisfying(PLAIN_CHAIN, ring, { minLength: 1, maxLength: 10 }),
    ),
  })),
  show: ({ ring, constants }) => ({ ring, f: chainOf(constants) }),
  examine({ ring, constants }) {
    const f = chainOf(constants);
    const observed = isSingleCycle(valuesOf(f, ring));
    return {
      'single cycle': { criterion: isSingleCycle(valuesOf(f, ringOf(2, 2))), observed },
      'single cycle with multiples of 4': { criterion: satisfies(constants, PLAIN_CHAIN, ring), observed },
    };
  },
});

const ERGODIC_WEIGHTS: Congruences = (i) =>
  i <= 1 ? { residue: 1, digits: i + 1 } : { residue: 2 ** (i - 1), digits: i };

export const weightedSum = law({
  id: 'weighted-sum',
  title: 'Weighted sums of bits',
  source: 'Proposition 9.2',
  statement:
    'd + Σ d_j·bit(x, j) is a single-cycle T-function if and only if d is odd, d_0 ≡ 1 mod 4, and each later d_j is ' +
    'an odd multiple of 2^j.',
  claims: { 'single cycle': 'iff' },
  cases: overRings(ringsOf(2, 2, 9), (ring) => ({
    constants: nearlySatisfying(ERGODIC_WEIGHTS, ring, { minLength: ring.width + 1, maxLength: ring.width + 1 }),
  })),
  show: ({ ring, constants: [d, ...weights] }) => ({ ring, d, weights }),
  examine({ ring, constants }) {
    const [d, ...weights] = constants;
    const table = new Int32Array(ring.modulus).map(
      (_, x) => weights.reduce((total, weight, j) => total + weight * ((x >> j) & 1), d) % ring.modulus,
    );
    const observed = isCompatible(table, ring) && isSingleCycle(table);
    return { 'single cycle': { criterion: satisfies(constants, ERGODIC_WEIGHTS, ring), observed } };
  },
});
