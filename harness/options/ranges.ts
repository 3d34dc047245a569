// The values of `--rounds` and `--shard`, as people write them.
import { range } from '../../generators/range';
import { parseCount } from './units';

const MAX_ROUNDS_VALUES = 2048;

export const ROUNDS_FORM = `NAME=A..B or NAME=A..B:STEP, such as ROUNDS=1..8, with A up to B and at most ${MAX_ROUNDS_VALUES} values`;
export const SHARD_FORM = 'I/N with I from 1 to N, such as 3/16';

export interface WrittenRounds {
  readonly name: string;
  readonly rounds: readonly number[];
}

export function parseRounds(text: string): WrittenRounds | undefined {
  const [, name, ...numbers] = /^\s*([^=\s]+)\s*=([^.]+)\.\.([^.:]+)(?::(.+))?$/.exec(text) ?? [];
  const [first = NaN, last = NaN, step = NaN] = numbers.map((written = '1') => parseCount(written));
  const count = Math.floor((last - first) / step) + 1;
  if (!(count >= 1 && count <= MAX_ROUNDS_VALUES)) return undefined;
  return { name, rounds: range(count).map((index) => first + index * step) };
}

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly of: number;
}

export function parseShard(text: string): Shard | undefined {
  const [index, of] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text.trim()) ?? []).slice(1).map(Number);
  return index >= 1 && index <= of ? { index, of } : undefined;
}
