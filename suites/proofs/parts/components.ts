// Which words read which, and the machines that some of the words make up.
import { variablesOf } from '../../../generators/graph/node';
import { joinState, type Machine, referenceMachine, splitState, stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import type { Component } from './part';

/** For each word, those that its next value reads. */
export function wordsRead({ words, updates }: Machine): number[][] {
  const indices = new Map(words.map((name, word) => [name, word]));
  return updates[0].map((root) => variablesOf([root]).flatMap((name) => indices.get(name) ?? []));
}

/** The words and all that feed them. */
export function upstreamOf(words: Iterable<number>, reads: readonly (readonly number[])[]): Set<number> {
  const seen = new Set(words);
  for (const word of seen) for (const read of reads[word]) seen.add(read);
  return seen;
}

/** The strongly connected components, each after those that it reads (Kosaraju). */
export function componentsOf(reads: readonly (readonly number[])[]): number[][] {
  const readers = reads.map((): number[] => []);
  reads.forEach((read, word) => read.forEach((source) => readers[source].push(word)));
  const [finished, visited] = [[] as number[], new Set<number>()];
  for (const root of range(reads.length).reverse()) {
    for (const stack = [root]; stack.length > 0;) {
      const word = stack.pop() as number;
      if (word < 0) finished.push(~word);
      else if (!visited.has(word) && visited.add(word)) stack.push(~word, ...readers[word]);
    }
  }
  const placed = new Set<number>();
  return finished.reverse().flatMap((root) => {
    if (placed.has(root)) return [];
    const component = new Set([root]);
    for (const word of component) for (const read of reads[word]) if (!placed.has(read)) component.add(read);
    for (const word of component) placed.add(word);
    return [[...component].sort((left, right) => left - right)];
  });
}

/** The machine of these words, in this order, without an output. */
export function machineOf(machine: Machine, words: readonly number[]): Machine {
  const pick = <Item>(items: readonly Item[]): Item[] => words.map((word) => items[word]);
  const widths = pick(machine.widths);
  return {
    ...machine,
    bits: Math.max(...widths),
    words: pick(machine.words),
    widths,
    origins: machine.origins && pick(machine.origins),
    updates: [pick(machine.updates[0])],
    outputs: undefined,
    outputBits: stateBits({ widths }),
    start: joinState(pick(splitState(machine, machine.start)), widths),
  };
}

export function isClosed({ step, closure }: Component): boolean {
  return step === closure;
}

/** The step of a machine without a control, by the reference evaluator. */
export function stepOf(machine: Machine): (state: bigint) => bigint {
  const { next } = referenceMachine(machine);
  return (state) => next({ state, clock: 0n }).state;
}
