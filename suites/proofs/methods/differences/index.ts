// Differences modulo 4, and higher powers of 2 where those leave unknowns: the method for products and wide constants.
import { type Bindings, evaluator } from '../../../../generators/graph/evaluate';
import { joinState } from '../../../../generators/machine';
import type { Values } from '../../../core/finding';
import { type Bdd, FALSE } from '../../../math/bdd';
import type { Budget } from '../../../math/budget';
import { columnOf } from '../../common/columns';
import { confirm, type Method, type Prover, type LevelQuestion } from '../../common/method';
import type { ClockFunction } from '../../common/clock-function';
import { constantsEnd } from '../../common/nodes';
import { samplePoints } from '../../common/samples';
import { Descent } from './descent';
import { Parameters } from './parameters';
import { TooShallow, Transducer } from './transducer';

export const DEPTHS = [2, 3, 4, 6, 8];
const CONTROL_WORDS_TRIED = 4;
const RECHECKED_POINTS = 3;
const MAX_CONSTANT_BITS = 600;

/** The method at one depth. */
class Differences {
  readonly transducer: Transducer;
  private readonly descent: Descent;
  private readonly parameters: Parameters;

  constructor(
    private readonly clock: ClockFunction,
    depth: number,
    budget: Budget,
  ) {
    this.transducer = new Transducer(clock, depth, budget);
    this.descent = new Descent(this.transducer);
    this.parameters = new Parameters(this.transducer);
  }

  bijective(level: number): true | Bindings | undefined {
    const { collides } = this.transducer.conditions(level);
    const suspects = this.parameters.satisfying(this.descent.total(level, collides, 'or'));
    if (!suspects) return undefined;
    if (suspects.length === 0) return true;
    const tried = suspects.slice(0, CONTROL_WORDS_TRIED);
    for (const control of tried) for (const point of this.descent.points(level, collides, control)) return point;
    // A search that comes to its end has left out nothing.
    if (this.transducer.variables.parameters.length === 0) return true;
    throw new TooShallow();
  }

  parity(level: number): boolean | undefined {
    const sums = this.transducer
      .conditions(level)
      .mustBeOdd?.map((f) => this.parameters.isOdd(this.descent.total(level, f, 'xor')));
    if (sums?.includes(false)) return false;
    return sums?.every(Boolean) || undefined;
  }

  /** Above the constants every level has one stage, so a descent from any height passes through the same functions. */
  holdsAbove(question: LevelQuestion): boolean {
    const { transducer, clock, descent } = this;
    const steady = Math.max(transducer.depth, constantsEnd(clock));
    if (transducer.variables.parameters.length > 0 || steady > MAX_CONSTANT_BITS) return false;
    const join = question === 'parity' ? 'xor' : 'or';
    const functionsAt = (level: number): readonly Bdd[] | undefined =>
      question === 'bijective'
        ? [this.transducer.conditions(level).collides]
        : this.transducer.conditions(level).mustBeOdd;
    const last = functionsAt(clock.levels - 1)?.map((f) => descent.total(clock.levels - 1, f, join));
    if (!last || new Set(last).size > 1 || (question === 'bijective' && last[0] !== FALSE)) return false;
    for (let level = clock.levels; level < steady; level++) {
      if (!functionsAt(level)?.every((f) => descent.total(level, f, join) === last[0])) return false;
    }
    const functions = new Set(functionsAt(steady));
    for (const f of functions) {
      if (descent.total(steady, f, join) !== last[0]) return false;
      functions.add(descent.step(steady, f, join));
    }
    return functions.size > 0;
  }

  recheck(level: number): Values {
    const { transducer, clock } = this;
    const evaluate = evaluator(clock.roots);
    const points = [...samplePoints(clock, RECHECKED_POINTS)];
    for (const point of points) {
      const valueOf = transducer.valuesAt(point, level);
      const outputs = transducer.outputs(level).map((f) => BigInt(transducer.space.evaluate(f, valueOf)));
      confirm(columnOf(outputs, 0) === columnOf(evaluate(point), level), `the differences at bit ${level}`);
      for (const f of this.transducer.conditions(level).mustBeOdd ?? []) this.descent.recheck(level, f, point);
    }
    const low = (point: Bindings): bigint[] => clock.words.map((name) => BigInt.asUintN(level + 1, point[name]));
    return { stepsCheckedAt: points.map((point) => String(joinState(low(point), clock.bits))) };
  }
}

function explain(question: LevelQuestion, depth: number, words: number): string[] {
  const modulus = 2 ** depth;
  const rule = `For h = 2^j ≥ ${modulus}, the difference (v(z + h) − v(z))/h of every subexpression v follows modulo ${modulus} from the chain rule and z mod ${modulus}.`;
  if (question === 'bijective') {
    return [
      rule,
      `Bit k is bijective when ${words > 1 ? 'the differences permute its column' : 'the difference of the whole map is odd'} for all carries that can occur.`,
    ];
  }
  return [
    rule,
    `Pairing z with z + 2^j for j = k − 1 down to ${depth} cancels every unknown carry in P(k), and leaves a sum over z mod ${modulus}.`,
  ];
}

function open(clock: ClockFunction, budget: Budget): Prover | undefined {
  if (!clock.lowered) return undefined;
  const attempts = [new Differences(clock, DEPTHS[0], budget)];
  const answered: Record<LevelQuestion, Differences[]> = { bijective: [], parity: [] };
  // Each question keeps to the depth that its last level needed.
  const reached = { bijective: 0, parity: 0 };
  const deepening = <T>(question: LevelQuestion, level: number, ask: (differences: Differences) => T): T => {
    for (;;) {
      const differences = (attempts[reached[question]] ??= new Differences(clock, DEPTHS[reached[question]], budget));
      try {
        answered[question][level] = differences;
        return ask(differences);
      } catch (error) {
        if (!(error instanceof TooShallow) || reached[question] === DEPTHS.length - 1) throw error;
        reached[question]++;
      }
    }
  };
  return {
    bijective: (level) => deepening('bijective', level, (differences) => differences.bijective(level)),
    parity: (level) => deepening('parity', level, (differences) => differences.parity(level)),
    holdsAbove: (question) => attempts[reached[question]].holdsAbove(question),
    recheck: (level) => answered.parity[level].recheck(level),
    explain: (question) => explain(question, DEPTHS[reached[question]], clock.words.length),
  };
}

/** Its unit of work is one step of an operation on decision diagrams. */
export const differences: Method = { name: 'differences', work: 1_500_000, open };
