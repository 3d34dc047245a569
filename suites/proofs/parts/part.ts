// What every type of part is given, and what it must say. Each type is a file in types/ and a row in its table.
import type { Machine } from '../../../generators/machine';
import type { Context } from '../../core/context';
import type { ProofOptions, UpdateDecisions } from '../common/decision';
import type { Round } from '../round';

/** Words whose next values read each other. */
export interface Component {
  /** Its own words alone. Their updates may read those of earlier parts. */
  readonly step: Machine;
  /** With all the words that feed it, directly or not, which come first. It is `step` itself if there are none. */
  readonly closure: Machine;
}

/** Starts to avoid. */
export interface BadStarts {
  readonly text: string;
  /** Whether the given start is one of them. */
  readonly given: boolean;
}

/** A cycle through all the points of an affine space over GF(2) but one. */
export interface LinearSpan {
  readonly missing: bigint;
  readonly basis: readonly bigint[];
  /** The primitive polynomial of the step on that space. */
  readonly polynomial: bigint;
}

/** What is proved of the cycle that a part falls into, taken together with the parts that feed it. */
export interface PartCycle {
  /** The most by which a part of this type and size can multiply the period of its feeders. */
  readonly most: bigint;
  /** The most by which this one does. */
  readonly atMost: bigint;
  /** Set if the period is known exactly. */
  readonly exact?: Pick<Round, 'length' | 'primes'>;
  /** Otherwise, a divisor of it. */
  readonly multipleOf?: bigint;
  /** A sentence on why it gives less than `most`. Set only if that is proved. */
  readonly cause?: string;
  /** A sentence on why that is left open. */
  readonly obstacle?: string;
  readonly lines: readonly string[];
  readonly walked?: boolean;
  readonly badStarts?: BadStarts;
  /** Whether it permutes its states, or only those that its type uses, as the carries below a multiplier. */
  readonly permutes?: 'all' | 'used' | 'not';
  /** Its own words after that many steps, give or take whole periods. Undefined where that cannot be computed. */
  stateAt?(steps: bigint): bigint | undefined;
  /** Whether the XOR of these bits of its own words is 1 at an odd number of the steps of a period. */
  isOftenOdd?(bits: bigint): boolean | undefined;
  readonly span?: LinearSpan;
  /** A constant's value, and another that is likely to give the most. */
  repair?(): { readonly from: bigint; readonly to: bigint } | undefined;
  /** For a T-function: the machine that the provers were given, and what they said. */
  readonly proof?: { readonly machine: Machine; readonly decisions: UpdateDecisions };
}

/** The parts that feed one, directly or not, in the order of its closure. */
export interface Feed {
  readonly parts: readonly (Component & { readonly cycle: PartCycle })[];
  /** Their period together, which is 1 if there are none. Undefined if it is not known. */
  readonly round?: Pick<Round, 'length' | 'primes'>;
}

export interface PartType<Shape> {
  /** From what the graph computes. It must not rest on the start. */
  recognise(component: Component): Shape | undefined;
  decide(part: Component & Shape, feed: Feed, context: Context, options: ProofOptions): PartCycle | Promise<PartCycle>;
}
