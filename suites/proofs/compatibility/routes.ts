// Follows single bits through shifts, rotations, reversals and masks, which may well undo each other.
import { exponentOfTwo } from '../../../generators/graph/graph';
import type { Node } from '../../../generators/graph/node';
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

export function ownRoute(node: Node, bits: number): Route {
  return Array.from({ length: bits }, (_, index) =>
    node.op === 'const' ? CONSTANTS[bitOf(node.value, index)] : { source: node, index, flip: 0 },
  );
}

export function isSingleBit(route: Route): boolean {
  return route.every((bit, index) => index === 0 || bit === ZERO);
}

function joinBits(op: 'and' | 'or' | 'xor' | 'add', a: RoutedBit, b: RoutedBit): RoutedBit | undefined {
  // A sum is followed only while nothing carries.
  if (op === 'add') return a === ZERO ? b : b === ZERO ? a : undefined;
  const absorbing = Number(op === 'or');
  if (a.source && b.source) {
    if (a.source !== b.source || a.index !== b.index) return undefined;
    if (op === 'xor') return CONSTANTS[a.flip ^ b.flip];
    return a.flip === b.flip ? a : CONSTANTS[absorbing];
  }
  const [other, { flip }] = b.source ? [b, a] : [a, b];
  if (op !== 'xor') return flip === absorbing ? CONSTANTS[absorbing] : other;
  return other.source ? { ...other, flip: other.flip ^ flip } : CONSTANTS[other.flip ^ flip];
}

/** Where each bit of a node comes from, if it only moves, masks or negates bits of others. */
export function routeOf(node: Node, routeOfOperand: (operand: Node) => Route): Route | undefined {
  if (!('a' in node)) return undefined;
  const moved = (from: (index: number, bits: number) => number): Route =>
    routeOfOperand(node.a).map((_, index, bits) => bits[from(index, bits.length)] ?? ZERO);
  switch (node.op) {
    case 'shr':
      return moved((index) => index + node.k);
    case 'rotl':
      return moved((index, bits) => (index + bits - node.k) % bits);
    case 'rev':
      return moved((index, bits) => bits - 1 - index);
    case 'mul': {
      const shift = exponentOfTwo(node.b);
      return shift === undefined ? undefined : moved((index) => index - shift);
    }
    case 'and':
    case 'or':
    case 'xor':
    case 'add': {
      const { op } = node;
      const right = routeOfOperand(node.b);
      const joined = routeOfOperand(node.a).map((bit, index) => joinBits(op, bit, right[index]));
      return joined.every((bit) => bit !== undefined) ? joined : undefined;
    }
    case 'sub':
    case 'pow':
    case 'inv':
    case 'binom':
    case 'div':
    case 'rem':
    case 'eq':
    case 'lt':
    case 'shlBy':
    case 'shrBy':
    case 'rotlBy':
    case 'clz':
    case 'ctz':
    case 'popcount':
    case 'resize':
    case 'lookup':
      return undefined;
  }
}
