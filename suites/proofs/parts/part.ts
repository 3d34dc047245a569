// What every type of part is given, and what it must say. Each type is a file in types/ and a row in its table.
import type { Node } from '../../../generators/graph/node';
import type { Machine } from '../../../generators/machine';
import type { Context } from '../../core/context';
import type { Computation } from '../../core/finding';
import type { ProofOptions, UpdateDecisions } from '../common/decision';
import type { Round } from '../round';

/** Words whose next values read each other. */
export interface Component {
  /** Its own words alone. Their updates may read those of earlier parts. */
  readonly step: Machine;
  /** With all the words that feed it, directly or not, which come first. It is `step` itself if there are none. */
  readonly closure: Machine;
  /** Set if nothing feeds it but the design's control: its words under that control, as the design has them. */
  readonly wreath?: Machine;
}

/** Some of the bits of a part's words, as the digits of one number, lowest first. */
export type PartDigits = readonly { readonly word: number; readonly bits: number }[];

/** Some starts from which a part gives less than its most. There may be others. */
export interface BadStarts {
  readonly text: string;
  /** Whether the given start is one of them. */
  readonly given: boolean;
  /** Whether the text gives every bit of the part's words. */
  readonly isOneState?: boolean;
}

/** All starts within the limits give the most, but for those in `short`, which give less. */
export interface PartStarts {
  /** The most that each word may hold. Without them it may hold anything. Nothing is said of a start beyond them. */
  readonly limits?: readonly bigint[];
  /** The bits of the part's state that decide the period. Without it, all do. */
  readonly mask?: bigint;
  /** Values of those bits. */
  readonly short: readonly bigint[];
}

/** A cycle through all the points of an affine space over GF(2) but one. */
export interface LinearSpan {
  readonly missing: bigint;
  readonly basis: readonly bigint[];
  /** The primitive polynomial of the step on that space. */
  readonly polynomial: bigint;
}

export interface BetterValues {
  readonly from: bigint;
  readonly to: readonly bigint[];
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
  /** The argument, in sentences, with the statements of the lecture notes and the computations that it rests on. */
  readonly lines: readonly string[];
  readonly theorems?: readonly string[];
  readonly computations?: readonly Computation[];
  readonly walked?: boolean;
  readonly badStarts?: BadStarts;
  /** Set only if it is proved which starts of its own words give the most. */
  readonly starts?: PartStarts;
  /** The same as an expression in its words, nonzero exactly for the starts that give less. See `PartsPeriod.sameFor`. */
  readonly shortFrom?: Node;
  /** Whether it permutes its states, or only those that its type uses, as the carries below a multiplier. */
  readonly permutes?: 'all' | 'used' | 'not';
  /** Its own words after that many steps, give or take whole periods. Undefined where that cannot be computed. */
  stateAt?(steps: bigint): bigint | undefined;
  /** Whether the XOR of these bits of its own words is 1 at an odd number of the steps of a period. */
  isOftenOdd?(bits: bigint): boolean | undefined;
  readonly span?: LinearSpan;
  /** A constant's value, and the nearest others that are likely to give the most. */
  repair?(): BetterValues;
  /** For a T-function: what the provers were given and what they said. `digits` is set if it reads no other part. */
  readonly proof?: { readonly machine: Machine; readonly decisions: UpdateDecisions; readonly digits?: PartDigits };
}

/** The parts that feed one, directly or not, in the order of its closure. */
export interface Feed {
  readonly parts: readonly (Component & { readonly cycle: PartCycle })[];
  /** Their period together, which is 1 if there are none. Undefined if it is not known. */
  readonly round?: Pick<Round, 'length' | 'primes'>;
}

/** All that code outside the table may know of a type. */
export interface PartTraits {
  /** False for a word that is computed from earlier parts alone, or never changes. */
  readonly hasMemory: boolean;
  /** False if only a walk can find its period. */
  readonly hasTheory: boolean;
  /** Whether the most that it can give is by its nature less than the number of its states. */
  readonly neverFull: boolean;
  /** Whether it is made to have a short period, as the place in a buffer is. */
  readonly keepsPlace: boolean;
}

/** What a type has recognised. */
export interface Recognised {
  readonly type: string;
  /** How many bits of its words its period rests on. A type that works in a range of numbers has no such count. */
  readonly countedBits?: number;
}

export interface PartType<Shape extends Recognised> {
  /** Where it differs from a part that has a memory and a theory, and can pass through all its states. */
  readonly traits?: Partial<PartTraits>;
  /** From what the graph computes. It must not rest on the start. */
  recognise(component: Component): Shape | undefined;
  decide(part: Component & Shape, feed: Feed, context: Context, options: ProofOptions): PartCycle | Promise<PartCycle>;
}
