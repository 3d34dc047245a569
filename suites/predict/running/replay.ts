// The keystream of a candidate start, to hold against the one that was seen.
import { createEngine, type Engine } from '../../../generators/engine';
import type { Machine } from '../../../generators/machine';
import { packWords } from '../../../generators/packing';
import type { Keystream } from '../../../generators/subject';
import { trailingZeros } from '../../math/bits';
import { positionOf } from '../planning/secrets';

/** Multiples of 8 words end on a whole byte. Most candidates are wrong in the first batch. */
const BATCHES = { first: 8, most: 2 ** 16 };

export class Replay {
  private constructor(
    private readonly machine: Machine,
    private readonly engine: Engine,
  ) {}

  static async of(machine: Machine): Promise<Replay> {
    return new Replay(machine, await createEngine(machine));
  }

  /** The secret is the words side by side, with the register of an LFSR after them. */
  private *blocks(secret: bigint, clock: number): Generator<Uint8Array, never> {
    const { engine, machine } = this;
    const bits = machine.outputBits;
    engine.position = positionOf(machine, secret | machine.start, clock);
    for (let count = BATCHES.first; ; count = Math.min(BATCHES.most, 2 * count)) {
      const words = engine.outputs(count);
      const packed = bits % 32 === 0 ? words : new Uint32Array(Math.ceil((count * bits) / 32));
      if (packed !== words) packWords(words, { bits, first: 0, count }, packed, 0);
      yield new Uint8Array(packed.buffer, packed.byteOffset, (count * bits) / 8);
    }
  }

  /** The first output words, as limbs. */
  words(secret: bigint, count: number): Uint32Array {
    this.engine.position = positionOf(this.machine, secret | this.machine.start, 0);
    return this.engine.outputs(count);
  }

  /** It is valid until another start is replayed. */
  keystream(secret: bigint, clock = 0): Keystream {
    const blocks = this.blocks(secret, clock);
    let left: Uint8Array = new Uint8Array();
    return {
      fill(bytes) {
        for (let at = 0; at < bytes.length;) {
          if (left.length === 0) left = blocks.next().value;
          const part = left.subarray(0, bytes.length - at);
          bytes.set(part, at);
          [at, left] = [at + part.length, left.subarray(part.length)];
        }
      },
    };
  }

  bytes(secret: bigint, clock: number, from: number, length: number): Uint8Array {
    const [keystream, bytes] = [this.keystream(secret, clock), new Uint8Array(length)];
    const skipped = new Uint8Array(Math.min(from, BATCHES.most));
    for (let left = from; left > 0; left -= skipped.length) keystream.fill(skipped.subarray(0, left));
    keystream.fill(bytes);
    return bytes;
  }

  /** How many whole words of `seen` it gives back before the first wrong bit. Infinity if there is none. */
  matched(secret: bigint, clock: number, seen: Uint8Array): number {
    let at = 0;
    for (const block of this.blocks(secret, clock)) {
      const part = seen.subarray(at, at + block.length);
      if (Buffer.compare(part, block.subarray(0, part.length)) !== 0) {
        const wrong = part.findIndex((byte, index) => byte !== block[index]);
        return Math.floor((8 * (at + wrong) + trailingZeros(part[wrong] ^ block[wrong])) / this.machine.outputBits);
      }
      if ((at += block.length) >= seen.length) break;
    }
    return Infinity;
  }
}
