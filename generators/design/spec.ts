import type { CReading, CSource, ReachedConstant } from '../c/reading';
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

export interface CSpec extends CSource, Omit<CommonSpec, 'bits' | 'functions' | 'let'> {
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
  readonly machine: Machine;
  /** SHA-256 of what decides the generator's behaviour: not its names, `free`, `minPeriod`, `expect` or `seed`. */
  readonly hash: string;
  /** Formulas that may not mean what their author thinks. */
  readonly warnings: readonly string[];
  readonly reading?: CReading<CSpec>;
}
