// What a check says of a sequence, by measuring it or by deriving it from what is proved.
import type { SequenceFigures } from '../../core/figures';
import type { Computation, Values } from '../../core/finding';

export interface Claim<Measured extends Values = Values> {
  /** Undefined where there is nothing to pass, or where only bounds are known. */
  readonly holds?: boolean;
  readonly summary: string;
  readonly values: Measured;
  readonly witness?: Values;
}

export interface Measurement<Measured extends Values = Values> extends Claim<Measured> {
  /** Set if only this many of the low bits could be measured. */
  readonly coveredBits?: number;
  readonly figures?: SequenceFigures;
}

export interface Derivation<Derived extends Values = Values> extends Claim<Derived> {
  readonly method: string;
  readonly lines: readonly string[];
  readonly computations?: readonly Computation[];
  /** Whether the argument holds for every word size if its premises do. */
  readonly allWidths?: boolean;
  /** Whether a premise rests on a sample. */
  readonly sampled?: boolean;
}
