import { allocate, scoped } from './arena';
import { extract, reverseBytes, type Embedded, type BitField, type Grid } from './loops';

const STRETCH_WORDS = 2 ** 13;

/** A stretch of the input, seen as words that are packed low bit first. It lives in the arena of `loops.ts`. */
export class WordSample {
  readonly bytes: Uint8Array;
  /** How many whole words it holds. */
  readonly words: number;
  /** Words that were printed in hex or binary, or written by Java, arrive with their top byte first. */
  readonly byteOrders: readonly BitField['bigEndian'][];
  private readonly swapped: Uint8Array;
  private isSwapped = false;

  constructor(
    bytes: Uint8Array,
    readonly wordBits: number,
    /** How many words of the input come before it. */
    readonly offset = 0,
    /** Which block of the input it is. */
    readonly block = 0,
  ) {
    this.bytes = allocate(Uint8Array, bytes.length);
    this.bytes.set(bytes);
    this.words = Math.floor((bytes.length * 8) / wordBits);
    this.byteOrders = wordBits > 8 && wordBits % 8 === 0 ? [undefined, true] : [undefined];
    this.swapped = allocate(Uint8Array, Math.floor((this.words * wordBits) / 8));
  }

  /** The bytes of the whole words, with those of each turned round if `bigEndian` is set. */
  bytesIn(bigEndian?: true): Uint8Array {
    if (!bigEndian) return this.bytes.subarray(0, this.swapped.length);
    if (!this.isSwapped) reverseBytes(this.bytes, this.wordBits / 8, this.swapped);
    this.isSwapped = true;
    return this.swapped;
  }

  read(field: BitField, grid: Grid = { columns: this.words }): Uint32Array {
    return extract(this.bytesIn(field.bigEndian), this.wordBits, field, grid);
  }

  /** The same in stretches that stay in a core's own cache. Each also has the first `overlap` words of the next. */
  readInStretches(field: BitField, overlap: number, use: (values: Uint32Array, first: number) => void): void {
    for (let first = 0; first < this.words; first += STRETCH_WORDS) {
      const columns = Math.min(STRETCH_WORDS + overlap, this.words - first);
      scoped(() => use(this.read(field, { first, columns }), first));
    }
  }

  /** A field of the first words, not reversed and not to be written to. Words of 32 bits are used where they lie. */
  view(field: BitField, count = this.words): Embedded {
    if (this.wordBits !== 32) return { words: this.read(field, { columns: count }), shift: 0 };
    const { buffer, byteOffset } = this.bytesIn(field.bigEndian);
    return { words: new Uint32Array(buffer, byteOffset, count), shift: field.lowBit };
  }

  /** Fields of up to 32 bits that cover the word. The last overlaps the one before, unless the width divides evenly. */
  lanes(): BitField[] {
    const width = Math.min(32, this.wordBits);
    return Array.from({ length: Math.ceil(this.wordBits / 32) }, (_, lane) => ({
      lowBit: Math.min(32 * lane, this.wordBits - width),
      width,
      reversed: false,
    }));
  }

  /** The lowest and the highest `width` bits; one field if that is the whole word. */
  ends(width: number): BitField[] {
    if (width >= this.wordBits) return this.lanes();
    return [0, this.wordBits - width].map((lowBit) => ({ lowBit, width, reversed: false }));
  }

  /** The lowest `width` bits of the word, and of the bit-reversed word. */
  lowEnds(width: number): BitField[] {
    return [
      { lowBit: 0, width, reversed: false },
      { lowBit: this.wordBits - width, width, reversed: true },
    ];
  }

  /** A field of the word in a byte order. One that lies within a byte only moves to another byte. */
  inOrder(field: BitField, bigEndian?: true): BitField {
    const byte = field.lowBit >> 3;
    if (!bigEndian) return field;
    if ((field.lowBit + field.width - 1) >> 3 > byte) return { ...field, bigEndian };
    return { ...field, lowBit: this.wordBits - 8 * (byte + 1) + (field.lowBit & 7) };
  }

  /** The fields in each byte order, without repeats. */
  inBothOrders(fields: readonly BitField[]): BitField[] {
    const all = this.byteOrders.flatMap((order) => fields.map((field) => this.inOrder(field, order)));
    return [...new Map(all.map((field) => [JSON.stringify(field), field])).values()];
  }
}

export function bothWays(fields: readonly BitField[]): BitField[] {
  return fields.flatMap((field) => [field, { ...field, reversed: true }]);
}

/** The place in the word of a bit of the field. */
export function wordBit({ lowBit, width, reversed }: BitField, bit: number): number {
  return lowBit + (reversed ? width - 1 - bit : bit);
}

export function describeField({ lowBit, width, reversed, bigEndian }: BitField): string {
  if (width === 1) return `bit ${lowBit}`;
  return `bits ${lowBit} to ${lowBit + width - 1}${reversed ? ' reversed' : ''}${describeOrder(bigEndian)}`;
}

export function describeOrder(bigEndian?: true): string {
  return bigEndian ? ' (big-endian)' : '';
}

/** `from`, 2·`from`, 4·`from`, … up to `limit`. */
export function doublings(from: number, limit: number): number[] {
  const values = [];
  for (let value = from; value <= limit; value *= 2) values.push(value);
  return values;
}
