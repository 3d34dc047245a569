// Pulls a condition on the parameters and the start back through the setup, to the key, the IV and the free values.
import type { Bindings } from '../../../../generators/graph/evaluate';
import { reachable } from '../../../../generators/graph/node';
import { Random } from '../../../core/random';
import { type Bdd, FALSE } from '../../../math/bdd';
import { attempt, Budget } from '../../../math/budget';
import type { Signal } from '../../../math/sat';
import { cached } from '../../common/nodes';
import type { Atoms } from '../atoms';
import { SetupSignals } from './circuit';
import { type OpenSetup, shallowSetup } from './inputs';
import { affineForms, solveForOnes } from './linear';
import { type Share, shareOf } from './share';

/** In visits to clauses: for a first try, whose solutions have few ones, and for the last resort. */
const SOLVER_WORK = { first: 200_000, last: 20_000_000 };
/** Each round tries 32 random inputs. */
const RANDOM_ROUNDS = 8;
const SHALLOW_OPERATIONS = 24;
const LARGE_SETUP = 500;

export class Pullback {
  private readonly whole: SetupSignals;
  /** For a setup that is so large that its last few operations are tried alone first. */
  private readonly shallow?: SetupSignals;
  private readonly found = new Map<Bdd, Promise<Bindings | 'none' | undefined>>();
  private readonly shares = new Map<Bdd, Promise<Share | undefined>>();

  constructor(
    private readonly atoms: Atoms,
    readonly setup: OpenSetup,
  ) {
    this.whole = new SetupSignals(atoms, setup);
    if (reachable([...setup.values.values()]).length > LARGE_SETUP)
      this.shallow = new SetupSignals(atoms, shallowSetup(setup, SHALLOW_OPERATIONS));
  }

  /** Inputs for which f is true, 'none' if it is proved that there are none, or undefined. */
  find(f: Bdd): Promise<Bindings | 'none' | undefined> {
    return cached(this.found, f, async () => {
      const { whole, shallow } = this;
      if (f === FALSE || attempt(() => whole.withinBounds(f)) === FALSE) return 'none';
      if (shallow && this.solved(shallow, f, SOLVER_WORK.first) === 'none') return 'none';
      const quick = this.solved(whole, f, SOLVER_WORK.first) ?? this.drawn(f) ?? attempt(() => this.byElimination(f));
      if (quick) return quick;
      return (await this.share(f))?.numerator === 0n ? 'none' : this.solved(whole, f, SOLVER_WORK.last);
    });
  }

  async isImpossible(f: Bdd): Promise<boolean> {
    return (await this.find(f)) === 'none';
  }

  /** Of the inputs for which f is true. */
  share(f: Bdd): Promise<Share | undefined> {
    return cached(this.shares, f, () => shareOf(this.whole, f));
  }

  /** Random inputs for which f is true, if such are common. */
  drawn(f: Bdd): Bindings | undefined {
    const { whole } = this;
    const random = new Random('every key');
    const goal = attempt(() => whole.limits.reduce((all, limit) => whole.circuit.and(all, limit), whole.goalOf(f)));
    for (let round = 0; goal && round < RANDOM_ROUNDS; round++) {
      const valueOf = whole.circuit.simulate(() => Number(random.bits(32)));
      if (valueOf(goal)) return whole.inputsWhere((input) => (valueOf(input) >> (31 - Math.clz32(valueOf(goal)))) & 1);
    }
    return undefined;
  }

  private solved(setup: SetupSignals, f: Bdd, work: number): Bindings | 'none' | undefined {
    return attempt(() => setup.satisfy([setup.goalOf(f)], new Budget(work)));
  }

  /** Follows one path of the diagram, if the atoms on it are linear in the inputs. */
  private byElimination(f: Bdd): Bindings | undefined {
    const [{ whole }, { space }] = [this, this.atoms];
    const wanted: Signal[] = [];
    for (let at = f; space.constantOf(at) === undefined;) {
      const signal = whole.signalOf(space.top(at));
      const isLow = space.high(at) === FALSE || (space.low(at) !== FALSE && signal !== 1);
      wanted.push(signal ^ Number(isLow));
      at = isLow ? space.low(at) : space.high(at);
    }
    const forms = whole.limits.length === 0 ? affineForms(whole.circuit, wanted) : undefined;
    const ones = forms && solveForOnes(forms);
    return ones && whole.inputsWhere((input) => Number(ones.has(input)));
  }
}
