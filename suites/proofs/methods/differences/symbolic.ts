// The method of differences with the parameters left open. The answer at each level is then a Boolean function of the
// parameters' bits. Where a carry cannot be followed, the answer is left in doubt for just the values that it touches.
import { type Bdd, FALSE, type Join } from '../../../math/bdd';
import type { Budget } from '../../../math/budget';
import { choiceOf, type Estimate, exactly, NEVER, UNDECIDED, withDoubt } from '../../../math/estimate';
import type { ClockFunction } from '../../common/clock-function';
import { cached } from '../../common/nodes';
import { Descent } from './descent';
import { Transducer } from './transducer';

export class SymbolicLevels {
  readonly transducer: Transducer;
  private readonly descent: Descent;
  private readonly totals: Record<Join, Map<Bdd, Estimate>[]> = { xor: [], or: [] };

  /** The levels below `depth` are computed outright, and are never in doubt. */
  constructor(clock: ClockFunction, depth: number, budget: Budget) {
    this.transducer = new Transducer(clock, depth, budget);
    this.descent = new Descent(this.transducer);
  }

  /** Where the level is not a permutation for some lower bits. */
  collides(level: number): Estimate {
    return this.total(level, this.transducer.conditions(level).collides, 'or');
  }

  /** The level parity, one for each word. It means nothing where this level or a lower one collides. */
  parities(level: number): Estimate[] {
    const { mustBeOdd } = this.transducer.conditions(level);
    return mustBeOdd?.map((f) => this.total(level, f, 'xor')) ?? this.transducer.clock.words.map(() => UNDECIDED);
  }

  private total(cut: number, f: Bdd, join: Join): Estimate {
    if (f === FALSE) return NEVER;
    return cached((this.totals[join][cut] ??= new Map()), f, () => this.descend(cut, f, join));
  }

  private descend(cut: number, f: Bdd, join: Join): Estimate {
    const { space, variables, depth } = this.transducer;
    space.spend(5);
    if (variables.isParameterHere(space.top(f))) {
      const pinned = space.variable(variables.pinned(space.top(f), cut));
      return choiceOf(space, pinned, this.total(cut, space.high(f), join), this.total(cut, space.low(f), join));
    }
    if (cut <= depth) return exactly(this.descent.atBottom(cut, f, join));
    const lost = this.descent.lost(f);
    if (lost.length === 0) return this.total(cut - 1, this.descent.step(cut - 1, f, join), join);
    const [least, most] = [space.forAll(f, lost), space.eliminate(f, lost, 'or')];
    const known = this.total(cut, least, join);
    if (join === 'or') return { surely: known.surely, possibly: this.total(cut, most, join).possibly };
    return withDoubt(space, known, this.total(cut, space.xor(least, most), 'or').possibly);
  }
}
