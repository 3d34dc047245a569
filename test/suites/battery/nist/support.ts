import { createCipheriv } from 'node:crypto';
import { nistConsumer } from '../../../../suites/battery/nist';
import { quietContext } from '../../../../suites/core/context';

/** AES-CTR under a key made of the seed. */
export function soundBytes(length, seed = 0) {
  const key = Buffer.alloc(16);
  key.writeUInt32LE(seed);
  return createCipheriv('aes-128-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(length));
}

export function bitsOf(bytes, from = 0, count = 8 * bytes.length - from) {
  return Array.from({ length: count }, (_, index) => (bytes[(from + index) >> 3] >> (7 - ((from + index) & 7))) & 1);
}

export function bytesOf(bits) {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, index) => (bytes[index >> 3] |= bit << (7 - (index & 7))));
  return bytes;
}

/** The outcome, with its findings also by name. */
export async function runNist(bytes, options = {}, context = {}, totalBits = undefined) {
  const consumer = nistConsumer(options, quietContext(context));
  await consumer.push(bytes);
  const outcome = await consumer.finish(totalBits);

  const named = Object.fromEntries(outcome.findings.map((finding) => [finding.id.replace('nist/', ''), finding]));
  return { ...outcome, named };
}
