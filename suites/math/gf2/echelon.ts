// Gaussian elimination over GF(2), one row at a time. Each row has a tag that is added up along with it. With the right
// side of an equation as the tag it solves equations; with the row's own number it tells which rows add up to which.
import { EMPTY, fromMask, leaderOf, parity, sumOf, toMask, trimmed, unitForm, type XorSum } from './vectors';

export interface TaggedRow {
  readonly form: XorSum;
  readonly tag: XorSum;
}

const { clz32 } = Math;

export class Echelon {
  rank = 0;
  /** How many 32-bit words it has added up, for callers that bound their work. */
  work = 0;
  /** Each row is kept at its highest index, and no two have the same. */
  private pivots: (TaggedRow | undefined)[];

  /** Naming the number of unknowns only saves time. */
  constructor(unknowns = 0) {
    this.pivots = new Array<undefined>(unknowns).fill(undefined);
  }

  copy(): Echelon {
    const copy = new Echelon();
    [copy.rank, copy.pivots] = [this.rank, [...this.pivots]];
    return copy;
  }

  /** What is left of a row once its highest index has no pivot. Its form is empty if the rows so far add up to it. */
  reduce({ form: given, tag: own }: TaggedRow): TaggedRow {
    const form = given.slice();
    let [end, tag] = [form.length, own];
    while (end > 0) {
      const pivot = this.pivots[32 * end - 1 - clz32(form[end - 1])];
      if (!pivot) return { form: end === form.length ? form : form.slice(0, end), tag };
      for (let at = 0, row = pivot.form; at < end; at++) form[at] ^= row[at];
      this.work += end;
      while (end > 0 && form[end - 1] === 0) end--;
      tag = sumOf(tag, pivot.tag);
    }
    return { form: EMPTY, tag };
  }

  /** Reduces a row, and keeps what is left unless that is empty. */
  add(form: XorSum, tag = EMPTY): TaggedRow {
    const row = this.reduce({ form, tag });
    if (row.form.length > 0) {
      this.pivots[leaderOf(row.form)] = row;
      this.rank++;
    }
    return row;
  }

  /** A basis of the sums of rows that have only the first `count` unknowns. */
  rowsBelow(count: number): TaggedRow[] {
    return this.pivots.slice(0, count).filter((row) => row !== undefined);
  }

  /** The vector on which every row sums to 0, and whose entries without a pivot are those of `free`. */
  solutionWith(free: XorSum): XorSum {
    const vector = new Int32Array(Math.max(free.length, (this.pivots.length + 31) >> 5));
    vector.set(free);
    for (const { form } of this.rowsBelow(Infinity)) {
      let sum = 0;
      for (let at = 0; at < form.length; at++) sum ^= form[at] & vector[at];
      vector[form.length - 1] ^= parity(sum) << leaderOf(form);
    }
    return trimmed(vector);
  }
}

/** A basis of the sets of vectors that add up to 0, each as a mask over their places. */
export function dependenciesOf(vectors: readonly bigint[]): bigint[] {
  const echelon = new Echelon();
  return vectors
    .map((vector, at) => echelon.add(fromMask(vector), unitForm(at)))
    .flatMap(({ form, tag }) => (form.length === 0 ? [toMask(tag)] : []));
}

export function rankOf(vectors: readonly bigint[]): number {
  const echelon = new Echelon();
  for (const vector of vectors) echelon.add(fromMask(vector));
  return echelon.rank;
}
