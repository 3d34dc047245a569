// Gaussian elimination over GF(2) that reports each watched sum of unknowns as soon as it is determined.

/** A set of indices that stands for their XOR, as bits without leading zero words. Never changed once it is made. */
export type XorSum = Int32Array;

export const EMPTY: XorSum = new Int32Array(0);
const { clz32 } = Math;

export function unitForm(index: number): XorSum {
  const form = new Int32Array((index >> 5) + 1);
  form[index >> 5] = 1 << index;
  return form;
}

export function sumOf(left: XorSum, right: XorSum): XorSum {
  if (left.length < right.length) return sumOf(right, left);
  if (right.length === 0) return left;
  let end = left.length;
  if (end === right.length) while (end > 0 && left[end - 1] === right[end - 1]) end--;
  const sum = left.slice(0, end);
  for (let at = Math.min(end, right.length); at--;) sum[at] ^= right[at];
  return sum;
}

export function indicesOf(form: XorSum): number[] {
  const indices: number[] = [];
  for (let at = 0; at < form.length; at++) {
    for (let rest = form[at]; rest !== 0; rest &= rest - 1) indices.push(32 * at + 31 - clz32(rest & -rest));
  }
  return indices;
}

/** What is left of a form after the `facts` were added to it. */
interface Remainder {
  readonly form: XorSum;
  readonly facts: XorSum;
}

/** A list that copies of a span can share. */
interface Waiting<Key> extends Remainder {
  readonly key: Key;
  readonly next?: Waiting<Key>;
}

const leaderOf = (form: XorSum): number => 32 * form.length - 1 - clz32(form[form.length - 1]);

export class Span<Key> {
  rank = 0;
  private pivots: (Remainder | undefined)[];
  /** A watched form waits at its highest unknown, until a fact begins with that. */
  private waiting: (Waiting<Key> | undefined)[];

  /** With `traces` it says which facts, numbered as they were learned, add up to each determined form. */
  constructor(
    unknowns: number,
    private readonly traces: boolean,
  ) {
    this.pivots = new Array<undefined>(unknowns).fill(undefined);
    this.waiting = new Array<undefined>(unknowns).fill(undefined);
  }

  copy(): Span<Key> {
    const copy = new Span<Key>(0, this.traces);
    [copy.rank, copy.pivots, copy.waiting] = [this.rank, [...this.pivots], [...this.waiting]];
    return copy;
  }

  /** The form must not be determined yet. */
  watch(form: XorSum, key: Key, facts = EMPTY): void {
    const leader = leaderOf(form);
    this.waiting[leader] = { form, facts, key, next: this.waiting[leader] };
  }

  /** Takes a form as known, and says whether that was new. */
  learn(known: XorSum, determined: (key: Key, facts: XorSum) => void): boolean {
    const row = this.reduce({ form: known, facts: this.traces ? unitForm(this.rank) : EMPTY });
    if (row.form.length === 0) return false;
    const leader = leaderOf(row.form);
    this.rank++;
    this.pivots[leader] = row;
    for (let waiting = this.waiting[leader]; waiting; waiting = waiting.next) {
      const { form, facts } = this.reduce(waiting);
      if (form.length === 0) determined(waiting.key, facts);
      else this.watch(form, waiting.key, facts);
    }
    return true;
  }

  /** The facts that speak only of the first `count` unknowns, each as a form and as a sum of learned facts. */
  factsBelow(count: number): Remainder[] {
    return this.pivots.slice(0, count).filter((row) => row !== undefined);
  }

  private reduce({ form: given, facts }: Remainder): Remainder {
    const form = given.slice();
    let [end, used] = [form.length, facts];
    while (end > 0) {
      const pivot = this.pivots[32 * end - 1 - clz32(form[end - 1])];
      if (!pivot) return { form: end === form.length ? form : form.slice(0, end), facts: used };
      for (let at = 0, row = pivot.form; at < end; at++) form[at] ^= row[at];
      while (end > 0 && form[end - 1] === 0) end--;
      used = sumOf(used, pivot.facts);
    }
    return { form: EMPTY, facts: used };
  }
}
