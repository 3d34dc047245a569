// pngjs writes no one-bit images, and at a byte a pixel a plan's plots would swell the page.
import { crc32, deflateSync } from 'node:zlib';
import type { Bitmap } from '../../suites/core/figures';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const ONE_BIT_PALETTE = [1, 3, 0, 0, 0];
/** Clear, and a blue that shows on light and on dark. */
const PALETTE = Buffer.from('ffffff3b78d8', 'hex');

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}

/** A `data:` address. A bitmap's rows already are those of a one-bit PNG, but for the filter byte before each. */
export function pngAddress({ width, height, base64 }: Bitmap): string {
  const stride = Math.ceil(width / 8);
  const pixels = Buffer.from(base64, 'base64');
  const rows = Buffer.alloc((stride + 1) * height);
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1);
  const file = Buffer.concat([
    SIGNATURE,
    chunk('IHDR', Buffer.concat([word(width), word(height), Buffer.from(ONE_BIT_PALETTE)])),
    chunk('PLTE', PALETTE),
    chunk('tRNS', Buffer.of(0)),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
  return `data:image/png;base64,${file.toString('base64')}`;
}
