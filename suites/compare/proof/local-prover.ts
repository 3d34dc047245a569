// Proves signals equal within a window of their circuit: whole words by algebra, and single bits by the SAT solver.
import { attempt, Budget } from '../../math/budget';
import { type Circuit, CircuitSolver, type SatModel, type Signal } from '../../math/sat';
import { cancels, type CarrylessSum } from '../../math/sat/rewriting';
import { type CircuitWindow, cutOut, type SignalPair, windowOf } from '../../math/sat/window';

/** The most gates of a window, at effort 1. A product of 64 by 64 bits has about 16,000. */
const WINDOW = { words: 50_000, bits: 3000, constants: 100 };
/** The work of one proof at effort 1: the least, and a share for each gate of its window. */
const ALGEBRA_WORK = { least: 50_000, perGate: 1000 };
const MIN_TERMS = 500;
const SOLVER_WORK = { least: 100_000, perGate: 100 };

export class LocalProver {
  readonly sums = new Map<number, CarrylessSum>();

  constructor(
    private readonly circuit: Circuit,
    private readonly work: Budget,
    private readonly effort: number,
  ) {}

  /** The pairs are the bits of two words, from the lowest. */
  provesWords(pairs: readonly SignalPair[]): boolean {
    const window = this.windowOf(pairs, WINDOW.words);
    return window !== undefined && this.cancel(pairs, window);
  }

  /** Those pairs that it can prove equal. */
  provedAmong(pairs: readonly SignalPair[]): SignalPair[] {
    const near = WINDOW.constants + 10 * pairs.length;
    const limit = this.effort * (pairs.every(([, other]) => other <= 1) ? near : WINDOW.bits);
    const wide = this.windowOf(pairs, limit);
    // Where the two sides do not meet, they can be equal only for a reason that is very near.
    const isApart = wide?.own.length === limit;
    const window = isApart ? { own: wide.own.slice(0, this.effort * near), shared: [] } : wide;
    if (!window) return [];
    const { own, shared } = window;
    const proved = new Set<SignalPair>();
    const open = (): SignalPair[] => pairs.filter((pair) => !proved.has(pair));
    for (const gates of shared.length > 0 ? [own, [...own, ...shared]] : [own]) {
      if (open().length > 0) this.within(SOLVER_WORK, window, (budget) => this.solve(open(), gates, proved, budget));
    }
    // Long chains of XORs in two orders are hard for the solver and easy for algebra.
    for (const pair of isApart ? [] : open()) {
      if (!this.cancel([pair], window)) break;
      proved.add(pair);
    }
    return [...proved];
  }

  private windowOf(pairs: readonly SignalPair[], limit: number): CircuitWindow | undefined {
    if (pairs.length === 0 || !this.work.allows(limit)) return undefined;
    return attempt(() => windowOf(this.circuit, pairs, limit, this.work));
  }

  private cancel(pairs: readonly SignalPair[], window: CircuitWindow): boolean {
    const order = [...window.own, ...window.shared];
    // A product has a term for about every third gate.
    const mostTerms = this.effort * (MIN_TERMS + window.own.length / 2);
    return (
      this.within(ALGEBRA_WORK, window, (budget) =>
        cancels(this.circuit, pairs, order, { budget, mostTerms }, this.sums),
      ) ?? false
    );
  }

  /** Each pair that is proved helps with the next, as a carry does in a sum. */
  private solve(pairs: readonly SignalPair[], gates: readonly number[], proved: Set<SignalPair>, budget: Budget): void {
    const { piece, copyOf } = cutOut(this.circuit, gates, budget);
    const solver = new CircuitSolver(piece);
    const equalities: Signal[] = [];
    const models: SatModel[] = [];
    for (const [at, differ] of pairs.map(([left, right]) => piece.xor(copyOf(left), copyOf(right))).entries()) {
      if (models.some((model) => model(differ))) continue;
      const model = solver.satisfy([...equalities, differ], budget);
      if (model !== 'none') models.push(model);
      else {
        proved.add(pairs[at]);
        equalities.push(piece.not(differ));
      }
    }
  }

  private within<T>(work: typeof SOLVER_WORK, { own }: CircuitWindow, prove: (budget: Budget) => T): T | undefined {
    return attempt(() => prove(new Budget(this.effort * (work.least + work.perGate * own.length), this.work)));
  }
}
