// Free functions. In the graph of a family, a call g(v) of one is written v ^ G, where the variable G marks it. No rule
// of structure looks inside an XOR with a variable, so what those rules remove with its marks is removed for every g.
import type { FunctionKind } from '../../../generators/design/free';
import type { Graph } from '../../../generators/graph/graph';
import { type Node, variablesOf } from '../../../generators/graph/node';
import { stateNodes } from '../common/nodes';
import { cutsUnder } from '../peeling/counts';

/** The kind of each free function, by the name of its mark. */
export type Marks = ReadonlyMap<string, FunctionKind>;

export const LINK_RULE =
  'Level parities add up under composition, and all those of a single cycle are odd. So any single cycle in a chain of maps acts as x + 1 does (Theorem 6.21).';

export function readsMarks(roots: readonly Node[], marks: Marks): boolean {
  return marks.size > 0 && variablesOf(roots).some((name) => marks.has(name));
}

/** The argument, if the node is a call of a free single cycle. */
export function argumentOfCycle(node: Node, marks: Marks): Node | undefined {
  if (node.op !== 'xor') return undefined;
  const isMark = (operand: Node): boolean => operand.op === 'var' && marks.get(operand.name) === 'single-cycle';
  return isMark(node.a) ? node.b : isMark(node.b) ? node.a : undefined;
}

/** The values that every path from the words to the root goes through, innermost first, without the words themselves. */
export function linksOf(root: Node, words: readonly string[]): Node[] {
  const varying = stateNodes({ roots: [root], words });
  return [...cutsUnder([root], (node) => varying.has(node))].filter(({ op }) => op !== 'var').reverse();
}

/** A map of x with the same answers at every level: each free single cycle that is a link of its chain is x + 1. */
export function withCyclesAsCounters(graph: Graph, root: Node, marks: Marks): Node {
  const links = new Set(linksOf(root, ['x']));
  return graph.rewrite([root], (node, copyOf) => {
    const argument = links.has(node) ? argumentOfCycle(node, marks) : undefined;
    return argument && graph.binary('add', copyOf(argument), graph.constant(1n));
  })[0];
}
