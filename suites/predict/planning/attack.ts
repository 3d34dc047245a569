// An attack is a list of stages. Each supplies candidates for some unknown bits, and peeling takes them further.
import type { Node } from '../../../generators/graph/node';
import type { Context } from '../../core/context';
import type { Budget } from '../../math/budget';
import type { BitsOfNode } from '../../proofs/peeling/inverse';
import type { Peeler } from '../../proofs/peeling/peeler';
import type { Equations } from './equations';
import type { Secrets } from './secrets';
import type { Unrolling } from './unrolling';

/** Two XORs, of bits of an output and of bits of the state that made it, which agree more or less often than by chance. */
export interface Correlation {
  readonly output: bigint;
  readonly state: bigint;
  /** The share of the states in which they agree, less the share in which they differ. */
  readonly value: number;
}

/**
 * A way to equations that is too dear to take while planning. The rest of the attack is priced on stand-ins for them,
 * and planned again once they are there.
 */
export interface Deduction {
  /** How many trials it makes, and how many plain guesses they are worth in all. */
  readonly trials: number;
  readonly cost: number;
  /** Set if the equations are only the likeliest, so that a state which breaks them may fit too. */
  readonly isStatistical?: true;
  /** What is known after it, with the stand-ins. */
  readonly known: Knowledge;
  /** Absent if it can only be priced. */
  readonly run?: (context: Context) => Promise<Deduced>;
}

export interface Deduced {
  /** All that are known by now. */
  readonly equations: Equations;
  readonly trials: number;
}

/** What is known of the start before any bit of it is guessed. */
export interface Knowledge {
  readonly equations: Equations;
  /** How they were found, and from how many output words. */
  readonly stages: readonly Stage[];
  readonly words: number;
  /** Those that have yet to run. */
  readonly deductions: readonly Deduction[];
}

/** What an attack is given. */
export interface Puzzle {
  readonly secrets: Secrets;
  /** The place in a control list at which the keystream begins. */
  readonly clock: number;
  /** How many whole output words are seen, and each of them. */
  readonly length: number;
  wordAt(index: number): bigint;
  /** Set where an attack is only priced, so that it may ask for more words than that. */
  readonly isEndless?: boolean;
  /** Between the output and the linear part of the state. */
  readonly correlations: readonly Correlation[];
  readonly known: Knowledge;
  /** The planner's work is charged to it, in additions of 32-bit words. */
  readonly budget: Budget;
}

/** What a stage can use while it runs. */
export interface StageRun {
  readonly context: Context;
  /** The known bits of the stage's `reads`, under the candidates of the stages before it. */
  readonly known: readonly bigint[];
  /** Formulas that are 0 for right candidates, in one variable: the stage's unknown bits, packed from the first. */
  checks(): Node[];
  /** The known bits of each word of the start, as formulas in that variable. */
  start(): Node[];
  /** Their value, side by side, for one candidate. */
  startOf(candidate: bigint): bigint;
  /** Follows up a candidate in the later stages. */
  visit(candidate: bigint): Promise<void>;
  /** Holds a whole start against the keystream, and says how many words of it that gives back: Infinity for all. */
  offer(start: bigint): number;
  /** Counts a dead end against the attack's budget. */
  spend(): void;
  /** Counts trials that were made in WebAssembly. */
  count(trials: number): void;
  /** Says that states were left out, each of which goes on as one of two that were offered. */
  skipped(): void;
}

export interface Stage {
  readonly method: string;
  /** What it does, and what in the design allows that. */
  readonly action: string;
  readonly cause?: string;
  readonly unknowns: readonly BitsOfNode[];
  readonly reads?: readonly Node[];
  /** Visits every candidate. A stage without unknowns needs none. */
  run?(trial: StageRun): Promise<void>;
}

export interface Attack {
  readonly puzzle: Puzzle;
  readonly unrolling: Unrolling;
  /** Closed, with the outputs and the unknowns of all stages given. */
  readonly peeler: Peeler;
  readonly stages: readonly Stage[];
  /** The attack as it was before its latest guess. */
  readonly beforeGuess?: Attack;
  /** How many output words it reads. */
  readonly words: number;
  /** Estimates: log2 of the candidates that are left, and how many are tried in WebAssembly and outside it. */
  readonly survivors: number;
  readonly fast: number;
  readonly slow: number;
  /** How many plain guesses one of its own is worth, once its formulas have been measured. */
  readonly weight?: number;
  /** Set if its last stage finds the rest of the start by itself. */
  readonly finishes?: true;
  /** Tests its estimates on a part of the work. Undefined if they prove worthless. */
  recheck?(): Promise<Attack | undefined>;
}

export interface PredictionMethod {
  /** As its stages have it. */
  readonly name: string;
  /** Set if it finds equations in the start, from which an attack begins again. */
  readonly givesEquations?: true;
  /** The most of the planner's work that it is worth, if that is less than usual. */
  readonly patience?: number;
  /** Ways to go on from an attack that is not complete. None need cost more than `bound`. */
  extend(attack: Attack, bound: number): Iterable<Attack>;
}

/** The operations of a plain guess, which is the unit of every cost. */
export const PLAIN_GUESS = 16;
/** A candidate that is tried outside WebAssembly takes about as long as this many inside. */
export const SLOW_TRIAL = 2 ** 15;

/** What its deductions cost, in plain guesses. */
export function deductionCost({ puzzle }: Attack): number {
  return puzzle.known.deductions.reduce((sum, { cost }) => sum + cost, 0);
}

export function costOfAttack(attack: Attack): number {
  const { fast, slow, weight = 1 } = attack;
  return deductionCost(attack) + weight * fast + SLOW_TRIAL * slow;
}

export function trialsOf({ puzzle, fast, slow }: Attack): number {
  return puzzle.known.deductions.reduce((sum, { trials }) => sum + trials, fast + slow);
}

export function isComplete({
  unrolling,
  peeler,
  finishes,
}: Pick<Attack, 'unrolling' | 'peeler' | 'finishes'>): boolean {
  return finishes ?? unrolling.unknowns.every((node) => peeler.unknownOf(node) === 0n);
}

/** Whether the bits of the state themselves are unknown, and none has been guessed. The `method` must be new to it. */
export function isOpening({ puzzle, stages }: Attack, method?: string): boolean {
  return !puzzle.secrets.origin && stages.every((stage) => !stage.run && stage.method !== method);
}

/** Each bit that is known twice is taken to halve the candidates. */
export function survivorsAfter(attack: Attack, peeler: Peeler, bits: number): number {
  return Math.max(0, attack.survivors + bits - (peeler.redundancy - attack.peeler.redundancy));
}
