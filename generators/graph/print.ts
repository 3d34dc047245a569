import { type Node, reachable } from './node';

const SYMBOLS = { add: ' + ', sub: ' - ', mul: '*', and: ' & ', or: ' | ', xor: ' ^ ', pow: '**' } as const;
/** Sharing lets a small graph stand for an exponentially long formula. */
const MAX_CHARACTERS = 10_000;

export function printInteger(value: bigint): string {
  if (value < 0n) return `-${printInteger(-value)}`;
  return value < 65536n ? String(value) : `0x${value.toString(16)}`;
}

function standsBare(inner: Node, outer: Node, left: boolean): boolean {
  if (inner.op === 'const') return inner.integer >= 0n;
  if (inner.op === 'shr' || inner.op === 'inv') return false;
  if (!('b' in inner)) return true;
  if (outer.op === 'pow' || outer.op === 'inv') return false;
  if (inner.op === 'pow' || inner.op === 'mul') return true;
  if (inner.op === 'add' || inner.op === 'sub') return outer.op === 'add' || (outer.op === 'sub' && left);
  return inner.op === outer.op;
}

function spell(node: Node, texts: readonly string[]): string {
  if (node.op === 'const') return printInteger(node.integer);
  if (node.op === 'var') return node.name;
  const operand = (inner: Node, left: boolean): string =>
    standsBare(inner, node, left) ? texts[inner.id] : `(${texts[inner.id]})`;
  if ('b' in node) {
    const sides = [operand(node.a, true), operand(node.b, false)];
    return (node.op === 'mul' && node.b.op === 'const' ? sides.reverse() : sides).join(SYMBOLS[node.op]);
  }
  if (node.op === 'inv') return `1/${operand(node.a, false)}`;
  if (node.op === 'shr') return `${operand(node.a, true)} >> ${node.k}`;
  return `${node.op}(${texts[node.a.id]}${node.op === 'rev' ? '' : `, ${node.k}`})`;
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
