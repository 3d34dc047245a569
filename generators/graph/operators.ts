// The table of operators. Whatever a row does not claim is false, so a new row can make a prover say only `unknown`.
import { binomial, bitLength, inverse, popcount, power, reverse, rotateLeft, valuation } from '../words';
import { type BitAlgebra, type BitWord, type RoughAlgebra, sliced } from './circuits/algebra';
import { add, binomialBits, countOnes, divide, invert, isLess, multiply, raise, subtract } from './circuits/arithmetic';
import * as rough from './circuits/rough';
import { barrel, differ, either, entryOf, isNonzero, lowestOne, rotated } from './circuits/selection';
import { type Binary, type BinaryOp, isOperation, type Lookup, type Node, type Operation } from './node';
import type { PlainOp, Select, Unary, UnaryOp } from './node';
import { choose, copy, equal, i32, less, setSmall } from './registers';
import * as text from './wasm-text';

/** What an operator's value depends on, beside its operands. */
type Attributes<Kind extends Operation> = Omit<Kind, 'id' | 'a' | 'b' | 'flag' | 'yes' | 'no'>;

interface Claims<Kind extends Operation> {
  /** No bit of an operand affects a lower bit of the result, and the low bits are the same at every width. */
  readonly tFunction?: true;
  /** One function of the 2-adic integers, which does not mention the width. */
  readonly widthFree?: true;
  readonly commutes?: true;
  readonly alwaysOdd?: true;
  /** How many low bits of the operands decide the low `bits` bits of the result, where `tFunction` does not say it. */
  reads?(node: Kind, bits: number): number;
}

export interface OperatorRow<Kind extends Operation> extends Claims<Kind> {
  /** The result, which need not be reduced modulo 2^n. */
  value(node: Attributes<Kind>, a: bigint, b: bigint, c: bigint): bigint;
  /** The same on words of up to 32 bits, which stand at the indices `a` and `b` of a list. */
  quick?(node: Kind, a: number, b: number): (words: Int32Array) => number;
  wasm(emission: text.Emission<Kind>): string;
  /** Its circuit, in any Boolean algebra. */
  bits<B>(algebra: BitAlgebra<B>, operands: readonly BitWord<B>[], node: Kind): BitWord<B>;
  /** Where the circuit is large: what its bits depend on, for an algebra that needs no more. */
  roughBits?<B>(algebra: RoughAlgebra<B>, operands: readonly BitWord<B>[], node: Kind): BitWord<B>;
  /** From the texts of its operands. */
  print(node: Kind, operands: readonly string[]): string;
  /** Whether it prints as a call, which needs no brackets around it or inside it. */
  readonly isCall?: true;
  /** In plain operations, if more than one. */
  cost?(node: Kind): number;
}

const { imul } = Math;

function infix(symbol: string): Pick<OperatorRow<Binary>, 'print'> {
  return { print: (_, operands) => operands.join(symbol) };
}

function call(name: string): Pick<OperatorRow<Operation>, 'print' | 'isCall'> {
  return {
    isCall: true,
    print: (node, operands) => `${name}(${[...operands, ...('k' in node && node.k > 0 ? [node.k] : [])].join(', ')})`,
  };
}

function plain(op: PlainOp, symbol: string): Omit<OperatorRow<Binary>, 'value' | 'bits'> {
  return {
    ...infix(symbol),
    tFunction: true,
    widthFree: true,
    wasm: ({ registers, to, a, b }) => registers.binary(op, to, a, b),
  };
}

function bitwise(op: 'and' | 'or' | 'xor', symbol: string): Omit<OperatorRow<Binary>, 'value'> {
  return { ...plain(op, symbol), commutes: true, bits: (algebra, [a, b]) => a.map((bit, k) => algebra[op](bit, b[k])) };
}

function division(result: 'quotient' | 'remainder'): Omit<OperatorRow<Binary>, 'value' | 'print'> {
  return {
    wasm: text.division,
    bits: (algebra, [a, b]) => divide(algebra, a, b)[result],
    roughBits: (algebra, [a, b]) => rough.anything(algebra, [...a, ...b], a.length),
    cost: ({ bits }) => (bits <= 64 ? 10 : 2 * bits),
  };
}

/** Bit k of the result is bit k + direction · count of the word. */
function varyingShift(symbol: string, direction: number): Omit<OperatorRow<Binary>, 'value'> {
  return {
    ...infix(symbol),
    wasm: text.varyingShift,
    bits: (algebra, [a, b]) =>
      barrel(algebra, a, b, (word, by) => sliced(algebra, word, a.length, direction * Number(by))),
  };
}

