// Whole numbers as words. They are held back until enough have been seen to tell their width.
import { LIMITS } from '../../../../generators/limits';
import type { BitWriter } from './bit-writer';

/** A `number` only where that is exact. */
export type WholeNumber = number | bigint;

export const WORD_BITS = [8, 16, 32, 64];
/** A pattern is plain once sound data would show it with a chance below 2 to the minus this. */
export const PLAIN_BITS = 32;

export interface Packing {
  readonly wordBits?: number;
  /** Words that fill no whole bytes run from their top bit, and not from their lowest as in `tcheck stream`. */
  readonly topBitFirst?: boolean;
}

const { floor } = Math;
/** Above this, a double or a spreadsheet keeps only some of the digits. */
const ROUNDED_FROM = 10n ** 18n;

function bitLength(value: WholeNumber): number {
  return value > 0 ? value.toString(2).length : 0;
}

function wereRounded(values: readonly WholeNumber[]): boolean {
  const large = values.filter((value) => value > ROUNDED_FROM || value < -ROUNDED_FROM).map(BigInt);
  const allEndIn = (unit: bigint): boolean => large.every((value) => value % unit === 0n);
  return large.length >= 10 && (allEndIn(10n) || large.every((value) => BigInt(Number(value)) === value));
}

export class NumberWriter {
  /** The width of the type in which the file stores its numbers, if it has one. */
  storedBits?: number;
  private held: WholeNumber[] | undefined = [];
  private width = 0;
  /** In a list of bits, the value that stands for 0. */
  private zero?: number;
  private signed = false;
  /** Numbers run from `-limit / 2` up to `limit`. */
  private limit = Infinity;
  private partial = 0;
  private partialBits = 0;

  constructor(
    private readonly output: BitWriter,
    private readonly packing: Packing,
    private readonly warn: (message: string) => void,
    private readonly refusal: (cause: string) => Error,
  ) {}

  /** Undefined for a list of bits, and until the width is settled. */
  get wordBits(): number | undefined {
    return this.width > 1 ? this.width : undefined;
  }

  get topBitFirst(): boolean {
    return this.width === 1 || (this.packing.topBitFirst === true && this.width % 8 !== 0);
  }

  get description(): string {
    if (this.zero !== undefined) return this.zero === 0 ? 'each a bit' : 'with -1 as the bit 0 and +1 as 1';
    const words = `${this.signed ? 'signed ' : ''}${this.width}-bit words`;
    if (this.width % 8 === 0) return `as little-endian ${words}`;
    return `as ${words}, each from its ${this.topBitFirst ? 'top' : 'lowest'} bit`;
  }

  /** For a file that says what its numbers are: words of this width, or bits with this value for 0. */
  declare(width: number, zero?: number): void {
    [this.held, this.width, this.zero, this.limit] = [undefined, width, zero, 2 ** width];
  }

  /** Returns what is wrong with the number, if anything. */
  add(value: WholeNumber): string | undefined {
    if (this.held) return void this.held.push(value);
    if (this.zero !== undefined) {
      if (value !== 1 && value !== this.zero) return `${value} is neither ${this.zero} nor 1, in a list of bits.`;
      return void this.output.write(value === 1 ? 1 : 0, 1);
    }
    if (value >= this.limit || value < -this.limit / 2) {
      return `${value} does not fit in ${this.width} bits. Give the width of the numbers with --word-bits.`;
    }
    if (this.topBitFirst) this.output.writeTopFirst(BigInt(value), this.width);
    else this.writeLowFirst(value);
    return undefined;
  }

  /** Chooses the width from the numbers so far, and writes them. */
  settle(): void {
    const { held } = this;
    if (!held?.length) return;
    const zero = [0, -1].find((low) => held.every((value) => value === 1 || value === low));
    this.declare(zero === undefined ? this.widthOf(held) : 1, zero);
    for (const value of held) this.add(value);
  }

  private widthOf(values: readonly WholeNumber[]): number {
    const least = values.reduce((a, b) => (b < a ? b : a));
    const most = values.reduce((a, b) => (b > a ? b : a));
    this.signed = least < 0;
    const filled = this.signed ? 1 + Math.max(bitLength(most), bitLength(~BigInt(least))) : bitLength(most);
    const given = this.packing.wordBits && Math.min(this.packing.wordBits, this.storedBits ?? Infinity);
    const width = given ?? WORD_BITS.find((bits) => bits >= filled);
    const range = `the numbers run from ${least} to ${most}`;
    if (width === undefined || filled > width) {
      const remedy = filled > LIMITS.bits ? `The limit is ${LIMITS.bits}.` : `Give --word-bits ${filled} or more.`;
      throw this.refusal(`${range}, which takes ${filled} bits${given ? `, not ${given}` : ''}. ${remedy}`);
    }
    const root = 2 ** (width / 2);
    const large = values.filter((value) => value >= root || value <= -root);
    if (!given && width > 8 && [1, 2].includes(large.length) && values.length >= PLAIN_BITS) {
      throw this.refusal(
        `${large[0]} is far larger than the other numbers. If it is a count, a seed or a total, remove it. ` +
          `Else give --word-bits ${width}.`,
      );
    }
    // A constant fills no width, and is left to fail.
    if (!given && least !== most && values.length * (width - filled) >= PLAIN_BITS) {
      throw this.refusal(
        `${range}, so they fill ${filled} bits. Give --word-bits ${filled} if that is the generator's width, ` +
          `or --word-bits ${width} if it should fill ${width}.`,
      );
    }
    // n sound numbers lie within a share s of their range with a chance of at most n * s^(n - 1).
    const share = (Number(most) - Number(least) + 1) / 2 ** width;
    if (least !== most && Math.log2(values.length) + (values.length - 1) * Math.log2(share) < -PLAIN_BITS) {
      this.warn(
        `${range}, only a part of what ${width} bits hold. If that is meant, a failure may be due to it alone.`,
      );
    }
    if (!given && this.storedBits && width < this.storedBits) {
      this.warn(
        `the numbers are stored in ${this.storedBits} bits but fit in ${width}, and only those are read. ` +
          `If the generator should fill all, give --word-bits ${this.storedBits}.`,
      );
    }
    if (wereRounded(values)) {
      this.warn('the large numbers look rounded, as by a spreadsheet or a double. A failure may be due to that alone.');
    }
    return width;
  }

  /** Bits that do not complete a last byte are left out. */
  private writeLowFirst(value: WholeNumber): void {
    let rest = value;
    for (let left = this.width; left > 0; left -= 32) {
      const part = typeof rest === 'number' ? rest >>> 0 : Number(BigInt.asUintN(32, rest));
      for (let done = 0; done < 32 && done < left; done += 8) {
        const count = left - done < 8 ? left - done : 8;
        this.partial |= ((part >>> done) & ((1 << count) - 1)) << this.partialBits;
        this.partialBits += count;
        if (this.partialBits < 8) continue;
        this.output.write(this.partial & 0xff, 8);
        this.partial >>= 8;
        this.partialBits -= 8;
      }
      if (left > 32) rest = typeof rest === 'number' ? floor(rest / 2 ** 32) : rest >> 32n;
    }
  }
}

/** The one form of each value, so that `===` compares them. */
export function whole(value: bigint): WholeNumber {
  const near = Number(value);
  return Number.isSafeInteger(near) ? near : value;
}
