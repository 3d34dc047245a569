// Goes up a T-function level by level, and asks the methods about each, cheapest first.
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import type { Context } from '../../core/context';
import type { Values } from '../../core/finding';
import { attempt, Budget, unlessGivenUp } from '../../math/budget';
import { allColumns, columnOf, isPermutation, MAX_TABLE_WORDS, withColumn } from '../common/columns';
import type { Method, Prover, LevelQuestion } from '../common/method';
import type { ClockFunction } from '../common/clock-function';
import { cached, costOf } from '../common/nodes';
import type { PreparedFunction } from './prepare';
import { samplePoints } from '../common/samples';

/** For looking for a collision at levels that no method decides, in operations of the reference evaluator. */
const SAMPLING_WORK = 500_000;
const SAMPLES = 16;

export interface MethodPlan {
  readonly methods: readonly Method[];
  /** Scales every budget. */
  readonly scale: number;
  /** Ask only whether the levels are bijective; or stop as soon as the cycle splits. */
  readonly only?: LevelQuestion;
}

/** A method's part in an argument. */
export interface Contribution {
  readonly method: Method;
  readonly levels: Set<number>;
  readonly provers: Set<Prover>;
}

export interface LevelResults {
  /** For each question, how many levels from the bottom are known to hold. */
  readonly certain: Record<LevelQuestion, number>;
  /** The lowest level known not to be bijective, and where the step's reduced function shows it. */
  readonly collision?: { readonly level: number; readonly step: PreparedFunction; readonly point: Bindings };
  /** The lowest level known to have an even parity. */
  readonly split?: { readonly level: number; readonly checked: Values };
  contributions(question: LevelQuestion): Contribution[];
  /** Whether the last level's answer is also that of all higher ones, at any width. */
  holdsAbove(question: LevelQuestion): boolean;
}

function sampledCollision(clock: ClockFunction, level: number, budget: Budget): Bindings | undefined {
  if (clock.words.length > MAX_TABLE_WORDS) return undefined;
  const evaluate = evaluator(clock.roots);
  const columns = allColumns(clock.words.length);
  budget.spend(SAMPLES * columns.length * costOf(clock.roots));
  return [...samplePoints(clock, SAMPLES)].find(
    (point) =>
      !isPermutation(columns.map((column) => columnOf(evaluate(withColumn(point, clock.words, level, column)), level))),
  );
}

class Provers {
  private readonly budgets: Budget[];
  private readonly provers = new Map<PreparedFunction, Map<Method, Prover | undefined>>();
  readonly contributions = { bijective: new Map<Method, Contribution>(), parity: new Map<Method, Contribution>() };
  /** Who last answered each question about each step. */
  readonly latest = { bijective: new Map<PreparedFunction, Prover>(), parity: new Map<PreparedFunction, Prover>() };

  constructor(
    private readonly plan: MethodPlan,
    private readonly context: Context,
    steps: number,
  ) {
    this.budgets = plan.methods.map(({ work }) => new Budget(work * plan.scale * (1 + Math.log2(steps) / 4)));
  }

  chargeTo(account: string): void {
    for (const budget of this.budgets) budget.chargeTo(account);
  }

  async ask<T>(
    question: LevelQuestion,
    level: number,
    step: PreparedFunction,
    query: (prover: Prover) => T | Promise<T>,
  ): Promise<T | undefined> {
    const opened = cached(this.provers, step, () => new Map<Method, Prover | undefined>());
    for (const [index, method] of this.plan.methods.entries()) {
      const prover = cached(opened, method, () =>
        attempt(() => method.open(step.reduced, this.budgets[index], this.context)),
      );
      if (!prover) continue;
      let answer: T | undefined;
      try {
        answer = await query(prover);
      } catch (error) {
        unlessGivenUp(error);
      }
      if (answer === undefined) continue;
      const part = cached(this.contributions[question], method, () => ({
        method,
        levels: new Set<number>(),
        provers: new Set<Prover>(),
      }));
      part.levels.add(level);
      part.provers.add(prover);
      this.latest[question].set(step, prover);
      return answer;
    }
    return undefined;
  }
}

export async function decideLevels(
  steps: readonly PreparedFunction[],
  plan: MethodPlan,
  context: Context,
): Promise<LevelResults> {
  const provers = new Provers(plan, context, steps.length);
  const sampling = new Budget(Math.min(plan.scale, 1000) * SAMPLING_WORK);
  const certain = { bijective: 0, parity: 0 };
  let collision: LevelResults['collision'];
  let split: LevelResults['split'];

  const isBijective = async (level: number): Promise<boolean> => {
    provers.chargeTo('bijective');
    let decided = true;
    for (const step of steps) {
      const answer =
        (await provers.ask('bijective', level, step, (prover) => prover.bijective(level))) ??
        attempt(() => sampledCollision(step.reduced, level, sampling));
      if (answer && answer !== true) collision = { level, step, point: answer };
      decided &&= answer === true;
      if (collision || (!decided && !sampling.allows(SAMPLING_WORK / 100))) break;
    }
    return decided;
  };

  /** The parities of a wreath product's clock functions add up (Theorem 7.3). */
  const isOdd = async (level: number): Promise<boolean | undefined> => {
    // Of a column of several words, whether each function alone makes it one cycle says nothing of their product.
    if (steps.length > 1 && steps[0].written.words.length > 1) return undefined;
    provers.chargeTo('parity');
    let odd = false;
    for (const step of steps) {
      const answer = await provers.ask('parity', level, step, (prover) => prover.parity(level));
      if (answer === undefined) return undefined;
      odd = odd !== answer;
    }
    return odd;
  };

  for (let level = 0; level < steps[0].written.levels && !collision && !(split && plan.only); level++) {
    if ((await isBijective(level)) && certain.bijective === level) certain.bijective++;
    if (split || plan.only === 'bijective' || certain.bijective <= level) continue;
    const odd = await isOdd(level);
    if (odd && certain.parity === level) certain.parity++;
    if (odd !== false) continue;
    provers.chargeTo('checking');
    const checked = [...provers.latest.parity.values()].map((prover) => attempt(() => prover.recheck?.(level)));
    split = { level, checked: steps.length === 1 && !steps[0].core ? (checked[0] ?? {}) : {} };
  }

  return {
    certain,
    collision,
    split,
    contributions: (question) => [...provers.contributions[question].values()],
    holdsAbove(question) {
      provers.chargeTo('all widths');
      return steps.every((step) => attempt(() => provers.latest[question].get(step)?.holdsAbove?.(question)));
    },
  };
}
