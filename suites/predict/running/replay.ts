// The keystream of a candidate start, to hold against the one that was seen.
import { createEngine, type Engine } from '../../../generators/engine';
import type { Machine } from '../../../generators/machine';
import { packWords } from '../../../generators/packing';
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

  bytes(secret: bigint, clock: number, from: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    let at = -from;
    for (const block of this.blocks(secret, clock)) {
      if (at + block.length > 0) bytes.set(block.subarray(Math.max(0, -at), length - at), Math.max(0, at));
      if ((at += block.length) >= length) break;
    }
    return bytes;
  }

  /** How many bytes of `seen` it gives back, counted in whole words unless it is all of them. */
  matched(secret: bigint, clock: number, seen: Uint8Array): number {
    let at = 0;
    for (const block of this.blocks(secret, clock)) {
      const part = seen.subarray(at, at + block.length);
      if (Buffer.compare(part, block.subarray(0, part.length)) !== 0) {
        const wordBytes = Math.ceil(this.machine.outputBits / 8);
        const wrong = at + part.findIndex((byte, index) => byte !== block[index]);
        return wrong - (wrong % wordBytes);
      }
      if ((at += block.length) >= seen.length) break;
    }
    return seen.length;
  }
}
