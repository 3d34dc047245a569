import { isOperation, type Node, operands, type Operation, reachable } from './node';
import { rowOf } from './operators';

/** Sharing lets a small graph stand for an exponentially long formula. */
const MAX_CHARACTERS = 10_000;

export function printInteger(value: bigint): string {
  if (value < 0n) return `-${printInteger(-value)}`;
  return value < 65536n ? String(value) : `0x${value.toString(16)}`;
}

function standsBare(inner: Node, outer: Operation, left: boolean): boolean {
  if (rowOf(outer).isCall) return true;
  if (inner.op === 'const') return inner.integer >= 0n;
  if (!isOperation(inner) || rowOf(inner).isCall) return true;
  if (outer.op === 'pow' || outer.op === 'inv' || outer.op === 'rem') return false;
  if (inner.op === 'pow' || inner.op === 'mul') return true;
  if (inner.op === 'add' || inner.op === 'sub') return outer.op === 'add' || (outer.op === 'sub' && left);
  return inner.op === outer.op && (inner.op === 'and' || inner.op === 'or' || inner.op === 'xor');
}

function spell(node: Node, texts: readonly string[]): string {
  if (node.op === 'const') return printInteger(node.integer);
  if (node.op === 'var') return node.name;
  const operand = (inner: Node, index: number): string =>
    standsBare(inner, node, index === 0) ? texts[inner.id] : `(${texts[inner.id]})`;
  return rowOf(node).print(node, operands(node).map(operand));
}

/** A formula that reads back as the same function, unless it is so long that parts become `…`. */
export function print(root: Node): string {
  const texts: string[] = [];
  for (const node of reachable([root])) {
    const text = spell(node, texts);
    texts[node.id] = text.length > MAX_CHARACTERS ? '…' : text;
  }
  return texts[root.id];
}
