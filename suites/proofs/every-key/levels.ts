// For which parameters a round of T-functions is bijective, and for which it is a single cycle. Each level gives a
// Boolean function of the parameters' bits, and the condition is that all of them hold.
import type { Node } from '../../../generators/graph/node';
import { type Bdd, FALSE } from '../../math/bdd';
import { attempt, Budget } from '../../math/budget';
import { allOf, ALWAYS, doubtOf, type Estimate, mapBounds, negationOf, parityOf, UNDECIDED } from '../../math/estimate';
import type { LevelQuestion } from '../common/method';
import { cached } from '../common/nodes';
import { DEPTHS } from '../methods/differences';
import { SymbolicLevels } from '../methods/differences/symbolic';
import type { Atoms } from './atoms';
import type { CriterionClause } from './clause';
import type { ControlRound } from './controls';
import type { OpenTFunction, ReducedMap } from './prepare';

/** For each depth, in steps on decision diagrams. */
const WORK = 800_000;

const CRITERIA = {
  bijective:
    'A T-function is bijective exactly when each bit k of its image changes with bit k of its input (Theorem 6.21).',
  parity:
    'A round of bijective T-functions is a single cycle exactly when every P(k), the sum of bit k of g_j(z) over z < 2^k and all steps j, is odd (Theorem 6.21, Theorem 7.3).',
};

/** A clock function, with the steps of a round at which it runs. */
export interface OpenStep {
  readonly map: OpenTFunction;
  readonly round: ControlRound;
}

/** One clock function at any depth, with its answers turned into functions of the atoms. */
class StepLevels {
  private readonly depths = new Map<number, SymbolicLevels>();
  private readonly leaves = new Map<Node, Node>();

  constructor(
    private readonly atoms: Atoms,
    private readonly step: OpenStep,
    readonly reduced: ReducedMap,
    private readonly budgets: ReadonlyMap<number, Budget>,
  ) {}

  bijective(level: number, depth: number): Estimate {
    const { method, at } = this.methodFor(level, depth);
    return this.step.round.holdsThroughout(negationOf(this.atoms.space, this.ofAtoms(method, method.collides(at))));
  }

  parities(level: number, depth: number): Estimate[] {
    const { method, at } = this.methodFor(level, depth);
    return method.parities(at).map((f) => this.step.round.isOftenOdd(this.ofAtoms(method, f)));
  }

  private methodFor(level: number, depth: number): { method: SymbolicLevels; at: number } {
    const { clock, known } = this.reduced;
    const last = Math.min(known?.lastLevel ?? Infinity, clock.bits - 1);
    // A class needs its low levels only. Should those be too dear, the other depths still have their turn.
    const own = known && depth === DEPTHS[0] ? last + 1 : depth;
    const method = cached(this.depths, depth, () => new SymbolicLevels(clock, own, this.budgets.get(depth) as Budget));
    return { method, at: Math.min(level, last) };
  }

  private ofAtoms({ transducer }: SymbolicLevels, estimate: Estimate): Estimate {
    const { atoms } = this;
    const meaning = (variable: number): Bdd => {
      const { node, position = 0 } = transducer.variables.leafOf(variable);
      // A bit of the state is left only where a base or a divisor would be even, which no parameters make it.
      if (typeof node === 'string') return FALSE;
      return atoms.bitOf(
        cached(this.leaves, node, () => this.meaningOf(node)),
        position,
      );
    };
    return mapBounds(estimate, (f) => atoms.imported(transducer.space, f, meaning));
  }

  private meaningOf(leaf: Node): Node {
    const { graph, own } = this.atoms;
    const { meanings } = this.step.map;
    if (leaf.op === 'var') return meanings.get(leaf.name) as Node;
    const given = (node: Node): Node | undefined =>
      node.op === 'var' ? graph.resize(own(meanings.get(node.name) as Node), node.bits) : undefined;
    return graph.rewrite([leaf], given)[0];
  }
}

function linesOf(question: LevelQuestion, steps: readonly StepLevels[], depth: number): string[] {
  const maps = steps.map(({ reduced }) => reduced);
  const { bits } = maps[0].clock;
  const asked = question === 'parity' ? 'P(k)' : 'the condition on bit k';
  const computed = maps.every(({ known }) => known)
    ? `For those low bits, ${asked} was written out as a Boolean function of the parameters' bits.`
    : `For each k < ${bits}, the method of differences modulo ${2 ** depth} gave ${asked} as a Boolean function of the parameters' bits: pairing z with z + 2^j cancels every unknown carry.`;
  const rules = maps.flatMap(({ lines, known }) => [...lines, ...(known ? [known[question]] : [])]);
  return [CRITERIA[question], ...new Set(rules), computed];
}

/** With `parity`, the condition is that the round is bijective and a single cycle. */
export function levelsClause(atoms: Atoms, given: readonly OpenStep[], question: LevelQuestion): CriterionClause {
  const { space } = atoms;
  const budgets = new Map(DEPTHS.map((depth) => [depth, new Budget(WORK)]));
  const steps = given.flatMap((step) => {
    const reduced = step.map.reduced[question];
    return reduced ? [new StepLevels(atoms, step, reduced, budgets)] : [];
  });
  if (steps.length < given.length) return { holds: UNDECIDED, lines: [] };
  const { bits, words } = steps[0].reduced.clock;

  const conditionAt = (level: number, depth: number): Estimate => {
    const bijective = steps.map((step) => step.bijective(level, depth));
    if (question === 'bijective') return allOf(space, bijective);
    // With several words, each clock function has its own measure of parity, and those do not add up.
    const addUp = words.length === 1 || steps.length === 1;
    const parities = addUp ? attempt(() => steps.map((step) => step.parities(level, depth))) : undefined;
    const sums = words.map((_, word) =>
      parities
        ? parityOf(
            space,
            parities.map((own) => own[word]),
          )
        : UNDECIDED,
    );
    return allOf(space, [...bijective, ...sums]);
  };

  const levels = Math.min(bits, Math.max(...steps.map(({ reduced }) => (reduced.known?.lastLevel ?? bits) + 1)));
  let [holds, deepest] = [ALWAYS, DEPTHS[0]];
  const finished = attempt(() => {
    for (let level = 0; level < levels && holds.possibly !== FALSE; level++) {
      let best = UNDECIDED;
      // Once nothing is sure, only the cheapest depth is worth its work.
      for (const depth of holds.surely === FALSE ? DEPTHS.slice(0, 1) : DEPTHS) {
        const { surely, possibly } = attempt(() => conditionAt(level, depth)) ?? UNDECIDED;
        best = { surely: space.or(best.surely, surely), possibly: space.and(best.possibly, possibly) };
        deepest = Math.max(deepest, depth);
        if (space.and(doubtOf(space, best), holds.possibly) === FALSE) break;
      }
      holds = allOf(space, [holds, best]);
    }
    return true;
  });
  return { holds: finished ? holds : { ...holds, surely: FALSE }, lines: linesOf(question, steps, deepest) };
}
