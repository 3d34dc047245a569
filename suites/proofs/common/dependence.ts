// What each bit of an expression depends on, and which input bits enter it only through XOR.
import { type Lookup, type Node, operands, type Operation, reachable } from '../../../generators/graph/node';
import { type Machine, offsetsOf } from '../../../generators/machine';
import { bitLength, bitOf } from '../../../generators/words';
import type { Budget } from '../../math/budget';

/**
 * A bit that is the XOR of the inputs in `linear` and of some function of those in `other`. Both are masks over the
 * input words side by side. That function may also depend on variables that are not inputs, unless `offset` gives it.
 */
export interface Bit {
  readonly linear: bigint;
  readonly other: bigint;
  readonly offset?: number;
}

export type DependentWord = readonly Bit[];

const ZERO: Bit = { linear: 0n, other: 0n, offset: 0 };
const ONE: Bit = { linear: 0n, other: 0n, offset: 1 };

/** The bit's value, if it is known never to change. */
export function valueOf(bit: Bit): number | undefined {
  return bit.linear === 0n ? bit.offset : undefined;
}

export function supportOf(bits: DependentWord): bigint {
  return bits.reduce((support, { linear, other }) => support | linear | other, 0n);
}

/** The positions of the 1 bits, lowest first. */
export function positionsOf(mask: bigint): number[] {
  const [digits, positions] = [mask.toString(2), [] as number[]];
  for (let at = digits.length - 1; at >= 0; at--) if (digits[at] === '1') positions.push(digits.length - 1 - at);
  return positions;
}

function constantWord(value: bigint, bits: number): DependentWord {
  return Array.from({ length: bits }, (_, k) => (bitOf(value, k) ? ONE : ZERO));
}

function anyFunctionOf(...bits: Bit[]): Bit {
  return { linear: 0n, other: supportOf(bits) };
}

export function xor(a: Bit, b: Bit): Bit {
  if (a === ZERO || b === ZERO) return a === ZERO ? b : a;
  const offset = a.offset === undefined || b.offset === undefined ? undefined : a.offset ^ b.offset;
  return { linear: a.linear ^ b.linear, other: a.other | b.other, offset };
}

/** The XOR of two bits, if it is known never to change. */
function differenceOf(a: Bit, b: Bit): number | undefined {
  return a.offset === undefined || b.offset === undefined || a.linear !== b.linear ? undefined : a.offset ^ b.offset;
}

function not(bit: Bit): Bit {
  return xor(bit, ONE);
}

function and(a: Bit, b: Bit): Bit {
  if (valueOf(a) !== undefined) return valueOf(a) ? b : ZERO;
  if (valueOf(b) !== undefined) return valueOf(b) ? a : ZERO;
  const difference = differenceOf(a, b);
  return difference === undefined ? anyFunctionOf(a, b) : difference ? ZERO : a;
}

function or(a: Bit, b: Bit): Bit {
  return not(and(not(a), not(b)));
}

function majority(a: Bit, b: Bit, c: Bit): Bit {
  if (valueOf(a) !== undefined) return valueOf(a) ? or(b, c) : and(b, c);
  if (valueOf(b) !== undefined || valueOf(c) !== undefined) return majority(b, c, a);
  const difference = differenceOf(a, b);
  return difference === undefined ? anyFunctionOf(a, b, c) : difference ? c : a;
}

function sum(a: DependentWord, b: DependentWord, carryIn: Bit): DependentWord {
  let carry = carryIn;
  return a.map((left, k) => {
    const bit = xor(xor(left, b[k]), carry);
    carry = majority(left, b[k], carry);
    return bit;
  });
}

/** Any function of each bit and those below it. */
function prefixes(word: DependentWord): DependentWord {
  let below = ZERO;
  return word.map((bit) => (below = anyFunctionOf(below, bit)));
}

/** Past the zeros that both factors end in, bit k is a_k·b_0 ⊕ a_0·b_k ⊕ a function of lower bits. */
function product(left: DependentWord, right: DependentWord): DependentWord {
  const [a, b] = [left, right].map((word) => word.slice(word.findIndex((bit) => valueOf(bit) !== 0)));
  const isSingle = (word: DependentWord): boolean => word.every((bit, k) => k === 0 || valueOf(bit) === 0);
  const zeros = 2 * left.length - a.length - b.length;
  const below = isSingle(a) || isSingle(b) ? undefined : [prefixes(a), prefixes(b)];
  return left.map((_, place) => {
    const k = place - zeros;
    if (k <= 0) return k < 0 ? ZERO : and(a[0], b[0]);
    const edges = xor(and(a[k], b[0]), and(a[0], b[k]));
    return below && k > 1 ? xor(edges, anyFunctionOf(below[0][k - 1], below[1][k - 1])) : edges;
  });
}

function either(flag: Bit, yes: DependentWord, no: DependentWord): DependentWord {
  return no.map((bit, k) => (bit === yes[k] ? bit : xor(bit, and(flag, xor(bit, yes[k])))));
}