function quickPower(base: number, exponent: number): number {
  let result = 1;
  for (let square = base, rest = exponent; rest !== 0; rest >>>= 1, square = imul(square, square)) {
    if (rest & 1) result = imul(result, square);
  }
  return result;
}

const BINARY: Readonly<Record<BinaryOp, OperatorRow<Binary>>> = {
  add: {
    ...plain('add', ' + '),
    commutes: true,
    value: (_, a, b) => a + b,
    quick: (_, a, b) => (w) => w[a] + w[b],
    bits: (algebra, [a, b]) => add(algebra, a, b),
  },
  sub: {
    ...plain('sub', ' - '),
    value: (_, a, b) => a - b,
    quick: (_, a, b) => (w) => w[a] - w[b],
    bits: (algebra, [a, b]) => subtract(algebra, a, b),
  },
  mul: {
    ...plain('mul', '*'),
    commutes: true,
    value: (_, a, b) => a * b,
    quick: (_, a, b) => (w) => imul(w[a], w[b]),
    bits: (algebra, [a, b]) => multiply(algebra, a, b),
    roughBits: (algebra, [a, b]) => rough.product(algebra, a, b),
    print: ({ b }, operands) => (b.op === 'const' ? operands.toReversed() : operands).join('*'),
    reads: ({ b }, bits) => (b.op === 'const' ? Math.max(0, bits - valuation(b.value)) : bits),
  },
  and: {
    ...bitwise('and', ' & '),
    value: (_, a, b) => a & b,
    quick: (_, a, b) => (w) => w[a] & w[b],
    reads: ({ b }, bits) => (b.op === 'const' ? Math.min(bits, bitLength(b.value)) : bits),
  },
  or: { ...bitwise('or', ' | '), value: (_, a, b) => a | b, quick: (_, a, b) => (w) => w[a] | w[b] },
  xor: { ...bitwise('xor', ' ^ '), value: (_, a, b) => a ^ b, quick: (_, a, b) => (w) => w[a] ^ w[b] },
  pow: {
    ...infix('**'),
    tFunction: true,
    widthFree: true,
    alwaysOdd: true,
    value: ({ bits }, a, b) => power(a, b, bits),
    quick: (_, a, b) => (w) => quickPower(w[a], w[b]),
    wasm: text.oddPower,
    bits: (algebra, [a, b]) => raise(algebra, a, b),
    roughBits: (algebra, [a, b]) => rough.prefixes(algebra, a, b).with(0, algebra.one),
    cost: () => 100,
  },
  div: { ...call('div'), ...division('quotient'), value: (_, a, b) => (b === 0n ? 0n : a / b) },
  rem: { ...infix(' % '), ...division('remainder'), value: (_, a, b) => (b === 0n ? a : a % b) },
  eq: {
    ...infix(' == '),
    commutes: true,
    value: (_, a, b) => BigInt(a === b),
    wasm: ({ registers, to, a, b }) => setSmall(registers, to, equal(registers, a, b)),
    bits: (algebra, [a, b]) => sliced(algebra, [algebra.not(differ(algebra, a, b))], a.length),
  },
  lt: {
    ...infix(' < '),
    value: (_, a, b) => BigInt(a < b),
    wasm: ({ registers, to, a, b }) => setSmall(registers, to, less(registers, a, b)),
    bits: (algebra, [a, b]) => sliced(algebra, [isLess(algebra, a, b)], a.length),
  },
  shlBy: { ...varyingShift(' << ', -1), value: ({ bits }, a, b) => (b < bits ? a << b : 0n) },
  shrBy: { ...varyingShift(' >> ', 1), value: ({ bits }, a, b) => (b < bits ? a >> b : 0n) },
  rotlBy: {
    ...call('rotl'),
    value: ({ bits }, a, b) => rotateLeft(a, Number(b % BigInt(bits)), bits),
    wasm: text.varyingRotation,
    bits: (algebra, [a, b]) => barrel(algebra, a, b, (word, by) => rotated(word, Number(by % BigInt(a.length)))),
  },
};

