// Rewrites expressions of several widths into formulas of one, which is what the provers of T-functions read.
import { boundsOf, fitsIn } from '../../../../generators/graph/bounds';
import { Graph } from '../../../../generators/graph/graph';
import { isOperation, type Node, operands, type Operation, reachable } from '../../../../generators/graph/node';
import { movesBitsDown } from '../../../../generators/graph/operators';
import { bitLength, mask } from '../../../../generators/words';
import { attempt, Budget } from '../../../math/budget';
import { dependentBits, supportOf } from '../../common/dependence';
import { lower } from '../../compatibility/lower';

const WORK = 300_000;
/** These mean the same at any width that holds their operands. */
const OF_VALUES = new Set<Operation['op']>(['shr', 'shrBy', 'shlBy', 'div', 'rem', 'eq', 'lt', 'select', 'popcount']);

/** What stands for a node in the new graph, if it is not to be rewritten. */
export type LeafRule = (node: Node, graph: Graph) => Node | undefined;

/** The bits that a node can have. */
export function usedBits(node: Node): number {
  return bitLength(boundsOf(node).max);
}

export function widestIn(roots: readonly Node[], least: number): number {
  return reachable(roots).reduce((most, { bits }) => Math.max(most, bits), least);
}

function operationIn(graph: Graph, node: Operation, copyOf: (operand: Node) => Node): Node | undefined {
  const { bits } = graph;
  if (node.op === 'resize') return copyOf(node.a);
  if (node.op === 'lookup') {
    const table = node.table.map((entry) => BigInt.asUintN(bits, entry));
    return fitsIn(node.a, bits) ? graph.lookup(table, copyOf(node.a)) : undefined;
  }
  const whole = node.op === 'select' ? [node.flag] : node.op === 'shlBy' ? [node.b] : operands(node);
  const keepsMeaning = OF_VALUES.has(node.op) && whole.every((operand) => fitsIn(operand, bits));
  if (!movesBitsDown(node) || node.bits === bits || keepsMeaning) return graph.rebuild(node, copyOf);
  if (node.op !== 'rotl' || node.bits > bits) return undefined;
  const up = graph.binary('mul', copyOf(node.a), graph.constant(1n << BigInt(node.k)));
  return graph.binary('or', up, graph.unary('shr', copyOf(node.a), node.bits - node.k));
}

/** The value of each root modulo 2^n, in a graph of n bits. Undefined if that takes more bits to compute. */
export function inOneWidth(graph: Graph, roots: readonly Node[], leaf: LeafRule): Node[] | undefined {
  const copies = new Map<Node, Node | undefined>();
  const copyOf = (node: Node): Node => copies.get(node) as Node;
  const rewritten = (node: Node): Node | undefined => {
    if (node.op === 'const')
      return graph.constant(node.bits === graph.bits ? node.integer : BigInt.asUintN(graph.bits, node.value));
    return isOperation(node) && operands(node).every(copyOf) ? operationIn(graph, node, copyOf) : undefined;
  };
  for (const node of reachable(roots)) {
    const copy = leaf(node, graph) ?? rewritten(node);
    copies.set(
      node,
      copy && !fitsIn(copy, node.bits) ? graph.binary('and', copy, graph.constant(mask(node.bits))) : copy,
    );
  }
  return roots.every(copyOf) ? roots.map(copyOf) : undefined;
}

/** Whether no bit of a root depends on a higher bit of one of the words. */
function isTriangular(roots: readonly Node[], words: readonly string[], bits: number): boolean {
  const found = attempt(() => dependentBits(roots, { words, widths: words.map(() => bits) }, new Budget(WORK)));
  const columns = words.reduce((all) => (all << BigInt(bits)) | 1n, 0n);
  return roots.every((root) =>
    found?.get(root)?.every((bit, k) => (supportOf([bit]) & ~(columns * mask(k + 1))) === 0n),
  );
}

/**
 * The low bits of the roots as T-functions of `words`, in a graph of that many bits, if they are seen to be such.
 * `leaf` gives the variables in any graph. The words are taken to have no higher bits.
 */
export function asTFunctions(
  graph: Graph,
  roots: readonly Node[],
  words: readonly string[],
  leaf: LeafRule,
): Node[] | undefined {
  const direct = inOneWidth(graph, roots, leaf);
  if (direct) {
    const copy = new Graph(graph.bits);
    return lower(copy, copy.substitute(direct), words, new Budget(WORK)) || isTriangular(direct, words, graph.bits)
      ? direct
      : undefined;
  }
  // Bits move down within a wider value. There they may be seen to move up again.
  const wide = new Graph(widestIn(roots, graph.bits));
  const widened = inOneWidth(wide, roots, (node) => {
    const copy = leaf(node, wide);
    return copy?.op === 'var' && words.includes(copy.name)
      ? wide.binary('and', copy, wide.constant(mask(graph.bits)))
      : copy;
  });
  const serial = widened && lower(wide, widened, words, new Budget(WORK));
  return serial && inOneWidth(graph, serial, (node) => (node.op === 'var' ? graph.variable(node.name) : undefined));
}
