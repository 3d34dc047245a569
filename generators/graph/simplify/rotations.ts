// Recognises the ways in which C spells a rotation.
import { boundsOf } from '../bounds';
import { exponentOfTwo, type Graph } from '../graph';
import type { Node } from '../node';

const MAX_TERMS = 32;

/** Whether the sum of two counts is always a multiple of `width`, which is a power of 2. */
function cancel(left: Node, right: Node, width: bigint): boolean {
  const weights = new Map<Node | 'constant', bigint>();
  const terms: [Node, bigint][] = [
    [left, 1n],
    [right, 1n],
  ];
  const add = (key: Node | 'constant', weight: bigint): unknown => weights.set(key, (weights.get(key) ?? 0n) + weight);
  for (const [node, weight] of terms) {
    if (terms.length > MAX_TERMS) return false;
    const keepsLowBits = node.op === 'and' && node.b.op === 'const' && (node.b.value + 1n) % width === 0n;
    if (node.op === 'const') add('constant', weight * node.value);
    else if (node.op === 'add' || node.op === 'sub') {
      terms.push([node.a, weight], [node.b, node.op === 'add' ? weight : -weight]);
    } else if (keepsLowBits || node.op === 'resize') terms.push([node.a, weight]);
    else add(node, weight);
  }
  return [...weights.values()].every((weight) => weight % width === 0n);
}

function joined(graph: Graph, op: Node['op'], up: Node, down: Node): Node | undefined {
  if (up.op === 'mul' && down.op === 'shr' && up.a === down.a && exponentOfTwo(up.b) === up.bits - down.k) {
    return graph.unary('rotl', up.a, up.bits - down.k);
  }
  if (up.op !== 'shlBy' || down.op !== 'shrBy' || up.a !== down.a) return undefined;
  const [left, right, width] = [boundsOf(up.b), boundsOf(down.b), BigInt(up.bits)];
  const inRange = left.max <= width && right.max <= width && left.max + right.max < 2n * width;
  // With both counts 0, only "|" gives the word itself.
  const mayOverlap = op !== 'or' && left.min + right.min === 0n;
  return inRange && !mayOverlap && cancel(up.b, down.b, width) ? graph.binary('rotlBy', up.a, up.b) : undefined;
}

/** The rotation that the node is, if it is one. */
export function rotationOf(graph: Graph, node: Node): Node | undefined {
  if (node.op !== 'or' && node.op !== 'xor' && node.op !== 'add') return undefined;
  return joined(graph, node.op, node.a, node.b) ?? joined(graph, node.op, node.b, node.a);
}
