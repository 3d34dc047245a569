// Takes in sums of unknowns as they become known, and reports each watched sum as soon as they determine it.
import type { Budget } from '../budget';
import { Echelon, type TaggedRow } from './echelon';
import { EMPTY, leaderOf, unitForm, type XorSum } from './vectors';

/** A list that copies of a span can share. */
interface Waiting<Key> extends TaggedRow {
  readonly key: Key;
  readonly next?: Waiting<Key>;
}

/** In additions of 32-bit words: making a vector, following up a determined form, and copying for each unknown. */
const WORK = { vector: 150, determined: 600, copy: 40 };

export class Span<Key> {
  /** If it is set, this span and its copies charge their work to it. */
  budget?: Budget;
  private echelon: Echelon;
  /** A watched form waits at its highest unknown, until a fact begins with that. */
  private waiting: (Waiting<Key> | undefined)[];

  /** With `traces` it says which facts, numbered as they were learned, add up to each determined form. */
  constructor(
    unknowns: number,
    private readonly traces: boolean,
  ) {
    this.echelon = new Echelon(unknowns);
    this.waiting = new Array<undefined>(unknowns).fill(undefined);
  }

  get rank(): number {
    return this.echelon.rank;
  }

  copy(): Span<Key> {
    const copy = new Span<Key>(0, this.traces);
    this.budget?.spend(WORK.copy * this.waiting.length);
    [copy.echelon, copy.waiting, copy.budget] = [this.echelon.copy(), [...this.waiting], this.budget];
    return copy;
  }

  /** The form must not be determined yet. */
  watch(form: XorSum, key: Key, tag = EMPTY): void {
    const leader = leaderOf(form);
    this.waiting[leader] = { form, tag, key, next: this.waiting[leader] };
  }

  /** Takes a form as known, and says whether that was new. */
  learn(known: XorSum, determined: (key: Key, facts: XorSum) => void): boolean {
    let work = WORK.vector - this.echelon.work;
    const row = this.echelon.add(known, this.traces ? unitForm(this.rank) : EMPTY);
    const isNew = row.form.length > 0;
    for (let waiting = isNew ? this.waiting[leaderOf(row.form)] : undefined; waiting; waiting = waiting.next) {
      const { form, tag } = this.echelon.reduce(waiting);
      if (form.length === 0) determined(waiting.key, tag);
      else this.watch(form, waiting.key, tag);
      work += 2 * waiting.form.length + (form.length === 0 ? WORK.determined : WORK.vector);
    }
    this.budget?.spend(work + this.echelon.work);
    return isNew;
  }

  /** The facts that speak only of the first `count` unknowns, each tagged with the learned facts that add up to it. */
  factsBelow(count: number): TaggedRow[] {
    return this.echelon.rowsBelow(count);
  }
}
