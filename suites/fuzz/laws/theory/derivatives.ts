// Section 6.2: criteria by derivatives modulo p and p².
import fc from 'fast-check';
import { candidateFrom, smoothMap, smoothTerm, termIn } from '../../arbitraries/candidates';
import { overRings, type Ring, ringOf, ringsOf } from '../../arbitraries/ring';
import type { Term } from '../../arbitraries/term';
import { isBalanced, isBijective, isSingleCycle, packed, reduced } from '../brute-force';
import { law } from '../law';
import { valuesOf } from '../residues';
import { derivativesOf, jacobianOf } from '../smoothness';

interface SmoothMap {
  readonly ring: Ring;
  readonly variables: readonly string[];
  readonly map: readonly Term[];
}

function smoothMaps(rings: readonly Ring[], variables: readonly string[], components: number): fc.Arbitrary<SmoothMap> {
  return overRings(rings, (ring) => ({
    variables: fc.constant(variables),
    map: smoothMap(ring, variables, components),
  }));
}

/** The components' values, and the whole map as one table modulo p^width. */
function tabulate({ ring, variables, map }: SmoothMap): { parts: Int32Array[]; at(width: number): Int32Array } {
  const parts = map.map((term) => valuesOf(term, ring, variables));
  return { parts, at: (width) => packed(parts, variables.length, ring.modulus, ring.p ** width) };
}

const PLANES = [ringOf(2, 4), ringOf(2, 5), ringOf(3, 3)];

export const derivativeErgodic = law({
  id: 'derivative-ergodic',
  title: 'Single cycles by the derivative',
  source: 'Theorem 6.1',
  statement:
    'A compatible function that is uniformly differentiable modulo p² is a single cycle if and only if it is one ' +
    'modulo p^(N_2 + 1), or for p = 2 modulo 2^(N_2 + 2).',
  claims: { 'single cycle': 'iff' },
  cases: overRings([...ringsOf(2, 6, 9), ...ringsOf(3, 4, 5), ringOf(5, 4), ringOf(7, 4)], (ring) => ({
    f: candidateFrom(smoothTerm(ring, ring.width - 3), ring.p),
  })),
  examine({ ring, f }) {
    const table = valuesOf(f, ring);
    const { threshold } = derivativesOf(table, ring, 2);
    const criterion = isSingleCycle(reduced(table, ring.p ** (threshold + (ring.p === 2 ? 2 : 1))));
    return { 'single cycle': { criterion, observed: isSingleCycle(table), measured: { N2: threshold } } };
  },
});

export const derivativeBijective = law({
  id: 'derivative-bijective',
  title: 'Bijections by the Jacobian',
  source: 'Theorem 6.6, Proposition 6.8',
  statement:
    'A compatible map that is uniformly differentiable modulo p is bijective if and only if it is so modulo p^N_1 ' +
    'and its Jacobian vanishes nowhere, and if and only if it is bijective modulo p^(N_1 + 1). ' +
    'Every bijective T-function has the derivative 1 modulo 2.',
  claims: { 'bijective, by the Jacobian': 'iff', 'bijective, by one more digit': 'iff', 'derivative 1': 'if' },
  cases: fc.oneof(
    smoothMaps([ringOf(2, 7), ringOf(3, 4), ringOf(5, 3), ringOf(7, 3)], ['x'], 1),
    smoothMaps(PLANES, ['x', 'y'], 2),
    overRings(ringsOf(2, 3, 8), (ring) => ({ f: candidateFrom(termIn(ring), 2) })),
  ),
  examine(drawn) {
    const { ring } = drawn;
    if ('f' in drawn) {
      const table = valuesOf(drawn.f, ring);
      const { threshold, partials } = derivativesOf(table, ring, 1);
      const observed = threshold === 1 && partials[0].every((slope) => slope === 1);
      return { 'derivative 1': { criterion: isBijective(table), observed } };
    }
    const { parts, at } = tabulate(drawn);
    const { threshold, fullRank } = jacobianOf(parts, ring, parts.length);
    const found = { observed: isBijective(at(ring.width)), measured: { N1: threshold } };
    return {
      'bijective, by the Jacobian': { criterion: fullRank && isBijective(at(threshold)), ...found },
      'bijective, by one more digit': { criterion: isBijective(at(threshold + 1)), ...found },
    };
  },
});

export const jacobianBalanced = law({
  id: 'jacobian-balanced',
  title: 'Balance by the Jacobi matrix',
  source: 'Theorem 6.4',
  statement:
    'A compatible map from n words to m that is uniformly differentiable modulo p is balanced if it is so modulo ' +
    'p^N_1 and its Jacobi matrix modulo p has rank m everywhere.',
  claims: { balanced: 'if' },
  cases: fc.oneof(smoothMaps(PLANES, ['x', 'y'], 1), smoothMaps([ringOf(2, 3)], ['x', 'y', 'z'], 2)),
  examine(drawn) {
    const { ring, variables } = drawn;
    const { parts, at } = tabulate(drawn);
    const { threshold, fullRank } = jacobianOf(parts, ring, variables.length);
    const balancedAt = (width: number): boolean => isBalanced(at(width), ring.p ** (width * parts.length));
    return { balanced: { criterion: fullRank && balancedAt(threshold), observed: balancedAt(ring.width) } };
  },
});

/** Maps that are a single cycle modulo p at least: the others would bear the theorem out for no good reason. */
const promising = smoothMaps(PLANES, ['x', 'y'], 2).filter((drawn) =>
  isSingleCycle(tabulate({ ...drawn, ring: ringOf(drawn.ring.p, 1) }).at(1)),
);

export const noSmoothMultiword = law({
  id: 'no-smooth-multiword',
  title: 'No smooth single cycle on several words',
  source: 'Theorem 6.3',
  statement: 'No compatible map of two or more words that is uniformly differentiable modulo p is a single cycle.',
  claims: { 'several cycles': 'if' },
  cases: promising,
  examine: (drawn) => ({ 'several cycles': { observed: !isSingleCycle(tabulate(drawn).at(drawn.ring.width)) } }),
});
