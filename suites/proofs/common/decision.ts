import type { Argument, Values } from '../../core/finding';

/** `exhaustive` when enumeration alone settled the question, `proved` when an argument did. */
export type Certainty = 'proved' | 'exhaustive';

export interface Holds {
  readonly verdict: 'holds';
  readonly evidence: Certainty;
  readonly summary: string;
  readonly argument: Argument;
}

export interface Refuted {
  readonly verdict: 'refuted';
  /** `sampled` only for a bias so large that chance cannot account for it. */
  readonly evidence: Certainty | 'sampled';
  readonly summary: string;
  readonly argument: Argument;
  /**
   * k such that the property holds modulo 2^k and not modulo 2^(k+1). With several words it counts columns.
   * A map that is not a T-function has no such k for being bijective or a single cycle.
   */
  readonly firstBadBit?: number;
  readonly witness: Values;
}

export interface Unknown {
  readonly verdict: 'unknown';
  readonly summary: string;
  /** The property is certain modulo 2^certainBits. */
  readonly certainBits: number;
}

export type Decision = Holds | Refuted | Unknown;

export interface UpdateDecisions {
  /** Every clock function is a T-function of the state. */
  readonly compatible: Decision;
  /** Every clock function permutes the states. */
  readonly bijective: Decision;
  /** One round g_{m-1}∘…∘g_0 is a single cycle. m is the length of the control list, or the LFSR's period. */
  readonly singleCycle: Decision;
}

export interface ProofOptions {
  /** False uses enumeration alone, at the full width and without a budget. Default: true. */
  readonly proofs?: boolean;
  /** Scales the work that each method may do. The default, 1, is a few tenths of a second at worst. */
  readonly budget?: number;
  /** Only the single cycle is wanted, so the work may end where it splits, and leave bijectivity undecided. */
  readonly stopAtSplit?: boolean;
}
