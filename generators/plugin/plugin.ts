// What a plug-in exports. Only a keystream, or a state step, is needed: each further part opens more suites.
import type { FreeParameters } from '../design/free';
import type { DesignSpec, Integer } from '../design/spec';
import type { OutputFunction, StateStep } from '../subject';

/** What one instance of a plug-in is built from. */
export interface PluginSetup {
  /** `keyBytes` long; zeros unless `--key` or a sweep gives another. */
  readonly key: Uint8Array;
  /** `ivBytes` long; zeros unless `--iv` or a sweep gives another. */
  readonly iv: Uint8Array;
  /** The plug-in's `params`, with the values that `--set` or the fuzzer gives. */
  readonly params: Readonly<Record<string, bigint>>;
}

export interface Plugin {
  /** The width of an output word, 1 to 256. Default 32. */
  readonly wordBits?: number;
  readonly keyBytes?: number;
  readonly ivBytes?: number;
  /** Named constants, with their default values. */
  readonly params?: Readonly<Record<string, Integer>>;
  /** The values that fuzzing may give to parameters. A free parameter needs no default. */
  readonly free?: FreeParameters;
  /**
   * Yields unsigned words without end, or blocks of bytes, which is faster. A block may be reused once the generator
   * resumes. Without this, the keystream is the output of `state`.
   */
  keystream?(setup: PluginSetup): Iterable<number | bigint | Uint8Array>;
  /** A state update for `check` to measure. */
  readonly state?: StateStep;
  /** The T-functions inside the generator, for `check` to prove. */
  cores?(setup: PluginSetup): readonly DesignSpec[];
  /** The exponents of the polynomial of an LFSR that moves once an output word: `[127, 63, 0]`. */
  readonly lfsr?: readonly number[];
  /** The function that turns a state into output, if it is meant to be balanced. */
  outputFunction?(setup: PluginSetup): OutputFunction;
}
