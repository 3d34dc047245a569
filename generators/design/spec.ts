import type { CReading, CSource, ReachedConstant } from '../c/reading';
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

export type FormulaSpec = TFunctionSpec | WreathSpec | AbcSpec | MultiwordSpec;

/** What a design file holds. */
export type DesignSpec = FormulaSpec | CSpec;

export interface Design {
  /** Valid, and safe for JSON: every `Integer` is a decimal string. */
  readonly spec: DesignSpec;
  /** The one generator that the key, the IV and the given values make, at its first output. */
  readonly machine: Machine;
  /** Both are empty if the design takes none. */
  readonly keying: Keying;
  /** The generator for every key and IV, and for every value of the `free` names, which are those of `--set`. */
  family(free?: readonly string[]): Family | NoFamily;
  /** SHA-256 of what decides the generator's behaviour: not its names, `free`, `minPeriod`, `expect` or `seed`. */
  readonly hash: string;
  /** Formulas that may not mean what their author thinks. */
  readonly warnings: readonly string[];
  readonly reading?: CReading<CSpec>;
}
