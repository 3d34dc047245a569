// What the four methods have in common. Level k of a T-function is what it does to bit k, given the bits below.
import type { Bindings } from '../../../generators/graph/evaluate';
import type { Context } from '../../core/context';
import type { Values } from '../../core/finding';
import type { Budget } from '../../math/budget';
import type { ClockFunction } from './clock-function';

export type LevelQuestion = 'bijective' | 'parity';

/** What evaluating all the inputs of a level shows. */
export interface ScannedLevel {
  readonly collision?: Bindings;
  readonly odd: boolean;
}

type ProverAnswer<T> = T | undefined | Promise<T | undefined>;

/** A method at work on one T-function. It answers undefined, or throws `GiveUp`, where it cannot tell. */
export interface Prover {
  /** True, or the control word and the bits below `level` at which the level is not a permutation. */
  bijective(level: number): ProverAnswer<true | Bindings>;
  /**
   * Whether the level parity, summed over the control words, is odd. With several words: whether the column
   * goes through all its values. Asked only once this level and those below are known to be bijective.
   */
  parity(level: number): ProverAnswer<boolean>;
  /** Whether every level from `levels` up, at any width, has the answer of the last level below it. */
  holdsAbove?(question: LevelQuestion): boolean;
  /** Checks the derivation of a parity against the reference evaluator, and returns what a reader can check. */
  recheck?(level: number): Values;
  explain(question: LevelQuestion): string[];
}

export interface Method {
  readonly name: string;
  /** The default budget for each question, in the method's own unit of work. */
  readonly work: number;
  open(clock: ClockFunction, budget: Budget, context: Context): Prover | undefined;
}

/** A prover that contradicts the reference evaluator is a fault of tcheck, never a finding. */
export function confirm(agrees: boolean, claim: string): asserts agrees {
  if (!agrees) throw new Error(`the reference evaluator does not confirm ${claim}`);
}
