import { loadKernel } from '../../../generators/kernel';
import code from './kernels/counts.wasm';

interface CountKernel {
  align(stream: number, skip: number, bits: number): void;
  ones(stream: number, bits: number): number;
  changes(stream: number, bits: number): number;
  blockWeights(stream: number, blocks: number, table: number): void;
  longestRuns(stream: number, blocks: number, length: number, table: number): void;
  nineOnes(stream: number, blocks: number, length: number, table: number): void;
  ranks(stream: number, matrices: number, table: number): void;
  patterns(stream: number, from: number, to: number, width: number, table: number): void;
  logGaps(stream: number, words: number, width: number, primers: number, table: number): number;
  linearComplexities(stream: number, blocks: number, length: number, table: number): void;
  walk(stream: number, bits: number, table: number): void;
}

/** The walk that goes up on a one and down on a zero. */
export interface WalkSummary {
  readonly end: number;
  readonly lowest: number;
  readonly highest: number;
  /** The returns to 0, with one more if the walk ends elsewhere. */
  readonly cycles: number;
  /** For a level from −9 to 9. */
  visits(level: number): number;
  /** How many cycles visit a level from −4 to 4 never, once, …, four times, and more often. */
  cyclesByVisits(level: number): number[];
}

const TABLE_ENTRIES = 2 ** 16;
const SLACK_BYTES = 32;

/**
 * One stream of bits at a time, and what the tests count in it. A table that a method returns is indexed by the
 * quantity counted, and is overwritten by the next call.
 */
export class Stream {
  private readonly kernel: CountKernel;
  private readonly memory: ArrayBuffer;
  private readonly table: number;
  private readonly start: number;
  private walked?: WalkSummary;

  constructor(readonly bits: number) {
    const { calls, base, reserve } = loadKernel<CountKernel>(code);
    this.kernel = calls;
    this.table = base;
    this.start = base + 4 * TABLE_ENTRIES;
    this.memory = reserve(this.start + Math.ceil(bits / 8) + SLACK_BYTES);
  }

  /** Takes the bits from `position` on, reading each byte from its top bit down. */
  load(bytes: Uint8Array, position = 0): this {
    const piece = bytes.subarray(Math.floor(position / 8), Math.ceil((position + this.bits) / 8));
    new Uint8Array(this.memory).set(piece, this.start);
    this.kernel.align(this.start, position % 8, this.bits);
    this.walked = undefined;
    return this;
  }

  /** The stream with its first bit lowest. What follows its last bit is arbitrary. */
  get packed(): Uint8Array {
    return new Uint8Array(this.memory, this.start, Math.ceil(this.bits / 8));
  }

  blocks(length: number): number {
    return Math.floor(this.bits / length);
  }

  ones(): number {
    return this.kernel.ones(this.start, this.bits);
  }

  changes(): number {
    return this.kernel.changes(this.start, this.bits);
  }

  /** Blocks of 128 bits, by their number of ones. */
  blockWeights(): Int32Array {
    return this.count(129, () => this.kernel.blockWeights(this.start, this.blocks(128), this.table));
  }

  longestRuns(length: number): Int32Array {
    return this.count(length + 1, () => this.kernel.longestRuns(this.start, this.blocks(length), length, this.table));
  }

  /** Blocks, by the overlapping occurrences of nine ones in them. */
  nineOnes(length: number): Int32Array {
    return this.count(length + 1, () => this.kernel.nineOnes(this.start, this.blocks(length), length, this.table));
  }

  /** Matrices of 32 × 32 bits, by their rank. */
  ranks(): Int32Array {
    return this.count(33, () => this.kernel.ranks(this.start, this.blocks(1024), this.table));
  }

  linearComplexities(length: number): Int32Array {
    const blocks = this.blocks(length);
    return this.count(length + 1, () => this.kernel.linearComplexities(this.start, blocks, length, this.table));
  }

  /** The overlapping patterns between two positions, each with its first bit lowest. */
  patterns(width: number, from = 0, to = this.bits): Int32Array {
    return this.count(2 ** width, () => this.kernel.patterns(this.start, from, to, width, this.table));
  }

  /** The patterns that begin near the end of the stream and go on at its start. */
  wrappedPatterns(width: number): number[] {
    const { packed, bits } = this;
    return Array.from({ length: width - 1 }, (_, index) => {
      let pattern = 0;
      for (let bit = 0; bit < width; bit++) {
        const position = (bits - width + 1 + index + bit) % bits;
        pattern |= ((packed[position >> 3] >> (position & 7)) & 1) << bit;
      }
      return pattern;
    });
  }

  /** Σ log2 of the distance from each word to its last occurrence, leaving out the first `primers` words. */
  logGaps(width: number, primers: number): number {
    new Int32Array(this.memory, this.table, 2 ** width).fill(0);
    return this.kernel.logGaps(this.start, this.blocks(width), width, primers, this.table);
  }

  walk(): WalkSummary {
    if (this.walked) return this.walked;
    const [end, lowest, highest, ...rest] = this.count(3 + 19 + 9 * 6, () =>
      this.kernel.walk(this.start, this.bits, this.table),
    );
    const visits = (level: number): number => rest[level + 9];
    const classes = rest.slice(19);
    const cyclesByVisits = (level: number): number[] => classes.slice((level + 4) * 6, (level + 5) * 6);
    return (this.walked = { end, lowest, highest, cycles: visits(0), visits, cyclesByVisits });
  }

  private count(entries: number, fill: () => void): Int32Array {
    const table = new Int32Array(this.memory, this.table, entries).fill(0);
    fill();
    return table;
  }
}
