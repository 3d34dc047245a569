// A narrow value in a wide type. Its spare bits either drain away from every start, as those of a 16-bit register in an
// `unsigned` do, or stay 0 once they are 0, as the upper halves of 32-bit words in a `long`. Either way the states that
// the generator runs through have fewer bits than its types, and a step that reads only those has the same run.
import { boundsOf, usedBits } from '../../../../generators/graph/bounds';
import { Graph } from '../../../../generators/graph/graph';
import { type Node, reachable } from '../../../../generators/graph/node';
import { type Machine, splitState } from '../../../../generators/machine';
import { bitLength, mask } from '../../../../generators/words';

/** In nodes that are copied, for each part. */
const WORK = 50_000;
/** A start that stays within fewer bits than this, and than half of its type, is on a short cycle and no narrow value. */
const LEAST_BITS = 8;

/** For some words, by their places, the bits that can be 1. */
export type WordMasks = ReadonlyMap<number, bigint>;

/** The updates of the chosen words, reading only the bits of the masks. */
export function maskedUpdates(graph: Graph, machine: Machine, masks: WordMasks, chosen: readonly number[]): Node[] {
  const { words, widths, updates } = machine;
  const masked = ([word, ones]: [number, bigint]): [string, Node] => [
    words[word],
    graph.binary('and', graph.variable(words[word], widths[word]), graph.constant(ones, widths[word])),
  ];
  const roots = chosen.map((word) => updates[0][word]);
  return graph.substitute(roots, Object.fromEntries([...masks].map(masked)));
}

/** What the chosen words can hold after a step, as long as the work lasts. `known` holds for other words. */
function imager(
  machine: Machine,
  chosen: readonly number[],
  known: WordMasks,
): (masks: bigint[]) => Node[] | undefined {
  const graph = new Graph(machine.graph.bits);
  let rounds = WORK / reachable(chosen.map((word) => machine.updates[0][word])).length;
  return (masks) => {
    const all = new Map([...known, ...chosen.map((word, at) => [word, masks[at]] as const)]);
    return rounds-- > 0 ? maskedUpdates(graph, machine, all, chosen) : undefined;
  };
}

/** The bits of the chosen words that are left after `steps` steps, whatever the start. */
export function drained(
  machine: Machine,
  chosen: readonly number[],
  known: WordMasks,
): { ones: bigint[]; steps: number } {
  const imageOf = imager(machine, chosen, known);
  for (let [ones, steps] = [chosen.map((word) => mask(machine.widths[word])), 0]; ; steps++) {
    const fewer = imageOf(ones)?.map((root, at) => ones[at] & boundsOf(root).ones);
    if (!fewer || fewer.every((left, at) => left === ones[at])) return { ones, steps };
    ones = fewer;
  }
}

/** The width that the step itself keeps the chosen words to, if the start is within it. */
export function keptWidth(machine: Machine, chosen: readonly number[], known: WordMasks): number | undefined {
  const [imageOf, start] = [imager(machine, chosen, known), splitState(machine, machine.start)];
  const widest = Math.max(...chosen.map((word) => usedBits(machine.updates[0][word])));
  const needed = Math.max(...chosen.map((word) => bitLength(start[word])));
  if (needed >= widest) return undefined;
  // The width grows from 1 and not from that of the start, so that it is the step that sets it.
  for (let width = 1; width < widest;) {
    const image = imageOf(chosen.map((word) => mask(Math.min(width, machine.widths[word]))));
    const reached = Math.max(...(image?.map(usedBits) ?? [Infinity]));
    if (reached <= width) return width >= Math.max(needed, 2, Math.min(LEAST_BITS, widest / 2)) ? width : undefined;
    width = reached;
  }
  return undefined;
}
