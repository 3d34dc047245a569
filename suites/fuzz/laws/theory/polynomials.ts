// Polynomials with integer coefficients, and their near relatives.
import fc from 'fast-check';
import { candidateFrom, termIn } from '../../arbitraries/candidates';
import { type Congruences, nearlySatisfying, satisfies } from '../../arbitraries/coefficients';
import { word } from '../../arbitraries/constants';
import { overRings, type ResidueRing, type Ring, ringOf, ringsOf } from '../../arbitraries/ring';
import { binary, constant, difference, sum, type Term, times, X } from '../../arbitraries/term';
import { ARITHMETIC } from '../../arbitraries/terms';
import { isBijective, isSingleCycle, reduced } from '../brute-force';
import { law, type Sides } from '../law';
import { valuesOf } from '../residues';

const monomial = (i: number): Term => (i === 0 ? constant(1) : i === 1 ? X : { op: 'power', a: X, k: i });

function fallingPower(i: number): Term {
  return i < 2 ? monomial(i) : binary('*', fallingPower(i - 1), difference(X, constant(i - 1)));
}

function combination(coefficients: readonly number[], basis: (i: number) => Term): Term[] {
  return coefficients.map((coefficient, i) => times(coefficient, basis(i)));
}

const polynomial = (coefficients: readonly number[]): Term => sum(...combination(coefficients, monomial));

function coefficientsIn({ modulus }: ResidueRing): fc.Arbitrary<number[]> {
  return fc.array(fc.nat(modulus - 1), { minLength: 2, maxLength: 8 });
}

export const rivest = law({
  id: 'rivest',
  title: "Rivest's permutation polynomials",
  source: 'Examples 6.7 (4) and (5)',
  statement:
    'For n > 1, the terms a_i·x^i joined by + or by XOR permute the n-bit words if and only if a_1 is odd, ' +
    'a_2 + a_4 + ... is even and a_3 + a_5 + ... is even.',
  claims: { bijective: 'iff' },
  cases: overRings(ringsOf(2, 2, 9), (ring) => ({
    joinedBy: fc.constantFrom('+', '^'),
    coefficients: fc.oneof(
      coefficientsIn(ring),
      nearlySatisfying((i) => ({ residue: Number(i === 1), digits: 1 }), ring, { minLength: 2, maxLength: 8 }),
    ),
  })),
  examine({ ring, joinedBy, coefficients }) {
    const evenFrom = (first: number): boolean =>
      coefficients.filter((a, i) => i >= first && (i - first) % 2 === 0 && a % 2 === 1).length % 2 === 0;
    const f = combination(coefficients, monomial).reduce((a, b) => binary(joinedBy, a, b));
    const criterion = coefficients[1] % 2 === 1 && evenFrom(2) && evenFrom(3);
    return { bijective: { criterion, observed: isBijective(valuesOf(f, ring)) } };
  },
});

export const klimovShamir = law({
  id: 'klimov-shamir',
  title: 'The map of Klimov and Shamir',
  source: 'Example 6.22',
  statement:
    'x + (x² OR C) is bijective if and only if C is odd. For n ≥ 3 it is a single cycle if and only if bits 0 and 2 ' +
    'of C are set.',
  claims: { bijective: 'iff', 'single cycle': 'iff' },
  cases: overRings(ringsOf(2, 3, 11), ({ width }) => ({ C: word(width) })),
  examine({ ring, C }) {
    const table = valuesOf(sum(X, binary('|', monomial(2), constant(C))), ring);
    return {
      bijective: { criterion: (C & 1n) === 1n, observed: isBijective(table) },
      'single cycle': { criterion: (C & 5n) === 5n, observed: isSingleCycle(table) },
    };
  },
});

const FALLING_ERGODIC: Congruences = (i) => ({ residue: Number(i <= 1), digits: [1, 2, 1, 2][i] ?? 0 });
const FALLING_BIJECTIVE: Congruences = (i) => ({ residue: Number(i === 1), digits: [0, 1, 1, 1][i] ?? 0 });

export const fallingFactorial = law({
  id: 'falling-factorial',
  title: 'Polynomials in falling factorials',
  source: 'Proposition 6.12',
  statement:
    'Σ c_i·x(x − 1)...(x − i + 1) is a single cycle if and only if c_0 is odd, c_1 ≡ 1 mod 4, c_2 is even and ' +
    'c_3 ≡ 0 mod 4. It is bijective if and only if c_1 is odd and c_2 and c_3 are even.',
  claims: { 'single cycle': 'iff', bijective: 'iff' },
  cases: overRings(ringsOf(2, 3, 8), (ring) => ({
    coefficients: fc.oneof(
      { weight: 3, arbitrary: nearlySatisfying(FALLING_ERGODIC, ring, { minLength: 2, maxLength: 8 }) },
      { weight: 1, arbitrary: coefficientsIn(ring) },
    ),
  })),
  examine({ ring, coefficients }) {
    const table = valuesOf(sum(...combination(coefficients, fallingPower)), ring);
    return {
      'single cycle': { criterion: satisfies(coefficients, FALLING_ERGODIC, ring), observed: isSingleCycle(table) },
      bijective: { criterion: satisfies(coefficients, FALLING_BIJECTIVE, ring), observed: isBijective(table) },
    };
  },
});

/** Each is wider than the ring that decides for it. */
const PRIME_POWERS = [...ringsOf(2, 6, 8), ...ringsOf(3, 4, 5), ringOf(5, 3), ringOf(7, 3)];

