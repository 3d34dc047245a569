// What is known to be equal among the words of a circuit. The bits of each new word are held against the earlier ones
// that agree with them on test patterns, and are merged with them if that can be proved.
import type { BitWord } from '../../../generators/graph/bits';
import { fromTo } from '../../../generators/range';
import type { Signal } from '../../math/sat';
import type { Signatures } from '../../math/sat/signatures';
import type { SignalPair } from '../../math/sat/window';
import { cached } from '../../proofs/common/nodes';
import type { LocalProver } from './local-prover';

/** The word in which a signal was first seen. That of a sum goes on downwards with the low half of a summand. */
interface SignalPlace {
  readonly word: BitWord<Signal>;
  readonly index: number;
  readonly isArithmetic: boolean;
}

/** For a search, and never for a proof: bits that look alike are merged without one, and this is told of them. */
export type Assumer = (pairs: readonly SignalPair[]) => void;

/** A new signal is held against at most so many that look like it. */
const CANDIDATES = 3;

export class Equalities {
  /** For each gate that is merged: the signal that stands for it. */
  private readonly merged = new Map<number, Signal>();
  private readonly places = new Map<number, SignalPlace>();
  private readonly lookalikes = new Map<number, Signal[]>([[0, [0]]]);
  /** The words that keep some of their merged bits, by the representatives of all their bits. */
  private readonly forms = new Map<string, BitWord<Signal>>();

  constructor(
    private readonly signatures: Signatures,
    private readonly prover: LocalProver,
    private readonly assume?: Assumer,
  ) {}

  /** The signal that stands for all that were proved equal to this one. */
  representative(signal: Signal): Signal {
    const next = this.merged.get(signal >> 1);
    return next === undefined ? signal : this.representative(next ^ (signal & 1));
  }

  /** The caller has proved the two equal. The right one stands for both, unless the left one is a constant. */
  merge([left, right]: SignalPair): void {
    const [a, b] = [this.representative(left), this.representative(right)];
    const [dropped, kept] = a <= 1 ? [b, a] : [a, b];
    if (a !== b) this.merged.set(dropped >> 1, kept ^ (dropped & 1));
  }

  /** The lower bits of the sum or the product that this signal is a bit of. */
  bitsBelow(signal: Signal): BitWord<Signal> {
    const place = this.places.get(signal >> 1);
    return place?.isArithmetic ? place.word.slice(0, place.index) : [];
  }

  /**
   * The signals to go on with, which are the same for words that are proved equal. A sum that is merged only in its low
   * bits keeps them, because algebra cannot undo the carries into the others without them.
   */
  standardForm(bits: BitWord<Signal>): BitWord<Signal> {
    const standard = bits.map((signal) => this.representative(signal));
    const known = this.forms.size > 0 && this.forms.get(standard.join());
    if (known || standard.every((signal, at) => signal === bits[at])) return known || bits;
    const unmerged = new Set<BitWord<Signal>>();
    const form = [...standard];
    for (let at = bits.length - 1; at >= 0; at--) {
      const place = this.places.get(bits[at] >> 1);
      if (place?.isArithmetic && standard[at] === bits[at]) unmerged.add(place.word);
      if (place && unmerged.has(place.word)) form[at] = bits[at];
    }
    if (form.some((signal, at) => signal !== standard[at])) this.forms.set(standard.join(), form);
    return form;
  }

  /** Merges the bits that are new with earlier ones, where it can. A sum or a product also has `below`. */
  enter(bits: BitWord<Signal>, below?: BitWord<Signal>): void {
    const word = below ? [...below, ...bits] : bits;
    const fresh: number[] = [];
    for (let index = word.length - bits.length; index < word.length; index++) {
      if (word[index] <= 1 || this.places.has(word[index] >> 1)) continue;
      this.places.set(word[index] >> 1, { word, index, isArithmetic: below !== undefined });
      fresh.push(index);
    }
    if (fresh.length > 0) this.match(word, fresh, below !== undefined);
  }

  /** `fresh` has the indices of the bits that are new. */
  private match(word: BitWord<Signal>, fresh: readonly number[], isArithmetic: boolean): void {
    // The top of a sum looks like that of any sum that is nearly the same, so it counts only above bits that match too.
    const matched = fresh.filter((index) => this.candidate(word[index], 0) !== undefined);
    const firstNew = (isArithmetic ? fresh.find((index, at) => index !== matched[at]) : undefined) ?? Infinity;
    const matches = (choice: number): SignalPair[] =>
      matched.flatMap((index): SignalPair[] => {
        const other = this.merged.has(word[index] >> 1) ? undefined : this.candidate(word[index], choice);
        return other !== undefined && (index < firstNew || other <= 1) ? [[word[index], other]] : [];
      });
    for (let choice = 0; choice < CANDIDATES && matched.length > 0; choice++) {
      const varying = matches(choice).filter(([, other]) => other > 1);
      const pairs = [varying.at(-1), varying.at(varying.length >> 1)]
        .map((pair) => pair && this.wordPairs(pair))
        .find(Boolean);
      if (pairs && this.prover.provesWords(pairs)) for (const pair of pairs) this.merge(pair);
      for (const pair of this.prover.provedAmong(matches(choice))) this.merge(pair);
    }
    const doubts = matches(0);
    if (this.assume && doubts.length > 0) {
      this.assume(doubts);
      for (const pair of doubts) this.merge(pair);
    }
    for (const index of fresh.filter((one) => !this.merged.has(word[one] >> 1))) {
      const upright = this.signatures.upright(word[index]);
      cached(this.lookalikes, this.signatures.hash(upright), (): Signal[] => []).push(upright);
    }
  }

  /** The first that looked like it, and then the latest. */
  private candidate(signal: Signal, choice: number): Signal | undefined {
    const upright = this.signatures.upright(signal);
    const list = this.lookalikes.get(this.signatures.hash(upright)) ?? [];
    const other = choice < list.length ? (list.at(-choice) as Signal) ^ upright ^ signal : undefined;
    return other !== undefined && this.signatures.lookAlike(signal, other) ? other : undefined;
  }

  /** The words of two signals side by side, from where one begins up to where they cease to look alike. */
  private wordPairs(match: SignalPair): SignalPair[] | undefined {
    const [left, right] = match.map((one) => this.places.get(one >> 1) as SignalPlace);
    const below = Math.min(left.index, right.index);
    const above = Math.min(left.word.length - left.index, right.word.length - right.index);
    const pairs = fromTo(-below, above - 1).map((at): SignalPair => [
      left.word[left.index + at],
      right.word[right.index + at],
    ]);
    const end = pairs.findIndex((pair) => !this.signatures.lookAlike(...pair));
    const alike = end < 0 ? pairs : pairs.slice(0, end);
    return alike.length > Math.max(1, below) && (left.isArithmetic || right.isArithmetic) ? alike : undefined;
  }
}
