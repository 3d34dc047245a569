// Spells narrow values as the low bits of wide ones, as a formula would.
import { fitsIn } from '../bounds';
import { type Node, reachable } from '../node';
import { movesBitsDown } from '../operators';
import { mask } from '../../words';
import type { Builder } from './builder';
import { namesItsWidth } from './narrow';

/**
 * The roots with every node as wide as the builder's graph. Bits above a root's own width are arbitrary. Undefined if
 * that would hide what the code does: a narrow rotation, or narrow arithmetic that is shifted down, as in a mixer.
 */
export function atOneWidth(builder: Builder, roots: readonly Node[]): Node[] | undefined {
  const { bits } = builder.graph;
  const copies = new Map<Node, Node>();
  const low = (node: Node): Node =>
    node.op === 'const' ? builder.constant(node.value, bits) : (copies.get(node) as Node);
  const whole = (node: Node): Node => builder.binary('and', low(node), mask(node.bits));
  for (const node of reachable(roots)) {
    if (node.op === 'const' && node.bits <= bits) continue;
    const isNarrow = node.bits < bits;
    const isMixer = node.op === 'shr' && node.a.op !== 'resize' && !fitsIn(low(node.a), node.bits);
    if (node.bits > bits || (isNarrow && (node.op === 'var' || namesItsWidth(node) || isMixer))) return undefined;
    if (node.op === 'resize') copies.set(node, node.bits < node.a.bits ? low(node.a) : whole(node.a));
    else if (node.op === 'select') copies.set(node, builder.select(whole(node.flag), low(node.yes), low(node.no)));
    else copies.set(node, builder.rebuild(node, movesBitsDown(node) ? whole : low, bits));
  }
  return roots.map(low);
}
