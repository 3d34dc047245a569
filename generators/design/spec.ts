import type { Assumptions, CSource, OpenParameter, ReachedConstant } from '../c/reading';
import type { Machine } from '../machine';
import type { Family, NoFamily } from '../machine/family';
import type { Keying } from '../machine/keying';
import type { FreeParameters } from './free';

export const STATUSES = ['pass', 'fail', 'note', 'unknown', 'skipped'] as const;
export type Status = (typeof STATUSES)[number];

/** Exact at any size. A string is decimal, `0x` or `0b`; a number must be a safe integer. */
export type Integer = string | number | bigint;

export interface LfsrSpec {
  polynomial: number[];
  start?: Integer;
}

interface CommonSpec {
  name?: string;
  description?: string;
  bits: number;
  params?: Record<string, Integer>;
  functions?: Record<string, string>;
  let?: Record<string, string>;
  /** Lists whose length is a power of 2. A formula reads one as S[v]. */
  tables?: Record<string, Integer[]>;
  keyBytes?: number;
  ivBytes?: number;
  /** In hex. Zeros by default. */
  key?: string;
  iv?: string;
  /** Formulas in the words k0, k1, … of the key and v0, v1, … of the IV, for parameters, words and `lfsr`. */
  setup?: Record<string, string | string[]>;
  /** Steps before the first output. */
  discard?: number;
  free?: FreeParameters;
  start?: Integer;
  outputBits?: number;
  bitOrder?: 'lsb' | 'msb';
  /** The period that the author claims. It may be written as 2^64 or 2^64-1. */
  minPeriod?: Integer;
  expect?: Record<string, Status>;
}

export interface TFunctionSpec extends CommonSpec {
  kind: 't-function';
  update: string;
  output?: string;
}

export interface WreathSpec extends CommonSpec {
  kind: 'wreath';
  control?: Integer[] | { lfsr: LfsrSpec };
  update: string | string[];
  output?: string | string[];
}

export interface AbcSpec extends CommonSpec {
  kind: 'abc';
  lfsr: LfsrSpec;
  a: Integer[];
  b: Integer[];
  d: Integer;
  weights: Integer[];
}

export interface MultiwordSpec extends Omit<CommonSpec, 'start'> {
  /** A list has one value for each word. A resolved design has the one number. */
  start?: Integer | Integer[];
  kind: 'multiword';
  words: string[];
  control?: Integer[] | { lfsr: LfsrSpec };
  update: string[];
  output?: string;
}

export interface CSpec
  extends CSource, Omit<CommonSpec, 'bits' | 'functions' | 'let' | 'tables' | 'setup' | 'discard'> {
  kind: 'c';
  /** The code has its own. */
  functions?: undefined;
  let?: undefined;
}

export type SourceConstant = ReachedConstant<DesignSpec>;
export type DesignConstant = Omit<SourceConstant, 'place'>;

export type FormulaSpec = TFunctionSpec | WreathSpec | AbcSpec | MultiwordSpec;

/** What a design file holds. */
export type DesignSpec = FormulaSpec | CSpec;

/** What every design has, also one in C that runs but is no graph. */
export interface WrittenDesign {
  /** Valid, and safe for JSON: every `Integer` is a decimal string. */
  readonly spec: DesignSpec;
  /** SHA-256 of what decides the generator's behaviour: not its names, `free`, `minPeriod`, `expect` or `seed`. */
  readonly hash: string;
  /** Both are empty if the design takes none. */
  readonly keying: Keying;
  /** What may not mean what its author thinks. */
  readonly warnings: readonly string[];
  readonly assumed: Assumptions;
  /** How wide a value `--set` takes for the name. It may refuse a name that the design does not have. */
  readonly widthOf: (name: string) => number;
  /** The number that a name of `--set` now stands for, if it is a constant. */
  readonly valueNamed: (name: string) => bigint | undefined;
}

/** A design whose step and output are a graph. */
export interface Design extends WrittenDesign {
  /** The one generator that the key, the IV and the given values make, at its first output. */
  readonly machine: Machine;
  /** The generator for every key and IV, and for every value of the `free` names, which are those of `--set`. */
  family(free?: readonly string[]): Family | NoFamily;
  /** The variables that the step only reads and the design leaves to its user. A formula's are all constants. */
  readonly parameters: readonly OpenParameter[];
  /** The machine with those as further words that never change: all, or the ones that were given no value. */
  withParameterWords(which: 'all' | 'unset'): Machine;
  /** The numbers that the step reaches, which a repair may change. */
  constants(): DesignConstant[];
}

/** Why code that runs has no graph. */
export interface NoGraph {
  /** With the file and the line that stopped the proofs. */
  readonly reason: string;
  /**
   * The words that depend on nothing but each other, if there are any. Their period divides that of the whole state.
   * The output of this design means nothing.
   */
  readonly part?: Design;
}
