// Questions about expression graphs that several provers ask.
import { type Node, operands, reachable } from '../../../generators/graph/node';
import { movesBitsDown, totalCost } from '../../../generators/graph/operators';
import { bitLength } from '../../../generators/words';
import type { ClockFunction } from './clock-function';

type Expressions = Pick<ClockFunction, 'roots' | 'words'>;

const orders = new WeakMap<readonly Node[], readonly Node[]>();

/** `reachable`, remembered: the methods ask about the same roots at every level. */
function nodesOf(roots: readonly Node[]): readonly Node[] {
  if (!orders.has(roots)) orders.set(roots, reachable(roots));
  return orders.get(roots) as readonly Node[];
}

/** The nodes that depend on the state, operands first. All others are fixed during a step. */
export function stateNodes({ roots, words }: Expressions): Set<Node> {
  const varying = new Set<Node>();
  for (const node of nodesOf(roots)) {
    const varies = node.op === 'var' ? words.includes(node.name) : operands(node).some((part) => varying.has(part));
    if (varies) varying.add(node);
  }
  return varying;
}

/** The largest subexpressions that do not depend on the state: constants, and functions of the control word. */
export function fixedNodes(expressions: Expressions): Node[] {
  const varying = stateNodes(expressions);
  const used = new Set([...expressions.roots, ...[...varying].flatMap(operands)]);
  return [...used].filter((node) => !varying.has(node));
}

/** Whether no operation moves a bit of the state down, which makes a T-function by construction. */
export function isBitSerial(expressions: Expressions): boolean {
  return ![...stateNodes(expressions)].some(movesBitsDown);
}

/** Whether the state is the one word x, as the theorems on single words want it. */
export function isPlainState(words: readonly string[]): boolean {
  return words.length === 1 && words[0] === 'x';
}

/** A level from which every constant's bits repeat its sign. */
export function constantsEnd({ roots }: Expressions): number {
  return nodesOf(roots).reduce(
    (end, node) =>
      node.op === 'const' ? Math.max(end, bitLength(node.integer < 0n ? ~node.integer : node.integer)) : end,
    0,
  );
}

/** The integer that stands for a fixed node's value: the formula's own where it can, else the nearest to 0. */
export function signedValue(node: Node, value: bigint, { bits, widthFree }: ClockFunction): bigint {
  if (node.op === 'const' && widthFree) return node.integer;
  return value <= 1n << BigInt(bits - 1) ? value : BigInt.asIntN(bits, value);
}

/** A memoised function of nodes that visits only what `needs` asks for, without recursion. */
export function onDemand<T>(needs: (node: Node) => Node[], compute: (node: Node) => T): (node: Node) => T {
  const known = new Map<Node, T>();
  return (wanted) => {
    const pending = [wanted];
    while (!known.has(wanted)) {
      const node = pending[pending.length - 1];
      const missing = known.has(node) ? [] : needs(node).filter((operand) => !known.has(operand));
      if (missing.length > 0) pending.push(...missing);
      else {
        if (!known.has(node)) known.set(node, compute(node));
        pending.pop();
      }
    }
    return known.get(wanted) as T;
  };
}

/** The value under `key`, made on first use. */
export function cached<Key, T>(
  cache: Pick<Map<Key, T>, 'has' | 'get'> & { set(key: Key, value: T): unknown },
  key: Key,
  make: () => T,
): T {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as T;
}

/** Roughly how many plain operations one evaluation takes. */
export function costOf(roots: readonly Node[]): number {
  return totalCost(nodesOf(roots));
}
