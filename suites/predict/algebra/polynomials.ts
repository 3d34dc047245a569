// The bits of an output as polynomials over GF(2) in the linear bits of the state: their algebraic normal form.
import { type BitAlgebra, bitsOfNodes, completed, wordOf } from '../../../generators/graph/bits';
import { offsetsOf } from '../../../generators/machine';
import { bitOf, popcount } from '../../../generators/words';
import type { Budget } from '../../math/budget';
import type { Secrets } from '../planning/secrets';

/** A sum of monomials, each the product of the bits of the state under a mask. */
export type BitPolynomial = readonly bigint[];

/** Stands for a bit that is too intricate, or that reads a bit which is not linear. */
const OPAQUE: BitPolynomial = [-1n, -1n];
const MAX = { degree: 8, terms: 512, products: 4096 };
/** What the planner is charged for one monomial. */
const TERM_WORK = 200;

function normalForms(budget: Budget): BitAlgebra<BitPolynomial> {
  const sum = (terms: readonly bigint[]): BitPolynomial => {
    budget.spend(TERM_WORK * terms.length);
    const odd = new Set<bigint>();
    for (const term of terms) if (!odd.delete(term)) odd.add(term);
    return odd.size > MAX.terms ? OPAQUE : [...odd];
  };
  return completed<BitPolynomial>({
    zero: [],
    one: [0n],
    constantOf: (bit) => (bit.length === 0 ? 0 : bit.length === 1 && bit[0] === 0n ? 1 : undefined),
    xor: (a, b) => (a === OPAQUE || b === OPAQUE ? OPAQUE : sum([...a, ...b])),
    and(a, b) {
      if (a.length === 0 || b.length === 0) return [];
      if (a === OPAQUE || b === OPAQUE || a.length * b.length > MAX.products) return OPAQUE;
      const product = sum(a.flatMap((left) => b.map((right) => left | right)));
      return product !== OPAQUE && product.every((term) => popcount(term) <= MAX.degree) ? product : OPAQUE;
    },
    spend: (work) => budget.spend(TERM_WORK * work),
  });
}

/** Of those bits of the output that have a small one in the bits `linear`, by their places. */
export function outputForms(secrets: Secrets, linear: bigint, budget: Budget): Map<number, BitPolynomial> {
  const offsets = offsetsOf(secrets.widths);
  const bitsOf = bitsOfNodes(normalForms(budget), ({ name, bits }) => {
    const first = offsets[secrets.words.indexOf(name)];
    return wordOf(bits, (k) => (bitOf(linear, first + k) ? [1n << BigInt(first + k)] : OPAQUE));
  });
  return new Map([...bitsOf(secrets.stepAt(0).output).entries()].filter(([, form]) => form !== OPAQUE));
}
