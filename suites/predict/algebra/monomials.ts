// A system of polynomial equations over GF(2), solved as a linear one: each product of unknowns is an unknown of its own.
import { Echelon } from '../../math/gf2/echelon';
import { EMPTY, leaderOf, toMask, trimmed, unitForm } from '../../math/gf2/vectors';
import { positionsOf } from '../../proofs/common/dependence';
import { cached } from '../../proofs/common/nodes';
import type { AffineForm } from '../planning/equations';

/** The factors of a product, each an affine form as the list of its entries. */
export type FormProduct = readonly (readonly number[])[];

export class MonomialSystem {
  private readonly echelon = new Echelon();
  /** Each as a mask of entries of a form. The constant 1 and the single unknowns come first, as in a form. */
  private readonly monomials: bigint[];
  private readonly indices = new Map<bigint, number>();
  /** For a monomial, its product with each entry of a form, or −1 before that is needed. */
  private readonly products: Int32Array[] = [];
  private readonly row: Int32Array;

  /** Forms have so many `entries`, and there will be no more than `products` other monomials. */
  constructor(
    private readonly entries: number,
    products: number,
  ) {
    this.monomials = Array.from({ length: entries }, (_, entry) => (entry === 0 ? 0n : 1n << BigInt(entry)));
    this.monomials.forEach((monomial, index) => this.indices.set(monomial, index));
    this.row = new Int32Array(Math.ceil((entries + products) / 32));
  }

  get rank(): number {
    return this.echelon.rank;
  }

  /** How many 32-bit words have been added up. */
  get work(): number {
    return this.echelon.work;
  }

  /** Takes in that the products add up to `value`. */
  add(terms: readonly FormProduct[], value: number): void {
    this.row.fill(0)[0] = value;
    for (const factors of terms) this.expand(factors, 0, 0);
    this.echelon.add(trimmed(this.row));
  }

  /** The affine forms that must be 0. */
  consequences(): AffineForm[] {
    const linear = this.echelon.rowsBelow(this.entries).map(({ form }) => toMask(form));
    // If the output has no linear term, only products are known. One that is 1 gives its factors, and these give others.
    const known = this.monomials.flatMap((monomial, index) => {
      const { form } = this.echelon.reduce({ form: unitForm(index), tag: EMPTY });
      return index > 0 && (form.length === 0 || leaderOf(form) === 0) ? [{ monomial, isOne: form.length > 0 }] : [];
    });
    const ones = known.reduce((all, { monomial, isOne }) => (isOne ? all | monomial : all), 0n);
    const zeros = known
      .map(({ monomial }) => monomial & ~ones)
      .filter((rest) => rest !== 0n && (rest & (rest - 1n)) === 0n);
    return [...linear, ...positionsOf(ones).map((entry) => (1n << BigInt(entry)) | 1n), ...new Set(zeros)];
  }

  /** Adds to the row a monomial times the factors from `next` on. */
  private expand(factors: FormProduct, next: number, monomial: number): void {
    if (next === factors.length) return void (this.row[monomial >> 5] ^= 1 << monomial);
    const products = (this.products[monomial] ??= new Int32Array(this.entries).fill(-1));
    for (const entry of factors[next]) {
      if (products[entry] < 0) {
        const product = this.monomials[monomial] | this.monomials[entry];
        products[entry] = cached(this.indices, product, () => this.monomials.push(product) - 1);
      }
      this.expand(factors, next + 1, products[entry]);
    }
  }
}
