// Runs a growing circuit on 128 fixed patterns. Signals that differ on one are different, and those that agree on all
// are worth an attempt at a proof.
import type { Circuit, Lanes, Signal } from './circuit';

const { imul } = Math;

/** Sets of 32 patterns: one of mostly ones, two of even odds, and one of mostly zeros. */
export const PATTERN_SETS = 4;

/** Murmur3's finaliser. A cryptographic hash for each input would cost more than the simulation. */
function scrambled(value: number): number {
  const once = imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** One input's values in a set. Long carries need the first and the last, each of which has one pattern of equal bits. */
export function inputPattern(input: number, set: number, round = 0): number {
  const draw = (index: number): number => scrambled(scrambled(16 * input + 4 * set + index + 1) + round);
  if (set === 0) return draw(0) | draw(1) | draw(2) | 1;
  return set === PATTERN_SETS - 1 ? draw(0) & draw(1) & draw(2) & ~1 : draw(0);
}

export class Signatures {
  private values = Array.from({ length: PATTERN_SETS }, () => new Int32Array(1));
  private lanes: Lanes[] = [];
  private simulated = 0;

  constructor(private readonly circuit: Circuit) {}

  /** The values of all signals so far, in each set of patterns. */
  sets(): readonly Lanes[] {
    const { size } = this.circuit;
    if (this.simulated === size) return this.lanes;
    if (this.values[0].length < size) {
      this.values = this.values.map((old) => {
        const larger = new Int32Array(2 * size);
        larger.set(old);
        return larger;
      });
    }
    this.lanes = this.values.map((values, set) =>
      this.circuit.simulateInto(values, Math.max(1, this.simulated), (input) => inputPattern(input, set)),
    );
    this.simulated = size;
    return this.lanes;
  }

  lookAlike(a: Signal, b: Signal): boolean {
    return this.sets().every((lanes) => lanes(a) === lanes(b));
  }

  /** The signal or its negation, whichever is 0 in the first pattern. */
  upright(signal: Signal): Signal {
    return signal ^ (this.sets()[0](signal) & 1);
  }

  /** Equal for signals that look alike. */
  hash(signal: Signal): number {
    return this.sets().reduce((hash, lanes) => imul(hash ^ (hash >>> 15), 0x2c1b3c6d) ^ lanes(signal), 0) >> 1;
  }
}
