// A generator that fills a buffer now and then, and hands it out word by word, has one block for its real step.
import { type Machine, splitState } from '../../../../generators/machine';
import { stepOf, upstreamOf, wordsRead } from '../components';
import { lapsOf, stepsOf } from './laps';
import type { Unwound } from './ring';

const MAX_NODES = 100_000;

export interface Blocks extends Unwound {
  /** The steps that make one of `machine`, in which the indices are constant. The period is that many times its own. */
  readonly stride: bigint;
}

/** Undefined unless some word waits for an index, and all the words depend on it. */
export function inBlocks(machine: Machine): Blocks | undefined {
  const { words, widths } = machine;
  const reads = wordsRead(machine);
  for (const lap of lapsOf(machine)) {
    const indices = [...lap.values.keys()];
    if (!words.every((_, word) => indices.some((index) => upstreamOf([word], reads).has(index)))) continue;
    const { graph, steps } = stepsOf({ ...machine, outputs: undefined }, lap) ?? {};
    if (!graph || !steps) continue;
    const variables = words.map((name, word) => graph.variable(name, widths[word]));
    if (!steps.some((step) => step.some((root, word) => root === variables[word]))) continue;
    const next = stepOf(machine);
    const [before, after] = [machine.start, steps.reduce((state) => next(state), machine.start)].map((state) =>
      splitState(machine, state),
    );
    // Only the low bits of an index may have come round.
    if (indices.some((index) => before[index] !== after[index])) continue;
    let roots = variables;
    for (const step of steps) {
      if (graph.size > MAX_NODES) return undefined;
      roots = graph.substitute(step, Object.fromEntries(words.map((name, word) => [name, roots[word]])));
    }
    const updates = [
      roots.map((root, word) => (lap.values.has(word) ? graph.constant(before[word], widths[word]) : root)),
    ];
    return { machine: { ...machine, graph, updates, outputs: undefined }, indices, stride: BigInt(lap.length) };
  }
  return undefined;
}
