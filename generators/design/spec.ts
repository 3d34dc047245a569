import type { Machine } from '../machine';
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
  update: string[];
  output?: string;
}

export interface CSpec extends Omit<CommonSpec, 'bits' | 'functions' | 'let'> {
  kind: 'c';
  /** The types in the code give the widths, and the code has its own functions. */
  bits: number;
  update: string;
  functions?: undefined;
  let?: undefined;
  /** The path of the file. Beside `code`, only its name in messages. */
  source?: string;
  code?: string;
  /** The text of each file that the code includes. */
  headers?: Record<string, string>;
  function?: string;
  init?: string;
  include?: string[];
  define?: Record<string, string>;
  /** What the start is drawn from, if nothing gives it. */
  seed?: number;
}

export type FormulaSpec = TFunctionSpec | WreathSpec | AbcSpec | MultiwordSpec;

/** What a design file holds. */
export type DesignSpec = FormulaSpec | CSpec;

/** A number that the step of a design in C reaches. */
export interface SourceConstant {
  /** What `--set` takes, if it is a macro, an enumerator or a variable. */
  readonly name?: string;
  /** How to point at it in a sentence. */
  readonly label: string;
  readonly place: string;
  readonly value: bigint;
  /** Whether it stands in the count of a shift. */
  readonly isCount: boolean;
  changedTo(value: bigint): DesignSpec;
}

/** What was found in reading a design in C. */
export interface CReading {
  readonly step: string;
  readonly startDrawn: boolean;
  /** The variables that the step only reads, other than constants and tables. Drawn ones are odd. */
  readonly parameters: readonly { name: string; bits: number; value: bigint; given: boolean }[];
  constants(): SourceConstant[];
  /** How wide a value `--set` takes for the name. Refuses a name that the step does not depend on. */
  readonly widthOf: (name: string) => number;
  /** The machine with parameters as further words that never change: all, or those that were given no value. */
  withParameterWords(which: 'all' | 'unset'): Machine;
}

export interface Design {
  /** Valid, and safe for JSON: every `Integer` is a decimal string. */
  readonly spec: DesignSpec;
  readonly machine: Machine;
  /** SHA-256 of what decides the generator's behaviour: not its names, `free`, `minPeriod`, `expect` or `seed`. */
  readonly hash: string;
  /** Formulas that may not mean what their author thinks. */
  readonly warnings: readonly string[];
  readonly reading?: CReading;
}
