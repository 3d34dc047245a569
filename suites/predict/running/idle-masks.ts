// The formulas that peeling builds are full of masks which clear bits that are 0 anyway, or that nothing reads. In a
// loop of billions of guesses they are half of the work.
import { boundsOf } from '../../../generators/graph/bounds';
import { Graph } from '../../../generators/graph/graph';
import { isBitwise, type Node, operands, reachable } from '../../../generators/graph/node';
import { bitsRead } from '../../../generators/graph/operators';
import { bitLength, mask } from '../../../generators/words';

/** The bits of each node that can affect a root. */
function neededBits(roots: readonly Node[]): Map<Node, bigint> {
  const needed = new Map(roots.map((root) => [root, mask(root.bits)]));
  for (const node of reachable(roots).reverse()) {
    if (node.op === 'const' || node.op === 'var') continue;
    const own = needed.get(node) ?? 0n;
    const read = (operand: Node): bigint => {
      if (node.op === 'and' && node.b.op === 'const') return own & node.b.value;
      if (isBitwise(node) || node.op === 'resize') return own;
      if (node.op === 'shr') return own << BigInt(node.k);
      return mask(Math.min(operand.bits, bitsRead(node, bitLength(own))));
    };
    for (const operand of operands(node))
      needed.set(operand, (needed.get(operand) ?? 0n) | (read(operand) & mask(operand.bits)));
  }
  return needed;
}

/** The same values by fewer operations. */
export function withoutIdleMasks(roots: readonly Node[]): Node[] {
  const needed = neededBits(roots);
  return new Graph(32).rewrite(roots, (node, copyOf) => {
    if (!isBitwise(node)) return undefined;
    const [a, b, own] = [copyOf(node.a), copyOf(node.b), needed.get(node) ?? 0n];
    const matters = (operand: Node): bigint => boundsOf(operand).ones & own;
    if (node.op === 'and') return node.b.op === 'const' && (matters(a) & ~node.b.value) === 0n ? a : undefined;
    return matters(b) === 0n ? a : matters(a) === 0n ? b : undefined;
  });
}
