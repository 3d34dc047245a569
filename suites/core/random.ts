import { createHash } from 'node:crypto';

/** Random bytes that depend on the label alone, so that a draw is the same on any thread and in any order. */
export function seededBytes(label: string, length: number): Uint8Array {
  return new Uint8Array(createHash('shake128', { outputLength: length }).update(label).digest());
}

export class Random {
  private draws = 0;

  constructor(private readonly label: string) {}

  /** 64 bits more than any word has, so that a remainder of it is as good as uniform. */
  word(): bigint {
    return BigInt(`0x${Buffer.from(seededBytes(`${this.label} ${this.draws++}`, 40)).toString('hex')}`);
  }

  below(bound: number): number {
    return Number(this.word() % BigInt(bound));
  }

  oneOf<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }
}
