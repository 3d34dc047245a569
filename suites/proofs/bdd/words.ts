// Words whose bits are decision diagrams.
import { applyBits, constantBits, sliced } from '../../../generators/graph/bits';
import { isOperation, type Node, operands } from '../../../generators/graph/node';
import type { Bdd, BddSpace } from '../../math/bdd';
import { GiveUp } from '../../math/budget';
import { onDemand } from '../common/nodes';

/** Lowest bit first. */
export type Word = readonly Bdd[];

/**
 * The low `width` bits of any node. `leaf` gives those of the variables, and of any other node that it likes.
 * Operations that move bits down are right only on words of the full width.
 */
export function wordsOfNodes(
  space: BddSpace,
  width: number,
  leaf: (node: Node) => Word | undefined,
): (node: Node) => Word {
  const word: (node: Node) => Word = onDemand(
    (node) => (leaf(node) ? [] : operands(node)),
    (node) => {
      if (node.op === 'const') return constantBits(space, node.integer, width);
      const given = leaf(node);
      if (given) return given;
      if (!isOperation(node) || node.op === 'resize') throw new GiveUp();
      return sliced(space, applyBits(space, node, operands(node).map(word)), width);
    },
  );
  return word;
}
