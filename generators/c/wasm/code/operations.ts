// The operations of the code, each with its opcodes, its value on constants and the range of its result.
import { bitLength } from '../../../words';

type IntegerRange = readonly [min: bigint, max: bigint];
type Bounded = { readonly min: bigint; readonly max: bigint };

interface CodeOperation {
  /** For operands of 32 bits, and of 64. The emitter spells out an operation that has none. */
  readonly opcodes?: readonly [number, number];
  /** The width of the result, where it is not that of the first operand. */
  readonly bits?: 32 | 64;
  /** On unsigned operands. The result is cut to its width afterwards. */
  readonly value?: (a: bigint, b: bigint, bits: number) => bigint;
  /** Likewise before the cut. */
  readonly range?: (a: Bounded, b: Bounded, bits: number) => IntegerRange | undefined;
  /** The operation that does the same to operands that are not negative. */
  readonly unsigned?: 'divU' | 'remU' | 'shrU' | 'ltU' | 'extendU';
  readonly commutes?: boolean;
}

const signed = (value: bigint, bits: number): bigint => BigInt.asIntN(bits, value);
const countOf = (count: bigint, bits: number): bigint => count & BigInt(bits - 1);
const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const anyBitsOf = (a: Bounded, b: Bounded): IntegerRange => [0n, (1n << BigInt(bitLength(a.max | b.max))) - 1n];
const upToWidth = (_a: Bounded, _b: Bounded, bits: number): IntegerRange => [0n, BigInt(bits)];
const decided = (isTrue: boolean, isFalse: boolean): IntegerRange => [isTrue ? 1n : 0n, isFalse ? 0n : 1n];
const rotated = (a: bigint, count: bigint, bits: number): bigint => (a << count) | (a >> (BigInt(bits) - count));
const same = (a: Bounded): IntegerRange => [a.min, a.max];

function reversedBytes(word: bigint, bits: number): bigint {
  let reversed = 0n;
  for (let shift = 0n; shift < bits; shift += 8n) reversed = (reversed << 8n) | ((word >> shift) & 255n);
  return reversed;
}

const ROWS = {
  add: {
    opcodes: [0x6a, 0x7c],
    commutes: true,
    value: (a, b) => a + b,
    range: (a, b) => [a.min + b.min, a.max + b.max],
  },
  sub: { opcodes: [0x6b, 0x7d], value: (a, b) => a - b, range: (a, b) => [a.min - b.max, a.max - b.min] },
  mul: {
    opcodes: [0x6c, 0x7e],
    commutes: true,
    value: (a, b) => a * b,
    range: (a, b) => [a.min * b.min, a.max * b.max],
  },
  // The code before a division makes sure that Wasm does not trap on it.
  divU: { opcodes: [0x6e, 0x80], value: (a, b) => b && a / b, range: (a, b) => [0n, a.max / (b.min || 1n)] },
  remU: { opcodes: [0x70, 0x82], value: (a, b) => b && a % b, range: (a, b) => [0n, least(a.max, (b.max || 1n) - 1n)] },
  divS: { opcodes: [0x6d, 0x7f], unsigned: 'divU', value: (a, b, bits) => b && signed(a, bits) / signed(b, bits) },
  remS: { opcodes: [0x6f, 0x81], unsigned: 'remU', value: (a, b, bits) => b && signed(a, bits) % signed(b, bits) },
  and: { opcodes: [0x71, 0x83], commutes: true, value: (a, b) => a & b, range: (a, b) => [0n, least(a.max, b.max)] },
  or: { opcodes: [0x72, 0x84], commutes: true, value: (a, b) => a | b, range: anyBitsOf },
  xor: { opcodes: [0x73, 0x85], commutes: true, value: (a, b) => a ^ b, range: anyBitsOf },
  shl: {
    opcodes: [0x74, 0x86],
    value: (a, b, bits) => a << countOf(b, bits),
    range: (a, b, bits) => (b.max < bits ? [a.min << b.min, a.max << b.max] : undefined),
  },
  shrU: {
    opcodes: [0x76, 0x88],
    value: (a, b, bits) => a >> countOf(b, bits),
    range: (a, b, bits) => (b.max < bits ? [a.min >> b.max, a.max >> b.min] : [0n, a.max]),
  },
  shrS: { opcodes: [0x75, 0x87], unsigned: 'shrU', value: (a, b, bits) => signed(a, bits) >> countOf(b, bits) },
  rotl: { opcodes: [0x77, 0x89], value: (a, b, bits) => rotated(a, countOf(b, bits), bits) },
  rotr: { opcodes: [0x78, 0x8a], value: (a, b, bits) => rotated(a, countOf(-b, bits), bits) },
  clz: { opcodes: [0x67, 0x79], value: (a, _, bits) => BigInt(bits - bitLength(a)), range: upToWidth },
  ctz: { opcodes: [0x68, 0x7a], value: (a, _, bits) => BigInt(a ? bitLength(a & -a) - 1 : bits), range: upToWidth },
  popcnt: { opcodes: [0x69, 0x7b], value: (a) => BigInt(a.toString(2).replaceAll('0', '').length), range: upToWidth },
  eqz: { opcodes: [0x45, 0x50], bits: 32, value: (a) => BigInt(a === 0n), range: (a) => decided(false, a.min > 0n) },
  eq: {
    opcodes: [0x46, 0x51],
    bits: 32,
    commutes: true,
    value: (a, b) => BigInt(a === b),
    range: (a, b) => decided(false, a.max < b.min || b.max < a.min),
  },
  ltU: {
    opcodes: [0x49, 0x54],
    bits: 32,
    value: (a, b) => BigInt(a < b),
    range: (a, b) => decided(a.max < b.min, a.min >= b.max),
  },
  ltS: {
    opcodes: [0x48, 0x53],
    bits: 32,
    unsigned: 'ltU',
    value: (a, b, bits) => BigInt(signed(a, bits) < signed(b, bits)),
    range: () => [0n, 1n],
  },
  wrap: { opcodes: [0xa7, 0xa7], bits: 32, value: (a) => a, range: same },
  extendU: { opcodes: [0xad, 0xad], bits: 64, value: (a) => a, range: same },
  extendS: { opcodes: [0xac, 0xac], bits: 64, unsigned: 'extendU', value: (a) => signed(a, 32) },
  extend8: { opcodes: [0xc0, 0xc2], value: (a) => signed(a, 8) },
  extend16: { opcodes: [0xc1, 0xc3], value: (a) => signed(a, 16) },
  /** The first operand if the third is not 0, and else the second. */
  select: { opcodes: [0x1b, 0x1b], range: (a, b) => [least(a.min, b.min), a.max > b.max ? a.max : b.max] },
  swapBytes: { value: (a, _, bits) => reversedBytes(a, bits) },
  /** Nothing as it runs, but never folded: it shows that the address of an object has become a mere number. */
  expose: {},
} satisfies Record<string, CodeOperation>;

export type OperationName = keyof typeof ROWS;

export const OPERATIONS: Readonly<Record<OperationName, CodeOperation>> = ROWS;
