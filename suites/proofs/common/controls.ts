// The control words of one round, in a form that does not need a walk when there are 2^127 − 1 of them.
import type { Bindings } from '../../../generators/graph/evaluate';
import { movesBitsDown } from '../../../generators/graph/operators';
import { CONTROL, type Lfsr, nextClock } from '../../../generators/machine';
import { mask } from '../../../generators/words';
import type { ClockFunction, ControlCase, Controls } from './clock-function';
import { stateNodes } from './nodes';

export interface ControlCases extends Iterable<ControlCase> {
  readonly count: number;
}

/** Merges the words that agree modulo 2^bits, keeping the first of each kind. */
export function listOf(cases: Iterable<ControlCase>, bits: number): ControlCase[] {
  const merged = new Map<bigint, ControlCase>();
  for (const { bindings, odd } of cases) {
    const key = BigInt.asUintN(bits, bindings[CONTROL] ?? 0n);
    const known = merged.get(key) ?? { bindings, odd: false };
    merged.set(key, { bindings: known.bindings, odd: known.odd !== odd });
  }
  return [...merged.values()];
}

export function* orbitOf(lfsr: Lfsr, bits: number): Generator<ControlCase> {
  let clock = lfsr.start;
  const step = (odd: boolean): ControlCase => {
    const bindings = { [CONTROL]: BigInt.asUintN(bits, clock) };
    clock = nextClock(lfsr, clock);
    return { bindings, odd };
  };
  // Without the term 1 the register has a tail, whose words occur but are not part of a round.
  if ((lfsr.polynomial & 1n) === 0n) for (let index = 0; index < lfsr.degree; index++) yield step(false);
  const first = clock;
  do yield step(true);
  while (clock !== first);
}

function* allWords(names: readonly string[], degree: number, seen: number, bits: number): Generator<ControlCase> {
  const width = Math.min(seen, degree);
  for (let packed = seen < degree ? 0n : 1n; packed < 1n << BigInt(width * names.length); packed++) {
    // The register is never 0, so the words with low bits 0 are one fewer than the others.
    const words = packed === 0n ? (1n << BigInt(seen)) & mask(bits) : undefined;
    const entries = names.map((name, index) => [name, words ?? (packed >> BigInt(index * width)) & mask(width)]);
    yield { bindings: Object.fromEntries(entries), odd: seen >= degree || packed === 0n };
  }
}

/** Control words that stand for all those of the round, as far as the bits up to `level` can tell them apart. */
export function casesAt({ controls, roots, bits }: ClockFunction, level: number): ControlCases {
  const movesControl = [...stateNodes({ roots, words: namesOf(controls) })].some(movesBitsDown);
  const seen = movesControl ? bits : Math.min(level + 1, bits);
  if (controls.kind === 'list') {
    const cases = listOf(controls.cases, seen);
    return { count: cases.length, [Symbol.iterator]: () => cases.values() };
  }
  if (controls.kind === 'orbit') {
    const count = Number(controls.orbit?.period ?? 1n << BigInt(controls.lfsr.degree));
    return { count, [Symbol.iterator]: () => orbitOf(controls.lfsr, bits) };
  }
  const { names, degree } = controls;
  const count = 2 ** (Math.min(seen, degree) * names.length);
  return { count, [Symbol.iterator]: () => allWords(names, degree, seen, bits) };
}

export function namesOf(controls: Controls): readonly string[] {
  if (controls.kind === 'all') return controls.names;
  return controls.kind === 'list' ? Object.keys(controls.cases[0].bindings) : [CONTROL];
}

export function firstCases(cases: Iterable<ControlCase>, count: number): Bindings[] {
  const first: Bindings[] = [];
  for (const { bindings } of cases) if (first.push(bindings) === count) break;
  return first;
}
