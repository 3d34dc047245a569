// Takes in sums of unknowns as they become known, and reports each watched sum as soon as they determine it.
import { Echelon, type TaggedRow } from './echelon';
import { EMPTY, leaderOf, unitForm, type XorSum } from './vectors';

/** A list that copies of a span can share. */
interface Waiting<Key> extends TaggedRow {
  readonly key: Key;
  readonly next?: Waiting<Key>;
}

export class Span<Key> {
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
    [copy.echelon, copy.waiting] = [this.echelon.copy(), [...this.waiting]];
    return copy;
  }

  /** The form must not be determined yet. */
  watch(form: XorSum, key: Key, tag = EMPTY): void {
    const leader = leaderOf(form);
    this.waiting[leader] = { form, tag, key, next: this.waiting[leader] };
  }

  /** Takes a form as known, and says whether that was new. */
  learn(known: XorSum, determined: (key: Key, facts: XorSum) => void): boolean {
    const row = this.echelon.add(known, this.traces ? unitForm(this.rank) : EMPTY);
    if (row.form.length === 0) return false;
    for (let waiting = this.waiting[leaderOf(row.form)]; waiting; waiting = waiting.next) {
      const { form, tag } = this.echelon.reduce(waiting);
      if (form.length === 0) determined(waiting.key, tag);
      else this.watch(form, waiting.key, tag);
    }
    return true;
  }

  /** The facts that speak only of the first `count` unknowns, each tagged with the learned facts that add up to it. */
  factsBelow(count: number): TaggedRow[] {
    return this.echelon.rowsBelow(count);
  }
}
