// What the parsers of text formats share.
import { InputError } from '../../../../generators/errors';

/** Turns text, given in pieces cut anywhere, into the bits of a `BitWriter`. */
export interface TextParser {
  /** What was read, for the report. */
  readonly description: string;
  /** The width of the numbers, if the file declares one. */
  readonly wordBits?: number;
  push(text: string): void;
  end(): void;
}

export interface Complaints {
  warn(message: string): void;
  refusal(line: number, column: number, cause: string): InputError;
}

export function complaintsAbout(name: string, warn: (message: string) => void): Complaints {
  return {
    warn: (message) => warn(`${name}: ${message}`),
    refusal: (line, column, cause) => new InputError(`${name}, line ${line}, column ${column}: ${cause}`),
  };
}

/** Packs bits into bytes, each from its top bit down. */
export class BitWriter {
  /** All the bits written so far. */
  length = 0;
  private bytes = new Uint8Array(1 << 16);
  private filled = 0;
  private pending = 0;
  private pendingBits = 0;

  /** Up to 8 bits, the highest first. */
  write(value: number, count: number): void {
    if (this.pendingBits >= 8) this.emit();
    this.pending = (this.pending << count) | value;
    this.pendingBits += count;
    this.length += count;
  }

  /** Takes back the last write. */
  undo(count: number): void {
    this.pending >>= count;
    this.pendingBits -= count;
    this.length -= count;
  }

  /** Pads the last byte with zeros. */
  end(): void {
    const padding = -this.pendingBits & 7;
    this.pending <<= padding;
    this.pendingBits += padding;
    while (this.pendingBits > 0) this.emit();
  }

  /** The bytes completed since the last call. They are valid until the next write. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.filled);
    this.filled = 0;
    return taken;
  }

  private emit(): void {
    if (this.filled === this.bytes.length) {
      const larger = new Uint8Array(2 * this.filled);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.pendingBits -= 8;
    this.bytes[this.filled++] = this.pending >> this.pendingBits;
  }
}
