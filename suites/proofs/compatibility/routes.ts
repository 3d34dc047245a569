// Follows single bits through shifts, rotations, reversals and masks, which may well undo each other.
import { applyBits, completed } from '../../../generators/graph/bits';
import { exponentOfTwo } from '../../../generators/graph/graph';
import { isOperation, type Node, operands } from '../../../generators/graph/node';
import { bitOf } from '../../../generators/words';

/** A constant if there is no `source`; else bit `index` of it. `flip` is the constant, or negates the bit. */
export interface RoutedBit {
  readonly source?: Node;
  readonly index: number;
  readonly flip: number;
}

export type Route = readonly RoutedBit[];

const CONSTANTS: Route = [0, 1].map((flip) => ({ index: 0, flip }));
const [ZERO] = CONSTANTS;
/** Other operators seldom leave a bit as it was, so their circuits are not worth the work. */
const FOLLOWED = new Set<Node['op']>(['shr', 'rotl', 'rev', 'and', 'or', 'xor', 'add']);

export function ownRoute(node: Node, bits: number): Route {
  return Array.from({ length: bits }, (_, index) =>
    node.op === 'const' ? CONSTANTS[bitOf(node.value, index)] : { source: node, index, flip: 0 },
  );
}

export function isSingleBit(route: Route): boolean {
  return route.every((bit, index) => index === 0 || bit === ZERO);
}

/** Undefined for a bit that is no copy of another. */
type Followed = RoutedBit | undefined;

function constantOf(bit: Followed): number | undefined {
  return bit && !bit.source ? bit.flip : undefined;
}

function areCopies(a: RoutedBit, b: RoutedBit): boolean {
  return a.source === b.source && a.index === b.index;
}

function and(a: Followed, b: Followed): Followed {
  if (constantOf(a) !== undefined) return constantOf(a) ? b : ZERO;
  if (constantOf(b) !== undefined) return constantOf(b) ? a : ZERO;
  return a && b && areCopies(a, b) ? (a.flip === b.flip ? a : ZERO) : undefined;
}

function xor(a: Followed, b: Followed): Followed {
  if (!a || !b) return undefined;
  const flip = a.flip ^ b.flip;
  if (areCopies(a, b)) return CONSTANTS[flip];
  return a.source && b.source ? undefined : { ...(a.source ? a : b), flip };
}

const ROUTES = completed<Followed>({ zero: ZERO, one: CONSTANTS[1], constantOf, and, xor });

/** Where each bit of a node comes from, if it only moves, masks or negates bits of others. */
export function routeOf(node: Node, routeOfOperand: (operand: Node) => Route): Route | undefined {
  const isShift = node.op === 'mul' && exponentOfTwo(node.b) !== undefined;
  if (!isOperation(node) || !(isShift || FOLLOWED.has(node.op))) return undefined;
  const bits = applyBits(ROUTES, node, operands(node).map(routeOfOperand));
  return bits.every((bit) => bit !== undefined) ? bits : undefined;
}
