// What the form of a machine's output formulas shows, without evaluating them.
import { type Node, operands, reachable, variablesOf } from '../../../generators/graph/node';
import type { Machine } from '../../../generators/machine';

/** Whether the output is one function of the state alone. */
export function ignoresControl({ outputs = [], words }: Machine): boolean {
  return new Set(outputs).size <= 1 && variablesOf(outputs).every((name) => words.includes(name));
}

/** Whether the output is F(x) + C(c) or F(x) ^ C(c). */
function isOffsetByControl({ outputs = [], words }: Machine): boolean {
  if (new Set(outputs).size !== 1) return false;
  const [root] = outputs;
  const joins = root.op === 'xor' ? ['xor'] : ['add', 'sub'];
  const [ofState, ofControl, offset] = [new Set<Node>(), new Set<Node>(), new Set<Node>()];
  for (const node of reachable([root])) {
    const parts = operands(node);
    if (node.op === 'var') (words.includes(node.name) ? ofState : ofControl).add(node);
    for (const users of [ofState, ofControl]) if (parts.some((part) => users.has(part))) users.add(node);
    const mixed = ofState.has(node) && ofControl.has(node);
    if (!mixed || (joins.includes(node.op) && parts.every((part) => offset.has(part)))) offset.add(node);
  }
  return offset.has(root);
}

/**
 * Whether the bias of one output function must show in a whole period. Those of several functions can cancel, but not
 * those of an odd number of offsets of one function: an odd number of 2^n-th roots of unity never sum to 0.
 */
export function keepsBias(machine: Machine, round: bigint): boolean {
  return round === 1n || ignoresControl(machine) || (round % 2n === 1n && isOffsetByControl(machine));
}