const primesOf = (modulus: number): number[] => [2, 3, 5, 7, 11].filter((prime) => modulus % prime === 0);
const product = (factors: readonly number[]): number => factors.reduce((a, b) => a * b, 1);
const COMPOSITES = [72, 100, 250, 432, 500, 648, 675, 686, 1000, 1210, 1296, 1800].map((modulus) => ({
  p: product(primesOf(modulus)),
  modulus,
}));

const decisivePower = (p: number): number => p ** (p <= 3 ? 3 : 2);

function decidedByFewDigits(f: Term, ring: Ring): Record<'single cycle' | 'bijective', Sides> {
  const low = valuesOf(f, { p: ring.p, modulus: decisivePower(ring.p) });
  const table = valuesOf(f, ring);
  return {
    'single cycle': { criterion: isSingleCycle(low), observed: isSingleCycle(table) },
    bijective: { criterion: isBijective(reduced(low, ring.p ** 2)), observed: isBijective(table) },
  };
}

const polynomials = overRings(PRIME_POWERS, (ring) => ({
  f: candidateFrom(coefficientsIn(ring).map(polynomial), ring.p),
}));

const congruential = overRings<ResidueRing, { a: number; c: number }>(
  [...PRIME_POWERS, ...COMPOSITES],
  ({ p, modulus }) => ({
    a: fc
      .tuple(fc.nat(modulus - 1), fc.constantFrom(1, p, p, 2 * p, 2 * p))
      .map(([quotient, step]) => (1 + quotient * step) % modulus),
    c: fc.tuple(fc.nat(modulus / p - 1), fc.oneof(fc.constant(1), fc.nat(p - 1))).map(([high, low]) => high * p + low),
  }),
);

export const larin = law({
  id: 'larin',
  title: 'Polynomials are decided by a few digits',
  source: 'Theorem 6.13, section 6.1',
  statement:
    'A polynomial is a single cycle modulo every p^n if and only if it is one modulo p² (p³ for p = 2, 3), and ' +
    'bijective if and only if it is so modulo p². For a·x + c it is enough to look modulo each p, and 4 ' +
    '(Hull and Dobell). 1 + x + q̂·g(x) is a single cycle modulo any q, where q̂ is the product of those powers of its primes.',
  claims: { 'single cycle': 'iff', bijective: 'iff', 'linear single cycle': 'iff', 'composite single cycle': 'if' },
  cases: fc.oneof(
    { weight: 3, arbitrary: polynomials },
    { weight: 2, arbitrary: congruential },
    { weight: 1, arbitrary: overRings(COMPOSITES, (ring) => ({ g: coefficientsIn(ring).map(polynomial) })) },
  ),
  examine(drawn) {
    if ('f' in drawn) return decidedByFewDigits(drawn.f, drawn.ring);
    const { ring } = drawn;
    const primes = primesOf(ring.modulus);
    if ('g' in drawn) {
      const f = sum(constant(1), X, times(product(primes.map(decisivePower)), drawn.g));
      return { 'composite single cycle': { observed: isSingleCycle(valuesOf(f, ring)) } };
    }
    const { a, c } = drawn;
    const criterion = primes.every((p) => a % p === 1 && c % p !== 0) && (ring.modulus % 4 !== 0 || a % 4 === 1);
    return { 'linear single cycle': { criterion, observed: isSingleCycle(valuesOf(polynomial([c, a]), ring)) } };
  },
});

const arithmeticIn = (ring: ResidueRing): fc.Arbitrary<Term> => termIn(ring, { depth: 3, operators: ARITHMETIC });
const perturbedCounter = (g: Term, p: number): Term => sum(constant(1), X, times(p * p, g));
const exponential = (m: number, p: number): Term => sum(times(1 + p * m, X), binary('**', constant(m), X));
const INVERSIVE = difference(binary('/', constant(-1), X), X);

/** The functions that the notes say are single cycles. */
const constructions = fc.oneof(
  overRings(PRIME_POWERS, ({ p, modulus }) => ({ built: fc.nat(modulus / p - 1).map((m) => exponential(m, p)) })),
  overRings(PRIME_POWERS, (ring) => ({ built: arithmeticIn(ring).map((g) => perturbedCounter(g, ring.p)) })),
  overRings(ringsOf(2, 1, 11), () => ({ built: fc.constant(INVERSIVE) })),
  overRings(COMPOSITES, (ring) => {
    const part = coefficientsIn(ring).map(polynomial);
    return { built: fc.tuple(part, part).map(([u, v]) => perturbedCounter(binary('**', u, v), ring.p)) };
  }),
);

export const analytic = law({
  id: 'analytic',
  title: 'Division and powers are decided by a few digits',
  source: 'Example 6.11, Proposition 6.15, Theorem 6.16, Example 6.17',
  statement:
    'Compositions of arithmetic, division and powers are decided modulo the same p² or p³ as polynomials. These are ' +
    'single cycles: a·x + a^x for a ≡ 1 mod p, 1 + x + p²·g(x), −1/(2x + 1) − x, and modulo any q with primes ' +
    'of product r, 1 + x + r²(1 + r·u(x))^v(x).',
  claims: { 'single cycle': 'iff', bijective: 'iff', 'construction is a single cycle': 'if' },
  cases: fc.oneof(
    { weight: 2, arbitrary: overRings(PRIME_POWERS, (ring) => ({ f: candidateFrom(arithmeticIn(ring), ring.p) })) },
    { weight: 1, arbitrary: constructions },
  ),
  examine: (drawn) =>
    'f' in drawn
      ? decidedByFewDigits(drawn.f, drawn.ring)
      : { 'construction is a single cycle': { observed: isSingleCycle(valuesOf(drawn.built, drawn.ring)) } },
});
