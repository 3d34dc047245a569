import { InputError } from '../../../generators/errors';
import { evaluator } from '../../../generators/graph/evaluate';
import { bindingsAt, type Machine, startOf } from '../../../generators/machine';

/** A design's first clock function g_0, as a map of the words of its state. */
export interface ClockMap {
  readonly bits: number;
  readonly words: readonly string[];
  apply(point: readonly bigint[]): bigint[];
}

export function clockMapOf(machine: Machine): ClockMap {
  const { bits, words, updates } = machine;
  const evaluate = evaluator(updates[0]);
  const start = bindingsAt(machine, startOf(machine));
  const apply = (point: readonly bigint[]): bigint[] =>
    evaluate({ ...start, ...Object.fromEntries(words.map((name, index) => [name, point[index]])) });
  return { bits, words, apply };
}

export function requireOneWord({ words }: ClockMap, tool: string): void {
  if (words.length > 1) throw new InputError(`${tool} needs a function of one word, and this one has ${words.length}`);
}

export function requireWithin(name: string, value: number, max: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= max) return;
  throw new InputError(`${name} must be a whole number from 1 to ${max}, not ${value}`);
}
