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

  writeBytes(bytes: Uint8Array): void {
    if (this.pendingBits % 8 !== 0) return bytes.forEach((byte) => this.write(byte, 8));
    while (this.pendingBits > 0) this.emit();
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.filled);
    this.filled += bytes.length;
    this.length += 8 * bytes.length;
  }

  /** A number as its digits are written: from its top bit. */
  writeTopFirst(value: bigint, width: number): void {
    for (let left = width; left > 0; left -= 32) {
      const count = Math.min(left, 32);
      const part = Number(BigInt.asUintN(count, value >> BigInt(left - count)));
      for (let rest = count; rest > 0; rest -= 8) {
        const bits = Math.min(rest, 8);
        this.write((part >>> (rest - bits)) & ((1 << bits) - 1), bits);
      }
    }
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

  private reserve(count: number): void {
    if (this.filled + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.filled + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }

  private emit(): void {
    this.reserve(1);
    this.pendingBits -= 8;
    this.bytes[this.filled++] = this.pending >> this.pendingBits;
  }
}
