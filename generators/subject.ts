import type { FreeParameters } from './design/free';
import type { Design, NoGraph, WrittenDesign } from './design/spec';
import type { Machine } from './machine';
import type { Keying } from './machine/keying';
import type { Keystream, SetupBatch } from './running';

export type { Keying, Keystream, SetupBatch };

/** A state update given as code. It can be measured, but nothing can be proved of it. */
export interface StateStep {
  readonly bits: number;
  /** Whether `step` and `output` honour smaller widths than `bits`. */
  readonly scalable?: boolean;
  readonly start?: bigint;
  step(state: bigint, bits: number): bigint;
  /** The output word of a state; the state itself if absent. */
  output?(state: bigint, bits: number): bigint;
  /** The width of `output` for a state of `bits` bits; the same if absent. */
  outputBits?(bits: number): number;
}

/** A function that is meant to take every value equally often. */
export interface OutputFunction {
  readonly inputBits: number;
  readonly outputBits: number;
  apply(input: bigint): number | bigint;
  /** The same as the output of a machine of one word, whose update means nothing, if the function is a graph. */
  readonly machine?: Machine;
}

/** Keystream in requests of chosen sizes, which is how a fast path or the tail of a block is reached. */
export interface Requests {
  readonly blockBytes: number;
  /** The bytes of one call for each size. Only the last size may be no multiple of the block. */
  run(keying: Keying, sizes: readonly number[]): Promise<Uint8Array>;
}

/** Anything that can be tested: a design, a cipher or a plug-in. Each suite uses the parts that are there. */
export interface Subject {
  readonly name: string;
  /** The width of an output word. Words are packed low bit first. */
  readonly wordBits: number;
  /** The key and IV in use, which also give their lengths. Both are empty if the subject takes none. */
  readonly keying: Keying;
  /** A keystream from its start, under the subject's own key and IV or under others. */
  open(keying?: Keying): Promise<Keystream>;
  /** Many setups in one call, where that is faster than `open`. */
  batches?(): Promise<SetupBatch>;
  /** The number that a name of `--set` now stands for, if it is a constant. */
  valueNamed?(name: string): bigint | undefined;
  /** Of code that fills a buffer. */
  readonly requests?: Requests;
  /** The design that the subject is, whether or not it is a graph. */
  readonly written?: WrittenDesign;
  /** The same design, if it is a graph. Otherwise `noGraph` says why not. */
  readonly design?: Design;
  readonly noGraph?: NoGraph;
  /** The T-functions inside a cipher, under its key and IV. */
  readonly cores?: readonly Design[];
  readonly state?: StateStep;
  /** What a plug-in declares about itself. A design declares the same through its machine and its spec. */
  readonly lfsr?: readonly number[];
  readonly outputFunction?: OutputFunction;
  readonly free?: FreeParameters;
}
