// Functions of which a fair share have a property and a fair share lack it, for fuzzing an "if and only if".
import fc from 'fast-check';
import type { Ring } from './ring';
import { binary, constant, deltaForm, difference, type TermOperator, sum, type Term, times, variable, X } from './term';
import { ARITHMETIC, composedTerm, type TermOptions } from './terms';

/** A composition with constants as wide as the ring. */
export function termIn({ modulus }: { modulus: number }, options: Omit<TermOptions, 'bits'> = {}): fc.Arbitrary<Term> {
  return composedTerm({ bits: Math.ceil(Math.log2(modulus)), ...options });
}

/** g itself, or g added to x under a factor that makes a bijection or a single cycle more likely. */
export function candidateFrom(terms: fc.Arbitrary<Term>, p: number): fc.Arbitrary<Term> {
  // x^p − x vanishes modulo p and its derivatives do not, so its multiples can put a flaw in a later digit.
  const vanishing = difference({ op: 'power', a: X, k: p }, X);
  const shapes: ((g: Term, c: number) => Term)[] = [
    (g) => g,
    (g) => sum(X, g),
    (g, c) => sum(constant(c), X, g),
    (g, c) => sum(constant(c), X, times(p, g)),
    (g, c) => sum(constant(c), X, times(p, g)),
    (g, c) => sum(constant(c), X, times(p * p, g)),
    (g, c) => sum(constant(c), X, binary('*', vanishing, g)),
    (g, c) => sum(constant(c), X, binary('*', { op: 'power', a: vanishing, k: 2 }, g)),
    (g, c) => deltaForm(g, constant(c), p),
  ];
  const shape = fc.noBias(fc.constantFrom(...shapes));
  return fc.tuple(terms, shape, fc.integer({ min: 1, max: p - 1 })).map(([g, build, c]) => build(g, c));
}

/** Uniformly differentiable, with N_k at most max(k, maskDigits): bitwise operators take short constants (4.6). */
export function smoothTerm(ring: Ring, maskDigits: number, variables?: readonly string[]): fc.Arbitrary<Term> {
  // For an odd p, a sum of digits without carry has a derivative only modulo p.
  const masks: TermOperator[] = ring.p === 2 ? ['&', '|', '|', '^', '^'] : ['&', '|'];
  return termIn(ring, { depth: 3, variables, operators: [...ARITHMETIC, ...masks], maskBound: ring.p ** maskDigits });
}

/** A map that is uniformly differentiable modulo p, with N_1 at most width − 2. Component i leans on variable i. */
export function smoothMap(ring: Ring, variables: readonly string[], components: number): fc.Arbitrary<Term[]> {
  const component = (index: number): fc.Arbitrary<Term> => {
    const smooth = smoothTerm(ring, ring.width - 2, variables);
    const triangular = index === 0 ? fc.nat(ring.p - 1).map(constant) : smoothTerm(ring, 1, variables.slice(0, index));
    return fc
      .tuple(
        fc.constantFrom('+', '^'),
        fc.oneof(smooth, smooth, smooth, triangular),
        termIn(ring, { depth: 2, variables }),
      )
      .map(([op, part, rough]) => sum(binary(op, variable(variables[index]), part), times(ring.p, rough)));
  };
  return fc.tuple(...Array.from({ length: components }, (_, index) => component(index)));
}
