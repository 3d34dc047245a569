import { isOperation, type Node, operands, reachable } from '../../../../generators/graph/node';
import { bitsRead } from '../../../../generators/graph/operators';

/** How many low bits of a variable decide that many low bits of each root. */
export function lowBitsRead(wanted: ReadonlyMap<Node, number>, variable: string): number {
  const needed = new Map(wanted);
  let read = 0;
  for (const node of reachable([...wanted.keys()]).reverse()) {
    const bits = needed.get(node) ?? 0;
    if (node.op === 'var' && node.name === variable) read = bits;
    const below = isOperation(node) ? bitsRead(node, bits) : 0;
    for (const operand of operands(node))
      needed.set(operand, Math.max(needed.get(operand) ?? 0, Math.min(below, operand.bits)));
  }
  return read;
}
