// Proves that two systems give the same output for ever. Simulation suggests which bits of their states are equal. If
// that holds after the setups, is kept by a stride, and makes the outputs equal, the keystreams are the same. A claim
// that fails is dropped, and the proof begins again with the rest.
import { range } from '../../../generators/range';
import { popcount } from '../../../generators/words';
import { attempt, Budget } from '../../math/budget';
import { CircuitSolver, type SatModel, type Signal } from '../../math/sat';
import { inputPattern, PATTERN_SETS } from '../../math/sat/signatures';
import type { SignalPair } from '../../math/sat/window';
import { cached } from '../../proofs/common/nodes';
import { BitMatching } from './matching';
import type { ProductSystem, States } from './product';
import type { Sweeper } from './sweeper';
import { advance, type Both, onBoth } from './system';

/** States that agree in all matched bits, from which the outputs differ after some strides. It may be out of reach. */
export interface Divergence {
  readonly states: States;
  readonly strides: number;
}

export type InductionResult =
  | { readonly kind: 'proved'; readonly matching: BitMatching }
  /** The outputs differ in rare states only. */
  | { readonly kind: 'diverges'; readonly divergence: Divergence }
  /** Too few bits are equal to make the outputs so. */
  | { readonly kind: 'unmatched' }
  | { readonly kind: 'too hard' };

/** A simulation ends after so many strides in a row that refine nothing. */
const PATIENCE = { start: 16, guess: 2, counterexample: 24 };
/** A difference in more of the 32 cases than this is no rare one. */
const RARE_CASES = 4;
/** For the solver, on one claim that sweeping has left open. */
const CLAIM_WORK = 2_000_000;
/** So many gates are simulated in the time of one visit to a clause. */
const GATES_PER_UNIT = 2;

export class Induction {
  private readonly matching: BitMatching;
  private readonly solver: CircuitSolver;
  private readonly inputs = new Map<number, Signal>();
  /** Set once the outputs are seen to differ, after which no weaker matching can succeed. */
  private defeat?: InductionResult;
  private hasReleased = false;
  private guesses = 0;

  constructor(
    private readonly product: ProductSystem,
    private readonly sweeper: Sweeper,
    private readonly starts: Both<readonly Signal[]>,
    private readonly work: Budget,
    private readonly effort: number,
  ) {
    this.solver = new CircuitSolver(sweeper.circuit);
    this.matching = new BitMatching(product.simulate(this.startValues(0)).row);
  }

  /** It gives up when a budget is spent. */
  run(): InductionResult {
    for (let set = 0; set < PATTERN_SETS; set++) this.follow(this.startValues(set), PATIENCE.start);
    for (;;) {
      while (!this.defeat && this.refinesOnGuesses());
      if (this.defeat) return this.hasReleased ? { kind: 'too hard' } : this.defeat;
      if (!this.holdsIn(this.starts, this.starts)) continue;
      const { systems, strides } = this.product.alignment;
      const states = this.matchedStates();
      const taken = onBoth((side) => advance(systems[side], this.sweeper.bitsWith, states[side], strides[side]));
      const next = onBoth((side) => taken[side].next);
      if (!this.holdsIn(next, states)) continue;
      const [left, right] = taken.map((stride) => stride.output());
      const { open, model } = this.settle(left.map((signal, bit) => [signal, right[bit]]));
      if (open.length === 0 && !model) return { kind: 'proved', matching: this.matching };
      if (!model) return { kind: 'too hard' };
      this.follow(valuesIn(states, model), 1, true);
    }
  }

  private startValues(set: number): States {
    const lanes = this.sweeper.signatures.sets()[set];
    return onBoth((side) => this.starts[side].map(lanes));
  }

  /** Runs on from states in which the matching holds. Says whether that refined it. */
  private follow(from: States, patience: number, isOneCase = false): boolean {
    let [states, refinedAt] = [from, -1];
    for (let strides = 0; strides <= refinedAt + patience && !this.defeat; strides++) {
      this.work.spend(Math.ceil(this.product.size / GATES_PER_UNIT));
      const { row, next, differing } = this.product.simulate(states);
      if (this.matching.refine(row)) refinedAt = strides;
      states = next;
      if (differing === 0) continue;
      const lane = 31 - Math.clz32(differing);
      const divergence = { states: onBoth((side) => from[side].map((value) => (value >> lane) & 1)), strides };
      const isRare = isOneCase || popcount(BigInt(differing >>> 0)) <= RARE_CASES;
      this.defeat = isRare ? { kind: 'diverges', divergence } : { kind: 'unmatched' };
    }
    return refinedAt >= 0;
  }

