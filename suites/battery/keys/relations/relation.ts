import type { Values } from '../../../core/finding';

/** How many keystreams of related inputs are looked at together. */
export const GROUP = 4;

/** What one test made of a group of keystreams. */
export interface RelationResult {
  readonly test: string;
  readonly p: number;
  readonly failure?: {
    /** A sentence on the keystreams. */
    readonly summary: string;
    readonly witness?: Values;
    /** Where the failure is that of one event: how far its chance is from what it should be. */
    readonly bias?: number;
    /** Which of the group it took, and how much of each. */
    readonly streams: readonly number[];
    readonly bytesEach: number;
  };
}

/** A way in which keystreams can depend on each other. */
export interface Relation {
  /** How many tests it has. */
  readonly tests: number;
  /** The bytes that it wants of each keystream, if it can have `most`. Zero if those would be too few. */
  bytes(wordBits: number, most: number): number;
  /** A test fails below `alpha`. With `only`, no other is run. */
  test(streams: readonly Uint8Array[], wordBits: number, alpha: number, only?: string): RelationResult[];
}
