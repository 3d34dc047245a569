// Rewrites a graph into shapes that can be undone, without changing the bits that its roots give. It looks at how many
// low bits of each node matter, and so finds the rotations that are hidden in wider shifts.
import { bitLength } from '../../words';
import type { Graph } from '../graph';
import { type Binary, isOperation, type Node, operands, reachable } from '../node';
import { bitsRead } from '../operators';
import { lowRotation, rotationOf } from './rotations';

/** What an analysis of the graph has found. */
export interface NodeFacts {
  /** The bits of a node that can change, and the value of the others. */
  bitsOf(node: Node): { readonly varying: bigint; readonly offset: bigint };
  /** Every value that the sum of two counts can have, if they are few. */
  sumsOf(left: Node, right: Node): readonly number[] | undefined;
  /** The most that a count can be. */
  longest(count: Node): number;
}

/** How many low bits of each node matter. */
function demandOf(roots: readonly Node[]): Map<Node, number> {
  const demand = new Map(roots.map((root) => [root, root.bits]));
  for (const node of reachable(roots).filter(isOperation).reverse()) {
    const read = bitsRead(node, demand.get(node) ?? 0);
    for (const operand of operands(node))
      demand.set(operand, Math.max(demand.get(operand) ?? 0, Math.min(read, operand.bits)));
  }
  return demand;
}

/** Copies the roots into `graph`. Values that never change become constants, and rotations are named as such. */
export function normalise(graph: Graph, roots: readonly Node[], facts: NodeFacts): Node[] {
  const demand = demandOf(roots);

  /** The low bits of a shift that never reach the word's end are those of a rotation, which loses nothing. */
  const window = ({ a, b, bits }: Binary, wanted: number, copyOf: (node: Node) => Node): Node | undefined => {
    const width = wanted + facts.longest(b);
    if (width > bits || wanted === 0) return undefined;
    const back = graph.binary('sub', graph.constant(BigInt(width), bits), copyOf(b));
    return lowRotation(graph, copyOf(a), back, width, bits);
  };

  const reshaped = (node: Node, copyOf: (node: Node) => Node): Node | undefined => {
    const wanted = demand.get(node) ?? node.bits;
    if (node.op === 'shrBy') return window(node, wanted, copyOf);
    if (node.op === 'select') {
      // What the branches have in common needs no flag.
      const [flag, yes, no] = operands(node).map(copyOf);
      return graph.binary('xor', no, graph.select(flag, graph.binary('xor', yes, no), graph.constant(0n, node.bits)));
    }
    const lengthOf = (word: Node): number => {
      const { varying, offset } = facts.bitsOf(copyOf(word));
      return bitLength(varying | offset);
    };
    return rotationOf(graph, node, { wanted, copyOf, lengthOf, sumsOf: facts.sumsOf });
  };

  return graph.rewrite(roots, (node, copyOf) => {
    const copy = reshaped(node, copyOf) ?? graph.rebuild(node, copyOf);
    const { varying, offset } = facts.bitsOf(copy);
    return varying === 0n ? graph.constant(offset, node.bits) : copy;
  });
}
