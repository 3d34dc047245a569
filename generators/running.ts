// What a generator gives when it runs.
import type { Keying } from './machine/keying';

/** An endless stream of bytes that does not depend on the sizes in which it is read. */
export interface Keystream {
  fill(bytes: Uint8Array): void;
  /** Up to `most` next bytes, where they were made: the next call overwrites them. Not to be mixed with `fill`. */
  lend?(most: number): Uint8Array;
}

/**
 * `inputs` holds keys and IVs, each key followed by its IV. For each pair in turn, the first `length` bytes of its
 * keystream are written to `outputs`.
 */
export type SetupBatch = (inputs: Uint8Array, length: number, outputs: Uint8Array) => void;

/** Source code, compiled with its setup. */
export interface CompiledCode {
  open(keying: Keying): Keystream;
  batch(): SetupBatch;
  /** The bytes of one request for each size. */
  requested(keying: Keying, sizes: readonly number[]): Uint8Array;
}
