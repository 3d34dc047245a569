// Undoes C's promotions: each node is computed once, at the least width that serves all its users.
import { boundsOf } from '../bounds';
import { isOperation, type Node, operands, type Operation, reachable } from '../node';
import { rowOf } from '../operators';
import { bitLength, mask } from '../../words';
import type { Builder } from './builder';

const LEAST_BITS = 8;

/** The narrowest integer type that has so many bits. */
export function typeWidth(bits: number): number {
  return Math.max(LEAST_BITS, 2 ** Math.ceil(Math.log2(bits)));
}

function fullWidth(node: Node): number {
  return typeWidth(bitLength(boundsOf(node).max));
}

/** The operands that must be whole for the low bits of the result to be right. */
export function readWhole(node: Operation): Node[] {
  if (node.op === 'shlBy') return [node.b];
  if (node.op === 'select' || node.op === 'resize' || rowOf(node).tFunction) return [];
  return operands(node);
}

/** Whether the operation is another one at another width, even on small values. */
export function namesItsWidth({ op }: Node): boolean {
  return op === 'rotl' || op === 'rotlBy' || op === 'clz' || op === 'ctz' || op === 'rev';
}

function widthOf(node: Node, wanted: number): number {
  if (!isOperation(node) || node.op === 'lookup' || namesItsWidth(node)) return node.bits;
  return Math.min(node.bits, Math.max(wanted, ...readWhole(node).map(fullWidth)));
}

export function narrowed(builder: Builder, roots: readonly Node[]): Node[] {
  const nodes = reachable(roots);
  const wanted = new Map(roots.map((root) => [root, root.bits]));
  const widths = new Map<Node, number>();
  const isAside = (node: Node, operand: Node): boolean =>
    node.op === 'lookup' || (node.op === 'select' && operand === node.flag);
  for (const node of nodes.toReversed()) {
    const bits = widthOf(node, wanted.get(node) as number);
    widths.set(node, bits);
    operands(node).forEach((operand, index) => {
      const need = index === 0 && isAside(node, operand) ? fullWidth(operand) : bits;
      wanted.set(operand, Math.max(wanted.get(operand) ?? 0, need));
    });
  }
  const copies = new Map<Node, Node>();
  const copyOf = (node: Node): Node => copies.get(node) as Node;
  const at = (node: Node, bits: number): Node =>
    node.op === 'const' ? builder.constant(node.value, bits) : builder.resize(copyOf(node), bits);
  for (const node of nodes) {
    const bits = widths.get(node) as number;
    if (node.op === 'const') continue;
    if (node.op === 'lookup') copies.set(node, builder.lookup(node.table, copyOf(node.a), bits));
    else if (node.op === 'select') {
      copies.set(node, builder.select(copyOf(node.flag), at(node.yes, bits), at(node.no, bits)));
    } else
      copies.set(
        node,
        builder.rebuild(node, (operand) => at(operand, bits), bits),
      );
  }
  return roots.map((root) => at(root, root.bits));
}

/** Copies the roots, and spells a word that is cut and then extended again as a mask. */
export function withMasks(builder: Builder, roots: readonly Node[]): Node[] {
  return builder.graph.rewrite(roots, (node, copyOf) =>
    node.op === 'resize' && node.a.op === 'resize' && node.a.a.bits === node.bits
      ? builder.binary('and', copyOf(node.a.a), mask(node.a.bits))
      : builder.rebuild(node, copyOf),
  );
}
