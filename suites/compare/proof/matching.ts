// Which bits of two states belong together. It starts from the guess that all are equal, and splits a class whenever
// its bits are seen to differ. A bit may also be the negation of its class, and the first class is that of the constant 0.
// This is van Eijk's register correspondence. It is blind to the names, the order and the widths of words.
import { range } from '../../../generators/range';

export class BitMatching {
  /** For each bit, the first of its class. Bit 0 is the constant. */
  private readonly leaders: number[];
  private readonly negated: readonly number[];

  /** `values` has each bit in 32 cases. The first case says which are negated. */
  constructor(values: readonly number[]) {
    this.leaders = values.map(() => 0);
    this.negated = values.map((value) => value & 1);
    this.refine(values);
  }

  /** The bit that this one is taken to equal, and 1 if it is taken to be its negation. */
  leaderOf(bit: number): { leader: number; flip: number } {
    const leader = this.leaders[bit];
    return { leader, flip: this.negated[bit] ^ this.negated[leader] };
  }

  /** Splits the classes by these values. Says whether any was split. */
  refine(values: readonly number[]): boolean {
    const { leaders, negated } = this;
    const successors = new Map<string, number>();
    for (let bit = 0; bit < leaders.length; bit++) {
      const [leader, value] = [leaders[bit], values[bit] ^ -negated[bit]];
      if (value === (values[leader] ^ -negated[leader])) continue;
      const key = `${leader} ${value}`;
      if (!successors.has(key)) successors.set(key, bit);
      leaders[bit] = successors.get(key) as number;
    }
    return successors.size > 0;
  }

  /** Gives up the claim that these bits equal their leaders. */
  release(bits: readonly number[]): void {
    const released = new Set(bits);
    this.refine(range(this.leaders.length).map((bit) => -(this.negated[bit] ^ Number(released.has(bit)))));
  }
}
