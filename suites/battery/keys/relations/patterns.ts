// The ways in which the four inputs of a group are related.
import { range } from '../../../../generators/range';
import { Random, seededBytes } from '../../../core/random';
import { bytesOf, fromBigInt } from '../../../math/bits';
import { withFlips } from '../inputs';
import { added, type ByteOrder, complement, shuffled } from '../neighbours';
import { GROUP } from './relation';

/** Distinct values of `length` bytes, drawn by the label. */
type Pattern = (length: number, label: string) => Uint8Array[];

/** They count up from a multiple of 4, so that their XOR is zero too. */
function counted(order: ByteOrder, isSmall: boolean): Pattern {
  return (length, label) => {
    const start = seededBytes(label, length).map((byte, at) => (at === 0 ? byte & ~3 : isSmall ? 0 : byte));
    return range(GROUP).map((step) => added(order === 'big-endian' ? start.toReversed() : start, step, order));
  };
}

function square(value: Uint8Array, first: number, second: number): Uint8Array[] {
  return [[], [first], [second], [first, second]].map((bits) => withFlips(value, bits));
}

const repeatedBytes: Pattern = (length, label) =>
  shuffled(range(256), new Random(label), GROUP).map((byte) => new Uint8Array(length).fill(byte));

const topBits: Pattern = (length, label) =>
  square(seededBytes(label, length), 8 * length - 1, length > 4 ? 31 : 8 * length - 2);

const anyTwoBits: Pattern = (length, label) => {
  const [first, second] = shuffled(range(8 * length), new Random(label), 2);
  return square(seededBytes(label, length), first, second);
};

const multiples: Pattern = (length, label) => {
  const unit = new Random(label).bits(8 * length - 3) | 1n;
  return range(GROUP).map((at) => bytesOf(fromBigInt(unit * BigInt(at + 1), 8 * length)).subarray(0, length));
};

const complements: Pattern = (length, label) => {
  const value = seededBytes(label, length);
  return [value, withFlips(value, [0])].flatMap((one) => [one, complement(one)]);
};

/** The control. A test that fails on these too shows a weak keystream, and no relation. */
const unrelated: Pattern = (length, label) =>
  shuffled(range(256), new Random(label), GROUP).map((byte, at) => seededBytes(`${label} ${at}`, length).with(0, byte));

export const PATTERNS = {
  'small numbers': counted('little-endian', true),
  'repeated bytes': repeatedBytes,
  'consecutive numbers': counted('little-endian', false),
  'consecutive big-endian numbers': counted('big-endian', false),
  'apart in top bits only': topBits,
  'apart in one or two bits': anyTwoBits,
  'multiples of one number': multiples,
  complements,
  unrelated,
};

export type PatternName = keyof typeof PATTERNS;