const UNARY: Readonly<Record<UnaryOp, OperatorRow<Unary>>> = {
  inv: {
    tFunction: true,
    widthFree: true,
    alwaysOdd: true,
    value: ({ bits }, a) => inverse(a, bits),
    quick: (node, a) => (w) => quickPower(w[a], -1 >>> (32 - node.bits)),
    wasm: text.oddInverse,
    bits: (algebra, [a]) => invert(algebra, a),
    roughBits: (algebra, [a]) => rough.prefixes(algebra, a).with(0, algebra.one),
    print: (_, [a]) => `1/${a}`,
    cost: () => 15,
  },
  shr: {
    value: ({ k }, a) => a >> BigInt(k),
    quick: (node, a) => (w) => w[a] >>> node.k,
    wasm: ({ registers, to, a, node }) => registers.shift('shr_u', to, a, i32(node.k)),
    bits: (algebra, [a], { k }) => sliced(algebra, a, a.length, k),
    print: ({ k }, [a]) => `${a} >> ${k}`,
    reads: ({ k }, bits) => bits + k,
  },
  rotl: {
    ...call('rotl'),
    value: ({ k, bits }, a) => rotateLeft(a, k, bits),
    quick: (node, a) => (w) => (w[a] << node.k) | (w[a] >>> (node.bits - node.k)),
    wasm: ({ registers, to, a, node }) => text.rotation(registers, to, a, i32(node.k)),
    bits: (_, [a], { k }) => rotated(a, k % a.length),
  },
  rev: {
    ...call('rev'),
    value: ({ bits }, a) => reverse(a, bits),
    wasm: text.reversal,
    bits: (_, [a]) => a.toReversed(),
    cost: () => 20,
  },
  binom: {
    ...call('binom'),
    widthFree: true,
    value: ({ k, bits }, a) => binomial(a, k, bits),
    wasm: text.binomialCoefficient,
    bits: (algebra, [a], { k }) => binomialBits(algebra, a, k),
    roughBits: (algebra, [a], { k }) => rough.binomialOf(algebra, a, k),
    cost: ({ k }) => 8 * k,
  },
  clz: {
    ...call('clz'),
    value: ({ bits }, a) => BigInt(bits - bitLength(a)),
    wasm: text.leadingZeros,
    bits: (algebra, [a]) => lowestOne(algebra, a.toReversed()),
    roughBits: (algebra, [a]) => rough.anyCount(algebra, a),
  },
  ctz: {
    ...call('ctz'),
    value: ({ bits }, a) => BigInt(Math.min(bits, valuation(a))),
    wasm: text.trailingZeros,
    bits: (algebra, [a]) => lowestOne(algebra, a),
    roughBits: (algebra, [a]) => rough.anyCount(algebra, a),
  },
  popcount: {
    ...call('popcount'),
    value: (_, a) => BigInt(popcount(a)),
    wasm: text.ones,
    bits: (algebra, [a]) => countOnes(algebra, a),
    roughBits: (algebra, [a]) =>
      rough.anyCount(algebra, a).with(
        0,
        a.reduce((sum, bit) => algebra.xor(sum, bit)),
      ),
  },
  resize: {
    isCall: true,
    value: (_, a) => a,
    quick: (_, a) => (w) => w[a],
    wasm: ({ registers, from, to, a }) => copy(registers, to, a, from),
    bits: (algebra, [a], { bits }) => sliced(algebra, a, bits),
    print: ({ bits }, [a]) => `u${bits}(${a})`,
    reads: (_, bits) => bits,
  },
};

const select: OperatorRow<Select> = {
  value: (_, flag, yes, no) => (flag === 0n ? no : yes),
  wasm: ({ registers, to, a, b, c }) => choose(registers, to, equal(registers, a, 0n), c, b),
  bits: (algebra, [flag, yes, no]) => either(algebra, isNonzero(algebra, flag), yes, no),
  print: (_, [flag, yes, no]) => `${flag} ? ${yes} : ${no}`,
};

const lookup: OperatorRow<Lookup> = {
  ...call('table'),
  value: ({ table }, index) => table[Number(index)] ?? 0n,
  wasm: text.tableEntry,
  bits: (algebra, [index], { table, bits }) => entryOf(algebra, table, index, bits),
  roughBits: (algebra, [index], node) =>
    rough.affineEntry(algebra, node, index) ?? rough.anything(algebra, index, node.bits),
};

const OPERATORS: Readonly<Record<Operation['op'], OperatorRow<Operation>>> = { ...BINARY, ...UNARY, select, lookup };

export function rowOf<Kind extends Operation>({ op }: Pick<Kind, 'op'>): OperatorRow<Kind> {
  return OPERATORS[op] as OperatorRow<Kind>;
}

/** Whether the operation may let a bit affect a lower one. An expression without any is a T-function. */
export function movesBitsDown(node: Node): boolean {
  return isOperation(node) && !rowOf(node).tFunction;
}

/** How many low bits of its operands decide the low `bits` bits of a node. It may be more than they have. */
export function bitsRead(node: Operation, bits: number): number {
  const row = rowOf(node);
  return row.reads?.(node, bits) ?? (row.tFunction ? bits : Infinity);
}

/** Roughly how many plain operations one evaluation of the nodes takes. */
export function totalCost(nodes: readonly Node[]): number {
  return nodes.reduce((sum, node) => sum + (isOperation(node) ? (rowOf(node).cost?.(node) ?? 1) : 1), 0);
}
