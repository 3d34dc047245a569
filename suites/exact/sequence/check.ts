// The form of a check on a sequence of words. Each one is a file in checks/ and a row in its table.
import type { Workers } from '../../core/context';
import type { Values } from '../../core/finding';
import type { SequenceBounds } from './bounds';
import type { Derivation, Measurement } from './claim';
import type { CycleLengths, Orbit } from './orbit';
import type { Premises } from './premises';
import type { Sequence } from './sequence';

/** What a property means for the verdict: `promised` passes or fails, `welcome` passes or is a note. */
export type Requirement = 'promised' | 'welcome' | 'noted' | { readonly skipped: string };

export interface SequenceCheck<Name extends string = string, Measured extends Values = Values> {
  /** The finding's id after `state/` or `output/`. */
  readonly name: Name;
  /** `per-bit`: the measurement of the low bits is a part of the real one. `failure`: only its failure carries over. */
  readonly onLowBits?: 'per-bit' | 'failure';
  requirement(sequence: Sequence): Requirement;
  measure(
    orbit: Orbit,
    sequence: Sequence,
    workers: Workers,
  ): Measurement<Measured> | Promise<Measurement<Measured> | undefined>;
  /** What the lengths alone show, of a cycle that was walked but is too long to keep. */
  fromLengths?(lengths: CycleLengths, sequence: Sequence): Measurement<Partial<Measured>> | undefined;
  /** What follows from the premises at the full width. */
  derive?(premises: Premises, sequence: Sequence): Derivation<Partial<Measured>> | undefined;
  /** What follows from the bounds on any sequence, added to what `derive` gave. Undefined leaves that as it is. */
  bound?(bounds: SequenceBounds, sequence: Sequence, derived?: Derivation): Promise<Derivation | undefined>;
}
