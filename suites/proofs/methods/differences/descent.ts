// Sums a function of the carries into a level over all lower inputs, one bit at a time from the top.
// The unknown carries of products usually cancel in the sum, so the function stays small however far it descends.
import type { Bindings } from '../../../../generators/graph/evaluate';
import { type Bdd, FALSE, type Join, TRUE } from '../../../math/bdd';
import { allColumns, withColumn } from '../../common/columns';
import { confirm } from '../../common/method';
import { cached } from '../../common/nodes';
import { type TransducerStage, TooShallow, type Transducer } from './transducer';

/** A search may look at about this many inputs for each level and column before it gives up. */
const TRIES_PER_LEVEL = 4;
const SPARE_LEVELS = 16;

/** With `xor` it counts inputs modulo 2, exactly. With `or` it asks whether there is one, and may say yes wrongly. */
export class Descent {
  private readonly steps = {
    xor: new Map<TransducerStage, Map<Bdd, Bdd>>(),
    or: new Map<TransducerStage, Map<Bdd, Bdd>>(),
  };
  private readonly totals: Record<Join, Map<Bdd, Bdd>[]> = { xor: [], or: [] };
  private readonly losses = new Map<Bdd, number[]>();

  constructor(private readonly transducer: Transducer) {}

  /** f joined over all inputs below `cut`: a function of the parameters alone. */
  total(cut: number, f: Bdd, join: Join): Bdd {
    if (f === FALSE) return FALSE;
    const totals = (this.totals[join][cut] ??= new Map<Bdd, Bdd>());
    if (!totals.has(f)) totals.set(f, this.descend(cut, f, join));
    return totals.get(f) as Bdd;
  }

  /** From a function of the carries out of `level` to one of the carries into it. */
  step(level: number, f: Bdd, join: Join): Bdd {
    const { space, variables } = this.transducer;
    const stage = this.transducer.stage(level);
    const steps = cached(this.steps[join], stage, () => new Map<Bdd, Bdd>());
    return cached(steps, f, () => {
      if (join === 'xor' && this.lost(f).length > 0) throw new TooShallow();
      const below = space.compose(space.eliminate(f, this.lost(f), 'or'), stage.above);
      return space.eliminate(below, variables.column(level), join);
    });
  }

  /** The inputs below `level` at which f is true. The descent tells which branches to leave out. */
  *points(level: number, f: Bdd, control: Bindings): Generator<Bindings> {
    const { space, variables, clock, depth } = this.transducer;
    const zero = withColumn(control, clock.words, 0, 0);
    const guides = this.chain(level, f, zero, 'or');
    const bottom = Math.min(level, depth);
    guides[bottom] = this.ofLowBits(guides[bottom]);
    for (let cut = bottom - 1; cut >= 0; cut--)
      guides[cut] = space.eliminate(guides[cut + 1], variables.column(cut), 'or');
    const columns = allColumns(clock.words.length).reverse();
    const pending = [{ cut: 0, point: zero }];
    let tries = (level + SPARE_LEVELS) * TRIES_PER_LEVEL * columns.length;
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { cut, point } = next;
      if (tries-- === 0) throw new TooShallow();
      if (!space.evaluate(guides[cut], this.transducer.valuesAt(point, cut))) continue;
      if (cut === level) yield point;
      else
        for (const column of columns)
          pending.push({ cut: cut + 1, point: withColumn(point, clock.words, cut, column) });
    }
  }

  /** Checks the steps of a sum along the bits of one point, with real carries from the reference evaluator. */
  recheck(level: number, f: Bdd, point: Bindings): void {
    const { space, clock } = this.transducer;
    const chain = this.chain(level, f, point, 'xor');
    const valueAt = (cut: number, at: Bindings): boolean =>
      space.evaluate(chain[cut], this.transducer.valuesAt(at, cut));
    for (let cut = level - 1; chain[cut] !== undefined && chain[cut + 1] !== FALSE; cut--) {
      const above = allColumns(clock.words.length).map((column) => withColumn(point, clock.words, cut, column));
      const odd = above.filter((other) => valueAt(cut + 1, other)).length % 2 === 1;
      confirm(odd === valueAt(cut, point), `the differences at bit ${cut}`);
    }
  }

  private descend(cut: number, f: Bdd, join: Join): Bdd {
    const { space, variables, depth } = this.transducer;
    space.budget.spend(5);
    if (variables.isParameterHere(space.top(f))) {
      const pinned = space.variable(variables.pinned(space.top(f), cut));
      return space.ite(pinned, this.total(cut, space.high(f), join), this.total(cut, space.low(f), join));
    }
    if (cut <= depth) return this.atBottom(cut, f, join);
    const lost = join === 'xor' ? this.lost(f) : [];
    if (lost.length === 0) return this.total(cut - 1, this.step(cut - 1, f, join), join);
    // Carries that cannot be followed often matter only on a few inputs, such as those that are all ones.
    const rest = space.compose(f, (variable) => (lost.includes(variable) ? FALSE : undefined));
    return space.xor(this.counted(cut, space.xor(f, rest)), this.total(cut, rest, join));
  }

  private counted(cut: number, f: Bdd): Bdd {
    const { variables, clock } = this.transducer;
    if (variables.parameters.length > 0 || cut > clock.levels) throw new TooShallow();
    return [...this.points(cut, f, {})].length % 2 === 1 ? TRUE : FALSE;
  }

  /** The variables of f that are too high in a carry to be followed to the cut below. */
  lost(f: Bdd): number[] {
    const { transducer } = this;
    return cached(this.losses, f, () =>
      transducer.space.support(f).filter((variable) => transducer.isBeyondDepth(variable)),
    );
  }

  /** f joined over the inputs below a cut that is at most the depth, where every carry is known. */
  atBottom(cut: number, f: Bdd, join: Join): Bdd {
    const { space, variables } = this.transducer;
    const inputs = Array.from({ length: cut }, (_, level) => variables.column(level)).flat();
    return space.eliminate(this.ofLowBits(f), inputs, join);
  }

  private ofLowBits(f: Bdd): Bdd {
    return this.transducer.space.compose(f, (variable) => this.transducer.lowCarry(variable));
  }

  /** The function at each cut on the way down, under one control word, as far as it can be followed. */
  private chain(level: number, f: Bdd, point: Bindings, join: Join): Bdd[] {
    const { space, variables, depth } = this.transducer;
    const chain: Bdd[] = [];
    for (let cut = level, rest = f; ; cut--) {
      while (variables.isParameterHere(space.top(rest))) {
        rest = this.transducer.valuesAt(point, cut)(space.top(rest)) ? space.high(rest) : space.low(rest);
      }
      chain[cut] = rest;
      if (cut <= depth || (join === 'xor' && this.lost(rest).length > 0)) return chain;
      rest = this.step(cut - 1, rest, join);
    }
  }
}
