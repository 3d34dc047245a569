// What is proved of a sequence at its full width, whatever was promised of it.
import type { Argument, Computation, Evidence, Values } from '../../core/finding';
import type { CycleLengths } from './orbit';

export interface PeriodFact {
  /** A divisor of the period, and a bound on it. They are equal if it is known. */
  readonly multipleOf: bigint;
  readonly atMost: bigint;
  /** The steps before the cycle is entered, if they are known. */
  readonly tail?: number;
  readonly evidence: Evidence;
  readonly argument?: Argument;
  /** A clause on why it is less than the number of positions, and what shows that. */
  readonly cause?: string;
  readonly witness?: Values;
  /** Whether it is only the sequence that is in doubt, and not the cycle that it is read from. */
  readonly isOnKnownCycle?: boolean;
  /** Set if 2^this guesses would say more. */
  readonly neededBits?: number;
}

export function exactPeriod({ multipleOf, atMost }: Pick<PeriodFact, 'multipleOf' | 'atMost'>): bigint | undefined {
  return multipleOf === atMost ? atMost : undefined;
}

export function periodOfWalk({ period, tail }: CycleLengths): PeriodFact {
  const witness = { index: String(tail), repeatsAfter: String(period) };
  return { multipleOf: BigInt(period), atMost: BigInt(period), tail, evidence: 'exhaustive', witness };
}

export interface BitPeriods {
  /** For each bit, a divisor of its period. */
  readonly divisors: readonly bigint[];
  /** The prime powers that divide the period of the words. Each divides that of some bit. */
  readonly primePowers: readonly bigint[];
  readonly lines: readonly string[];
  readonly computations: readonly Computation[];
}

/** Every word occurs equally often, and so does every pattern of up to `upTo` bits around the cycle. */
export interface EvenPatterns {
  readonly upTo: number;
  readonly method: string;
  readonly lines: readonly string[];
}

/** Each is worked out when a check first asks for it. */
export interface SequenceBounds {
  period(): Promise<PeriodFact>;
  bitPeriods(): Promise<BitPeriods | undefined>;
  patterns(): Promise<EvenPatterns | undefined>;
}
