// Looks for the cheapest combination of methods, by which bits each would make known. No candidate is tried here.
import { attempt, Budget, GiveUp } from '../math/budget';
import { cached } from '../proofs/common/nodes';
import { peeledAttack, PREDICTION_METHODS } from './methods';
import { operationsOfGuess } from './methods/sieve';
import {
  type Attack,
  costOfAttack,
  isComplete,
  PLAIN_GUESS,
  type PredictionMethod,
  type Puzzle,
  SLOW_TRIAL,
} from './planning/attack';
import { withoutIdleMasks } from './running/idle-masks';
import { programOf } from './running/program';

/** The guesses whose operations are counted. */
const WEIGHED = { least: 2 ** 20, most: 2 ** 48, checks: 256 };
const MAX_ROUNDS = 3;
/** How many unfinished attacks are taken further in each round. */
const BEAM = 4;
/** An attack that takes a fraction of a second needs no rival. */
export const CHEAP = 2 ** 12 * SLOW_TRIAL;
/**
 * In additions of 32-bit words, or what takes as long: all of planning, which is about three seconds, the most that
 * one method may take of that in one search, and what it takes to unroll and peel the largest graph.
 */
const WORK = { planning: 3e8, method: 1.5e8, peeling: 1.1e8 };
/** What the planner is charged for turning one unknown bit of an attack into formulas. */
const PROGRAM_WORK = 1000;

export const planningBudget = (share = 1): Budget => new Budget(share * WORK.planning);

/** The budget, unless too little is left of it to peel one more form of a machine. Then there is just enough for that. */
export function toppedUp(budget: Budget): Budget {
  return budget.allows(WORK.peeling) ? budget : new Budget(WORK.peeling);
}

/** Keeps each method to a limit of its own, so that one which gets nowhere leaves work for the others. */
class BudgetShare extends Budget {
  private limit = WORK.method;
  private readonly used = new Map<string, number>();
  private name = 'peel';

  constructor(private readonly shared: Budget) {
    super(Infinity);
  }

  override chargeTo(name: string, limit = WORK.method): void {
    [this.name, this.limit] = [name, limit];
  }

  override spend(work: number): void {
    const used = (this.used.get(this.name) ?? 0) + work;
    if (used > this.limit) throw new GiveUp();
    this.shared.spend(work);
    this.used.set(this.name, used);
  }
}

/** What is left to find, in bits, if every unknown bit had to be guessed. */
function promiseOf({ survivors, peeler, unrolling }: Attack): number {
  return survivors * unrolling.outputs.length + unrolling.view.unknowns - peeler.span.rank;
}

/** A guess whose first check takes hundreds of operations can lose to a longer and plainer one. */
function weightOf(attack: Attack): number {
  if (attack.fast < WEIGHED.least || attack.fast > WEIGHED.most) return 1;
  attack.puzzle.budget.spend(PROGRAM_WORK * attack.unrolling.view.unknowns);
  const [widest] = programOf(attack)
    .stages.filter(({ stage }) => !stage.reads)
    .sort((left, right) => right.candidate.bits - left.candidate.bits);
  return Math.max(1, operationsOfGuess(withoutIdleMasks(widest.checks.slice(0, WEIGHED.checks))) / PLAIN_GUESS);
}

export interface SearchLimits {
  /** Several searches may share one. */
  readonly budget?: Budget;
  /** The search ends at an attack that costs no more than `enough`, and follows none that costs more than `limit`. */
  readonly enough?: number;
  readonly limit?: number;
  /** The names of the methods to leave out. */
  readonly without?: readonly string[];
}

/** Complete attacks, the cheapest first. */
export function attacksOn(given: Omit<Puzzle, 'budget'>, limits: SearchLimits = {}): Attack[] {
  const { enough = CHEAP, limit = Infinity, without = [] } = limits;
  const budget = new BudgetShare(limits.budget ?? planningBudget());
  let open = [attempt(() => peeledAttack({ ...given, budget })) ?? []].flat();
  const complete = open.filter(isComplete);
  const bound = (): number => Math.min(limit, ...complete.map(costOfAttack));
  // The same guess is often reached in several ways.
  const weights = new Map<string, number>();
  const weighed = (attack: Attack): Attack => ({
    ...attack,
    weight: attack.weight ?? cached(weights, `${attack.fast} ${attack.peeler.moves.length}`, () => weightOf(attack)),
  });
  const isOver = (): boolean => complete.some((attack) => costOfAttack(attack) <= enough);
  const spent = new Set(without);
  /** The unfinished attacks that the methods make of these. */
  const extended = (attacks: readonly Attack[], methods: readonly PredictionMethod[]): Attack[] => {
    const next: Attack[] = [];
    for (const method of methods.filter(({ name }) => !spent.has(name))) {
      budget.chargeTo(method.name, method.patience);
      const isAlive = attempt(() => {
        for (const attack of attacks) {
          if (isOver() || costOfAttack(attack) >= bound()) continue;
          for (const longer of method.extend(attack, bound())) {
            if (!isComplete(longer)) next.push(longer);
            else if (costOfAttack(longer) < bound()) complete.push(weighed(longer));
            if (isOver()) break;
          }
        }
        return true;
      });
      if (!isAlive) spent.add(method.name);
    }
    return next;
  };
  const promising = (attacks: readonly Attack[]): Attack[] =>
    attacks
      .filter((attack) => 2 ** attack.survivors < bound())
      .sort((left, right) => promiseOf(left) - promiseOf(right))
      .filter((attack, rank) => rank < BEAM || costOfAttack(attack) <= 2 ** 20 * SLOW_TRIAL)
      .slice(0, 2 * BEAM);

  // Equations come first: they make every guess smaller, and cost little to plan.
  const [solving, guessing] = [true, false].map((kind) =>
    PREDICTION_METHODS.filter(({ givesEquations = false }) => givesEquations === kind),
  );
  const once = extended(open, solving);
  open = [...promising([...once, ...extended(once, solving)]), ...open];
  for (let round = 0; round < MAX_ROUNDS; round++) open = promising(extended(open, guessing));
  return complete.sort((left, right) => costOfAttack(left) - costOfAttack(right));
}