/** Each bit of the count selects a move by a power of 2. `source` says where a bit comes from. */
function barrel(
  word: DependentWord,
  count: DependentWord,
  source: (bit: number, distance: bigint) => number,
): DependentWord {
  const step = (moved: DependentWord, flag: Bit, at: number): DependentWord =>
    valueOf(flag) === 0
      ? moved
      : either(
          flag,
          moved.map((_, k) => moved[source(k, 1n << BigInt(at))] ?? ZERO),
          moved,
        );
  return count.reduce(step, word);
}

/** The entry of a table that is affine in those bits of the index that vary, as a CRC's is. */
function affineEntry({ table, bits }: Lookup, index: DependentWord): DependentWord | undefined {
  const varying = index.flatMap((bit, k) => (valueOf(bit) === undefined ? [k] : []));
  if (2 ** varying.length > table.length) return undefined;
  const base = index.reduce((sum, bit, k) => sum + (valueOf(bit) ? 2 ** k : 0), 0);
  const entry = (at: number): bigint => table[at] ?? 0n;
  let [known, word] = [[base], constantWord(entry(base), bits)];
  for (const k of varying) {
    const change = entry(base) ^ entry(base + 2 ** k);
    if (known.some((at) => (entry(at) ^ entry(at + 2 ** k)) !== change)) return undefined;
    known = [...known, ...known.map((at) => at + 2 ** k)];
    word = word.map((bit, place) => (bitOf(change, place) ? xor(bit, index[k]) : bit));
  }
  return word;
}

function applied(node: Operation, [a, b, c]: readonly DependentWord[]): DependentWord {
  const { bits } = node;
  const anything = (width: number): DependentWord =>
    Array.from({ length: bits }, (_, k) => (k < width ? anyFunctionOf(...a, ...(b ?? [])) : ZERO));
  const flagWord = (flag: Bit): DependentWord => a.map((_, k) => (k === 0 ? flag : ZERO));
  switch (node.op) {
    case 'add':
      return sum(a, b, ZERO);
    case 'sub':
      return sum(a, b.map(not), ONE);
    case 'mul':
      return product(a, b);
    case 'and':
    case 'or':
    case 'xor': {
      const join = { and, or, xor }[node.op];
      return a.map((bit, k) => join(bit, b[k]));
    }
    case 'pow':
      return prefixes(a.map((bit, k) => anyFunctionOf(bit, b[k]))).with(0, ONE);
    case 'inv':
      return prefixes(a).with(0, ONE);
    case 'rev':
      return a.toReversed();
    case 'shr':
    case 'resize':
      return Array.from({ length: bits }, (_, k) => a[k + node.k] ?? ZERO);
    case 'rotl':
      return a.map((_, k) => a[(k + bits - node.k) % bits]);
    case 'shlBy':
      return barrel(a, b, (k, distance) => k - Number(distance));
    case 'shrBy':
      return barrel(a, b, (k, distance) => k + Number(distance));
    case 'rotlBy':
      return barrel(a, b, (k, distance) => (k + bits - Number(distance % BigInt(bits))) % bits);
    case 'select':
      return either(a.reduce(or), b, c);
    case 'binom':
      // binom(v, i) modulo 2^k has the period 2^(k + ⌊log2 i⌋).
      return prefixes(a).map((_, k, all) => all[Math.min(k + bitLength(BigInt(node.k)) - 1, all.length - 1)]);
    case 'eq':
      return flagWord(not(a.map((bit, k) => xor(bit, b[k])).reduce(or)));
    case 'lt':
      return flagWord(a.reduce((borrow, bit, k) => majority(not(bit), b[k], borrow), ZERO));
    case 'lookup':
      return affineEntry(node, a) ?? anything(bits);
    case 'clz':
    case 'ctz':
      return anything(bitLength(BigInt(bits)));
    case 'popcount':
      return anything(bitLength(BigInt(bits))).with(0, a.reduce(xor));
    case 'div':
    case 'rem':
      return anything(bits);
  }
}

/** The bits of every node under the roots, lowest first. In a mask the inputs lie side by side, the first lowest. */
export function dependentBits(
  roots: readonly Node[],
  { words: inputs, widths }: Pick<Machine, 'words' | 'widths'>,
  budget: Budget,
): Map<Node, DependentWord> {
  const nodes = reachable(roots);
  budget.spend(nodes.reduce((sum, { bits }) => sum + bits, 0));
  const offsets = offsetsOf(widths);
  const firstBits = new Map(inputs.map((name, index) => [name, offsets[index]]));
  const words = new Map<Node, DependentWord>();
  const known = (node: Node): DependentWord => words.get(node) as DependentWord;
  const wordOf = (node: Node): DependentWord => {
    if (node.op === 'const') return constantWord(node.value, node.bits);
    if (node.op !== 'var') return applied(node, operands(node).map(known));
    const first = firstBits.get(node.name);
    return Array.from({ length: node.bits }, (_, k) =>
      first === undefined ? anyFunctionOf() : { linear: 1n << BigInt(first + k), other: 0n, offset: 0 },
    );
  };
  for (const node of nodes) words.set(node, wordOf(node));
  return words;
}
