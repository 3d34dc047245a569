// What values a node can take, whatever its variables are.
import { bitLength, mask, valuation } from '../words';
import { type Binary, memoized, type Node } from './node';

export interface ValueBounds {
  readonly min: bigint;
  readonly max: bigint;
  /** The bits that can be 1. */
  readonly ones: bigint;
  /** The bits that are always 1. */
  readonly sure: bigint;
}

const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const most = (a: bigint, b: bigint): bigint => (a > b ? a : b);

function ofBinary({ op, bits }: Binary, a: ValueBounds, b: ValueBounds): Partial<ValueBounds> {
  const unlessWrapped = (min: bigint, max: bigint): Partial<ValueBounds> => (max >> BigInt(bits) ? {} : { min, max });
  switch (op) {
    case 'add':
      return { ...unlessWrapped(a.min + b.min, a.max + b.max), ...(!(a.ones & b.ones) && { ones: a.ones | b.ones }) };
    case 'sub':
      return a.min >= b.max ? { min: a.min - b.max, max: a.max - b.min } : {};
    case 'mul': {
      const twos = Math.min(bits, valuation(a.ones) + valuation(b.ones));
      const isShift = b.min === b.max && (b.max & (b.max - 1n)) === 0n;
      return { ...unlessWrapped(a.min * b.min, a.max * b.max), ones: isShift ? a.ones * b.max : -1n << BigInt(twos) };
    }
    case 'and':
      return { max: least(a.max, b.max), ones: a.ones & b.ones, sure: a.sure & b.sure };
    case 'or':
      return { min: most(a.min, b.min), ones: a.ones | b.ones, sure: a.sure | b.sure };
    case 'xor':
      return { ones: a.ones | b.ones, sure: (a.sure & ~b.ones) | (b.sure & ~a.ones) };
    case 'div':
      return { max: a.max / most(b.min, 1n) };
    case 'rem':
      return { max: b.min > 0n ? least(a.max, b.max - 1n) : a.max };
    case 'eq':
      return { max: a.max < b.min || b.max < a.min ? 0n : 1n };
    case 'lt':
      return { min: a.max < b.min ? 1n : 0n, max: a.min >= b.max ? 0n : 1n };
    case 'shlBy':
      return b.max < bits ? unlessWrapped(a.min << b.min, a.max << b.max) : {};
    case 'shrBy':
      return { max: b.min < bits ? a.max >> b.min : 0n };
    case 'rotlBy':
    case 'pow':
      return {};
  }
}

function claims(node: Node, of: (operand: Node) => ValueBounds): Partial<ValueBounds> {
  if ('b' in node) return ofBinary(node, of(node.a), of(node.b));
  switch (node.op) {
    case 'const':
      return { min: node.value, max: node.value, ones: node.value, sure: node.value };
    case 'shr': {
      const [{ min, max, ones }, k] = [of(node.a), BigInt(node.k)];
      return { min: min >> k, max: max >> k, ones: ones >> k };
    }
    case 'resize':
      return of(node.a).max >> BigInt(node.bits)
        ? { ones: of(node.a).ones, sure: of(node.a).sure & mask(node.bits) }
        : of(node.a);
    case 'select': {
      const [flag, yes, no] = [of(node.flag), of(node.yes), of(node.no)];
      // This is how the sign of a value that is never negative drops out.
      if (flag.max === 0n || flag.min > 0n) return flag.max === 0n ? no : yes;
      return { min: least(yes.min, no.min), max: most(yes.max, no.max), ones: yes.ones | no.ones };
    }
    case 'lookup':
      return { max: node.table.reduce(most, 0n), ones: node.table.reduce((all, entry) => all | entry, 0n) };
    case 'clz':
    case 'ctz':
      return { max: BigInt(node.bits) - least(of(node.a).min, 1n) };
    case 'popcount':
      return { max: BigInt(bitLength(of(node.a).max)) };
    case 'var':
    case 'inv':
    case 'rev':
    case 'rotl':
    case 'binom':
      return {};
  }
}

export const boundsOf = memoized<ValueBounds>((node, of) => {
  const all = mask(node.bits);
  const { min = 0n, max = all, ones = all, sure = 0n } = claims(node, of);
  const possible = ones & (max === all ? all : mask(bitLength(max)));
  return { min: most(min, sure), max: least(max, possible), ones: possible, sure };
});

/** The bits that a node can have. */
export function usedBits(node: Node): number {
  return bitLength(boundsOf(node).max);
}

export function fitsIn(node: Node, bits: number): boolean {
  return node.bits <= bits || boundsOf(node).max >> BigInt(bits) === 0n;
}

/** The node without resizing that keeps its value. */
export function bare(node: Node): Node {
  return node.op === 'resize' && fitsIn(node.a, node.bits) ? bare(node.a) : node;
}
