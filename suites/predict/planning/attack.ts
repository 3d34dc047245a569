// An attack is a list of stages. Each supplies candidates for some unknown bits, and peeling takes them further.
import type { Node } from '../../../generators/graph/node';
import type { Context } from '../../core/context';
import type { BitsOfNode } from '../../proofs/peeling/inverse';
import type { Peeler } from '../../proofs/peeling/peeler';
import type { Secrets } from './secrets';
import type { Unrolling } from './unrolling';

/** What an attack is given. */
export interface Puzzle {
  readonly secrets: Secrets;
  /** The place in a control list at which the keystream begins. */
  readonly clock: number;
  /** How many whole output words are seen, and each of them. */
  readonly length: number;
  wordAt(index: number): bigint;
}

/** What a stage can use while it runs. */
export interface StageRun {
  readonly context: Context;
  /** The known bits of the stage's `reads`, under the candidates of the stages before it. */
  readonly known: readonly bigint[];
  /** Formulas that are 0 for right candidates, in one variable: the stage's unknown bits, packed from the first. */
  checks(): Node[];
  /** Follows up those packed bits, and says how many bytes of the keystream the best state from them gives back. */
  visit(candidate: bigint): Promise<number>;
  /** Counts a dead end against the attack's budget. */
  spend(): void;
  /** Says that states were left out which lie between those that were visited. */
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
}

export interface PredictionMethod {
  /** Ways to go on from an attack that is not complete. None need cost more than `bound`. */
  extend(attack: Attack, bound: number): Iterable<Attack>;
}

/** A candidate that is tried outside WebAssembly takes about as long as this many inside. */
export const SLOW_TRIAL = 2 ** 15;

export function costOfAttack({ fast, slow, weight = 1 }: Attack): number {
  return weight * fast + SLOW_TRIAL * slow;
}

export function isComplete({ unrolling, peeler }: Pick<Attack, 'unrolling' | 'peeler'>): boolean {
  return unrolling.unknowns.every((node) => peeler.unknownOf(node) === 0n);
}

/** Each bit that is known twice is taken to halve the candidates. */
export function survivorsAfter(attack: Attack, peeler: Peeler, bits: number): number {
  return Math.max(0, attack.survivors + bits - (peeler.redundancy - attack.peeler.redundancy));
}
