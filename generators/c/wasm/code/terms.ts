// The terms that have no operands, and what can be asked of any term.
import {
  type Access,
  eachPart,
  type Local,
  type MemoryObject,
  type CodeTerm,
  type ValueRange,
  type WordBits,
} from './tree';

export const ALL_ONES = { 32: 2n ** 32n - 1n, 64: 2n ** 64n - 1n } as const;

/**
 * In a local, a pointer is an index into linear memory, and the null pointer lies far beyond its end, so that Wasm
 * itself catches any use of it. In memory and as a number, the top bit is flipped, which makes the null pointer 0.
 */
export const NULL_ADDRESS = 2 ** 31;

export function word(bits: WordBits, written: bigint | number, object?: MemoryObject): CodeTerm {
  const value = BigInt(written) & ALL_ONES[bits];
  return { op: 'const', bits, min: value, max: value, object };
}

export function addressOfObject(object: MemoryObject): CodeTerm {
  return word(32, object.address, object);
}

export function get(local: Local, range?: ValueRange): CodeTerm {
  const { bits } = local;
  if (range && range.min === range.max) return word(bits, range.min, range.object);
  return { op: 'get', bits, local, min: range?.min ?? 0n, max: range?.max ?? ALL_ONES[bits], object: range?.object };
}

/** Whether every address in the range leaves room for the access in the object that it points into. */
export function staysInside({ address: { min, max, object }, size }: Pick<Access, 'address' | 'size'>): boolean {
  return object !== undefined && min >= object.address && max <= object.address + object.size - size;
}

export function load(bits: WordBits, access: Access): CodeTerm {
  const { address, size, place, isBulk } = access;
  const { object } = address;
  if (address.op === 'const' && object?.constant && staysInside(access)) {
    const from = Number(address.min) - object.address;
    return word(
      bits,
      object.constant.subarray(from, from + size).reduceRight((all, byte) => (all << 8n) | BigInt(byte), 0n),
    );
  }
  return { op: 'load', bits, min: 0n, max: (1n << BigInt(8 * size)) - 1n, address, size, place, isBulk };
}

export function isWord(term: CodeTerm, value: bigint | number): boolean {
  return term.op === 'const' && term.min === BigInt(value);
}

export function isNatural({ bits, max }: CodeTerm): boolean {
  return max <= ALL_ONES[bits] >> 1n;
}

/** Whether two terms have the same value when they are computed at the same time. */
export function areEqual(a: CodeTerm, b: CodeTerm): boolean {
  if (a === b) return true;
  if (a.op !== b.op || a.bits !== b.bits) return false;
  if (a.op === 'get' && b.op === 'get') return a.local === b.local;
  if (a.op === 'load' && b.op === 'load') return a.size === b.size && areEqual(a.address, b.address);
  return 'inputs' in a && 'inputs' in b ? a.inputs.every((one, at) => areEqual(one, b.inputs[at])) : a.min === b.min;
}

export function hasPart(term: CodeTerm, isWanted: (part: CodeTerm) => boolean): boolean {
  let found = false;
  eachPart(term, (part) => (found ||= isWanted(part)));
  return found;
}

/** The operand and the constant of an operation such as `x + 5`. Undefined if the term is not of that form. */
export function withConstant(term: CodeTerm, op: CodeTerm['op']): [operand: CodeTerm, constant: bigint] | undefined {
  return term.op === op && 'inputs' in term && term.inputs[1].op === 'const'
    ? [term.inputs[0], term.inputs[1].min]
    : undefined;
}

/** How far the second address lies after the first, if that is a constant. */
export function distanceBetween(first: CodeTerm, second: CodeTerm): number | undefined {
  if (first.object !== second.object) return undefined;
  if (first.op === 'const' && second.op === 'const') return Number(second.min - first.min);
  const [[a, from], [b, to]] = [first, second].map((one) => withConstant(one, 'add') ?? ([one, 0n] as const));
  return areEqual(a, b) ? Number(BigInt.asIntN(32, to - from)) : undefined;
}