  /** States made of the leaders. `ahead` gives the whole row once the left state is known. */
  private statesOfLeaders(
    known: (position: number) => number | undefined,
    negated: (value: number) => number,
    ahead: (states: States) => readonly number[],
  ): States {
    const { positions, alignment } = this.product;
    const valueAt = (position: number, row: readonly number[]): number => {
      const { leader, flip } = this.matching.leaderOf(position);
      const value = known(leader) ?? row[leader] ?? 0;
      return flip ? negated(value) : value;
    };
    const first = onBoth((side) => positions[side].map((position) => valueAt(position, [])));
    if (!alignment.looksAhead) return first;
    const row = ahead(first);
    return [first[0], positions[1].map((position) => valueAt(position, row))];
  }

  /** By position. A fixed word has what its setup gives it, and any other word is free. */
  private leaderValues(starts: States, free: (position: number) => number): Map<number, number> {
    const { positions, fixedEnd } = this.product;
    const values = new Map([[0, 0]]);
    positions.forEach((ofSide, side) =>
      ofSide.forEach((position, bit) => {
        if (this.matching.leaderOf(position).leader !== position) return;
        values.set(position, position < fixedEnd ? starts[side][bit] : free(position));
      }),
    );
    return values;
  }

  /** Most false claims, such as that the top of a counter is 0, fall to simulation, which is far cheaper than a proof. */
  private refinesOnGuesses(): boolean {
    const round = ++this.guesses;
    return range(PATTERN_SETS).some((set) => {
      const values = this.leaderValues(this.startValues(set), (position) => inputPattern(position, set, round));
      const states = this.statesOfLeaders(
        (position) => values.get(position),
        (value) => ~value,
        (first) => this.product.simulate(first).row,
      );
      return this.follow(states, PATIENCE.guess);
    });
  }

  /** Any two states in which the matching holds. */
  private matchedStates(): Both<readonly Signal[]> {
    const { circuit, bitsWith } = this.sweeper;
    const signals = this.leaderValues(this.starts, (position) => cached(this.inputs, position, () => circuit.input()));
    return this.statesOfLeaders(
      (position) => signals.get(position),
      (signal) => circuit.not(signal),
      (first) => this.product.rowOf(bitsWith, first),
    );
  }

  /** Whether the matching is proved of `states`, which follow from `origin`. If not, it is refined. */
  private holdsIn(states: Both<readonly Signal[]>, origin: Both<readonly Signal[]>): boolean {
    const row = this.product.rowOf(this.sweeper.bitsWith, states);
    const claimed = this.product.positions.flat();
    const { open, model } = this.settle(
      claimed.map((position) => {
        const { leader, flip } = this.matching.leaderOf(position);
        return [row[position], row[leader] ^ flip];
      }),
    );
    if (model) this.follow(valuesIn(origin, model), PATIENCE.counterexample, true);
    else if (open.length > 0) {
      this.matching.release(open.map((index) => claimed[index]));
      this.hasReleased = true;
    }
    return !model && open.length === 0;
  }

  /** A case in which one of the pairs differs, or else the indices of those that are not proved equal. */
  private settle(pairs: readonly SignalPair[]): { open: number[]; model?: SatModel } {
    const { sweeper } = this;
    const open: number[] = [];
    for (const [index, pair] of pairs.entries()) {
      const [left, right] = pair.map((signal) => sweeper.equalities.representative(signal));
      if (left === right) continue;
      const goal = sweeper.circuit.xor(left, right);
      // One claim that is too hard is enough to show that its neighbours are.
      const budget = new Budget(open.length === 0 ? CLAIM_WORK * this.effort : CLAIM_WORK / 100, this.work);
      const model = attempt(() => this.solver.satisfy([goal], budget));
      if (model === 'none') sweeper.equalities.merge(pair);
      else if (model) return { open, model };
      else open.push(index);
    }
    return { open };
  }
}

function valuesIn(states: Both<readonly Signal[]>, model: SatModel): States {
  return onBoth((side) => states[side].map((signal) => -model(signal)));
}
