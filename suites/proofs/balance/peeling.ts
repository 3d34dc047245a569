// An output that, with some spare bits, can be peeled back to the state is one side of a bijection.
import { Graph } from '../../../generators/graph/graph';
import type { Budget } from '../../math/budget';
import { completion, confirmInverse, peel } from '../peeling/inverse';
import { movesText, partText } from '../peeling/wording';
import type { OutputPiece, Ruling } from './piece';

/** Gives up through the budget. */
export function byPeeling({ root, width, inputs }: OutputPiece, budget: Budget): Ruling | undefined {
  const graph = new Graph(root.bits);
  const peeled = peel([graph.resize(graph.substitute([root])[0], width)], inputs, budget);
  const found = completion(peeled, budget);
  if (!found) return undefined;
  confirmInverse(peeled, found.spare);
  const spare = found.spare.map(({ node, mask }) => partText(node, mask)).join('; ');
  const undone = `a bijection, which is undone by ${movesText(found.moves)}`;
  return {
    balanced: true,
    method: 'peeling',
    reason: spare ? `taken together with ${spare}, it is ${undone}` : `it is ${undone}`,
  };
}
