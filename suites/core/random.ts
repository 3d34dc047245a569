import { createHash } from 'node:crypto';

/** Random bytes that depend on the label alone, so that a draw is the same on any thread and in any order. */
export function seededBytes(label: string, length: number): Uint8Array {
  return new Uint8Array(createHash('shake128', { outputLength: length }).update(label).digest());
}

/** A seed for fast-check. Another hash here would change what every stored `fuzz --seed` draws. */
export function seededInteger(label: string): number {
  return createHash('sha256').update(label).digest().readInt32LE();
}

const BLOCK_BYTES = 512;

export class Random {
  private draws = 0;
  private digits = '';

  constructor(private readonly label: string) {}

  private hex(bytes: number): string {
    return Buffer.from(seededBytes(`${this.label} ${this.draws++}`, bytes)).toString('hex');
  }

  /** A word of `count` bits. Many are cut from one draw. */
  bits(count: number): bigint {
    const length = Math.ceil(count / 4);
    while (this.digits.length < length) this.digits += this.hex(BLOCK_BYTES);
    const word = BigInt(`0x0${this.digits.slice(0, length)}`);
    this.digits = this.digits.slice(length);
    return BigInt.asUintN(count, word);
  }

  /** 64 bits more than any word has, so that a remainder of it is as good as uniform. */
  word(): bigint {
    return BigInt(`0x${this.hex(40)}`);
  }

  below(bound: number): number {
    return Number(this.word() % BigInt(bound));
  }

  oneOf<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }
}
