import { range } from '../../generators/range';

/** Quick seeded choices: a program takes thousands. */
export class Dice {
  constructor(private state: number) {}

  below(bound: number): number {
    let word = (this.state = (this.state + 0x9e3779b9) | 0);
    word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return ((word ^ (word >>> 16)) >>> 0) % bound;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  /** Calls one of the makers. */
  either(...makers: readonly (() => string)[]): string {
    return this.pick(makers)();
  }

  /** From `least` to `most` pieces. */
  some(least: number, most: number, make: (index: number) => string): string[] {
    return range(least + this.below(most - least + 1)).map(make);
  }

  hex(digits: number): string {
    return `0x${this.some(digits, digits, () => this.below(16).toString(16)).join('')}`;
  }
}
