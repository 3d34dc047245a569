// A short register in a wide word: whatever the start, its spare bits drain away and stay 0.
import { mask } from '../../../../generators/words';
import { boundsOf } from '../../../../generators/graph/bounds';
import { type Node, reachable } from '../../../../generators/graph/node';
import type { Machine } from '../../../../generators/machine';

/** In nodes that are copied. */
const WORK = 50_000;

export interface Drained {
  /** It reads only the bits that are left. */
  readonly machine: Machine;
  /** From then on it runs as the given one does. */
  readonly steps: number;
}

/** Undefined if all bits of the chosen words can stay in use. */
export function drained(machine: Machine, chosen: readonly number[]): Drained | undefined {
  const { graph, words, widths, updates } = machine;
  const left = new Map(chosen.map((word) => [word, mask(widths[word])]));
  const masked = ([word, ones]: [number, bigint]): [string, Node] => [
    words[word],
    graph.binary('and', graph.variable(words[word], widths[word]), graph.constant(ones, widths[word])),
  ];
  let [roots, steps] = [updates[0], 0];
  for (const most = WORK / reachable(roots).length; steps < most; steps++) {
    const shrinking = [...left].filter(([word, ones]) => ones & ~boundsOf(roots[word]).ones);
    if (shrinking.length === 0) break;
    for (const [word, ones] of shrinking) left.set(word, ones & boundsOf(roots[word]).ones);
    roots = graph.substitute(updates[0], Object.fromEntries([...left].map(masked)));
  }
  return steps > 0 ? { machine: { ...machine, updates: [roots] }, steps } : undefined;
}
