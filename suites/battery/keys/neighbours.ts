// The keys and IVs that lie near a given one, in the ways in which setups tend to confuse them.
import { range } from '../../../generators/range';
import type { Random } from '../../core/random';
import { withFlips } from './inputs';

export const BYTE_ORDERS = ['little-endian', 'big-endian'] as const;
export type ByteOrder = (typeof BYTE_ORDERS)[number];

const WORD_BYTES = [4, 8, 1, 2];

/** The first `count` of the items in a random order. */
export function shuffled<T>(items: readonly T[], random: Random, count = items.length): T[] {
  const order = [...items];
  for (let at = 0; at < Math.min(count, order.length); at++) {
    const other = at + (Number(random.bits(40)) % (order.length - at));
    [order[at], order[other]] = [order[other], order[at]];
  }
  return order.slice(0, count);
}

/** Adds an amount, which may be negative, at a byte of the number. The bytes count from its low end. */
export function added(value: Uint8Array, amount: number, order: ByteOrder = 'little-endian', byte = 0): Uint8Array {
  const sum = new Uint8Array(value);
  for (let index = byte, carry = amount; index < sum.length && carry !== 0; index++) {
    const at = order === 'little-endian' ? index : sum.length - 1 - index;
    const total = sum[at] + carry;
    sum[at] = total;
    carry = Math.floor(total / 256);
  }
  return sum;
}

export function complement(value: Uint8Array): Uint8Array {
  return value.map((byte) => ~byte);
}

/** The bits move up by `count` places, and those that fall out come in below, unless they are `dropped`. */
function turned(value: Uint8Array, count: number, dropped = false): Uint8Array {
  const bits = 8 * value.length;
  const byteAt = (index: number): number =>
    dropped && (index < 0 || index >= value.length) ? 0 : value[(index + 2 * value.length) % value.length];
  const [whole, part] = [Math.floor((count % bits) / 8), count & 7];
  return value.map((_, at) => (byteAt(at - whole) << part) | (byteAt(at - whole - 1) >> (8 - part)));
}

function swapped(value: Uint8Array, at: number, size: number): Uint8Array {
  const changed = new Uint8Array(value);
  changed.set(value.subarray(at + size, at + 2 * size), at);
  changed.set(value.subarray(at, at + size), at + size);
  return changed;
}

/** The likeliest to be confused come first. Some may equal the value, or each other. */
export function* neighboursOf(value: Uint8Array): Generator<Uint8Array> {
  const { length } = value;
  const steps = (byte: number): Uint8Array[] =>
    [1, -1, 2, -2].flatMap((amount) => BYTE_ORDERS.map((order) => added(value, amount, order, byte)));
  yield* steps(0);
  yield* [complement(value), added(complement(value), 1), value.toReversed()];
  // Top bits have no carry, so they cancel in a sum.
  const tops = range(Math.min(8, length >> 2)).map((word) => 32 * word + 31);
  for (let set = 1; set < 2 ** tops.length; set++) {
    const chosen = tops.filter((_, word) => (set >> word) & 1);
    yield withFlips(value, chosen);
  }
  for (let bit = 8 * length - 1; bit >= 0; bit--) yield withFlips(value, [bit]);
  for (let byte = 1; byte < length; byte++) yield* steps(byte);
  for (const count of [1, 2, 4, 8, 16, 32, 64].flatMap((up) => [up, -up])) {
    yield* [turned(value, count), turned(value, count, true)];
  }
  for (const size of new Set([length >> 1 || 1, ...WORD_BYTES])) {
    for (let at = 0; at + 2 * size <= length; at += size) yield swapped(value, at, size);
  }
}

/** Every flip of two bits, first those at the same place in two bytes. */
export function* doubleFlipsOf(value: Uint8Array): Generator<Uint8Array> {
  const bits = 8 * value.length;
  const distances = range(bits).slice(1);
  for (const distance of distances.toSorted((a, b) => Number(a % 8 > 0) - Number(b % 8 > 0))) {
    for (let bit = 0; bit + distance < bits; bit++) yield withFlips(value, [bit, bit + distance]);
  }
}

export function firstOf<T>(items: Iterable<T>, count: number): T[] {
  const taken: T[] = [];
  for (const item of items) {
    if (taken.length + 1 > count) break;
    taken.push(item);
  }
  return taken;
}
