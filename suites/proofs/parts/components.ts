// Which words read which, and the machines that some of the words make up.
import { bare } from '../../../generators/graph/bounds';
import { evaluator } from '../../../generators/graph/evaluate';
import { type Node, operands, variablesOf } from '../../../generators/graph/node';
import { joinState, type Machine, offsetsOf, splitState, stateBits } from '../../../generators/machine';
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
    updates: machine.updates.map(pick),
    outputs: undefined,
    outputBits: stateBits({ widths }),
    start: joinState(pick(splitState(machine, machine.start)), widths),
  };
}

/** The machine of the named words and all that feed them. Undefined if it lacks one of the names. */
export function upstreamMachine(machine: Machine, names: readonly string[]): Machine | undefined {
  const words = names.map((name) => machine.words.indexOf(name));
  if (words.includes(-1)) return undefined;
  return machineOf(
    machine,
    [...upstreamOf(words, wordsRead(machine))].sort((left, right) => left - right),
  );
}

export function isClosed({ step, closure }: Pick<Component, 'step' | 'closure'>): boolean {
  return step === closure;
}

/** The step of a machine without a control, by the reference evaluator. */
export function stepOf({ words, widths, updates }: Machine): (state: bigint) => bigint {
  const [evaluate, offsets] = [evaluator(updates[0]), offsetsOf(widths).map(BigInt)];
  return (state) => {
    const bindings: Record<string, bigint> = {};
    words.forEach((name, word) => (bindings[name] = BigInt.asUintN(widths[word], state >> offsets[word])));
    return evaluate(bindings).reduce((next, value, word) => next | (value << offsets[word]), 0n);
  };
}

/** The same generator, that many steps on. */
export function advanced(machine: Machine, steps: number): Machine {
  const next = stepOf(machine);
  let { start } = machine;
  for (let step = 0; step < steps; step++) start = next(start);
  return { ...machine, start };
}

/** A node that reads the words only through their next values, as the same function of the words themselves. */
export function ofNextState(node: Node, { graph, words, widths, updates }: Machine): Node | undefined {
  const sources = updates[0].map(bare);
  const wordOf = (inner: Node): number =>
    inner.op === 'const' ? -1 : Math.max(updates[0].indexOf(inner), sources.indexOf(inner));
  const seen = new Set([node]);
  for (const inner of seen) if (wordOf(inner) < 0) for (const operand of operands(inner)) seen.add(operand);
  if ([...seen].some((inner) => inner.op === 'var' && wordOf(inner) < 0)) return undefined;
  return graph.rewrite([node], (inner) => {
    const word = wordOf(inner);
    return word < 0 ? undefined : graph.resize(graph.variable(words[word], widths[word]), inner.bits);
  })[0];
}
