// Normalises a graph for peeling, with what the linear view of its bits and the cases of its counts show.
import type { Graph } from '../../../generators/graph/graph';
import type { Node } from '../../../generators/graph/node';
import { normalise } from '../../../generators/graph/simplify/normalise';
import { casesOfCounts, distancesOf } from './counts';
import { BitView } from './view';

export function normalised(graph: Graph, roots: readonly Node[]): Node[] {
  const view = new BitView();
  return normalise(graph, roots, {
    bitsOf: (node) => view.of(node),
    sumsOf: (up, down) => casesOfCounts([up, down])?.map(([left, right]) => Number(left + right)),
    longest: (count) => distancesOf(count).at(-1) ?? count.bits,
  });
}
