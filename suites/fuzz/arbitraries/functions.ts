// The two constructions of Theorem 6.18. By its converse they reach every bijective and every single-cycle T-function.
import fc from 'fast-check';
import { word } from './constants';
import { constant, deltaForm, formulaOf, sum, type Term, times, X } from './term';
import { compatibleTerm, composedTerm, tableTerm } from './terms';

export interface FunctionOptions {
  /** The word width n. */
  readonly bits: number;
  /** The greatest depth of the formula g; 4 by default. */
  readonly depth?: number;
  /** Whether g is defined by a table: always, never, or by default one time in eight. */
  readonly tables?: boolean;
}

function anyTerm({ bits, depth, tables }: FunctionOptions): fc.Arbitrary<Term> {
  if (tables === undefined) return compatibleTerm(bits, depth);
  return tables ? tableTerm(bits) : composedTerm({ bits, depth });
}

export function bijectiveTerm(options: FunctionOptions): fc.Arbitrary<Term> {
  return fc
    .tuple(anyTerm(options), word(options.bits), word(options.bits))
    .map(([g, c, d]) => sum(constant(d), times(c | 1n, X), times(2, g)));
}

export function singleCycleTerm(options: FunctionOptions): fc.Arbitrary<Term> {
  return anyTerm(options).map((g) => deltaForm(g));
}

/** Any compatible function g, as a formula in x. */
export function compatibleFunction(options: FunctionOptions): fc.Arbitrary<string> {
  return anyTerm(options).map((term) => formulaOf(term));
}

/** Any bijective T-function d + c·x + 2g, with c odd, as a formula in x. */
export function bijectiveFunction(options: FunctionOptions): fc.Arbitrary<string> {
  return bijectiveTerm(options).map((term) => formulaOf(term));
}

/** Any single-cycle T-function 1 + x + 2Δg, as a formula in x. */
export function singleCycleFunction(options: FunctionOptions): fc.Arbitrary<string> {
  return singleCycleTerm(options).map((term) => formulaOf(term));
}
