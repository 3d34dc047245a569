// Sound generators from node:crypto, on which the statistical tests are calibrated.
import { type Cipher, createCipheriv } from 'node:crypto';
import type { Plugin } from '../plugin/plugin';

const MAX_BLOCK = 1 << 16;
const ZEROS = new Uint8Array(MAX_BLOCK);

/** The blocks start small, because sweeps read a few words of many streams. */
function* encryptedZeros(cipher: Cipher): Generator<Uint8Array> {
  for (let size = 64; ; size = Math.min(2 * size, MAX_BLOCK)) yield cipher.update(ZEROS.subarray(0, size));
}

const toBlock = (value: bigint): Buffer => Buffer.from(value.toString(16).padStart(32, '0'), 'hex');
const fromBlock = (block: Buffer): bigint => BigInt(`0x${block.toString('hex')}`);

/** NIST SP 800-38A. The IV is the high half of the counter block, and the output function is the block cipher. */
export const aesCtr: Plugin = {
  keyBytes: 16,
  // The low half of the counter block starts at 0, so that the streams of two IVs never overlap.
  ivBytes: 8,
  keystream: ({ key, iv }) => encryptedZeros(createCipheriv('aes-128-ctr', key, Buffer.concat([iv], 16))),
  outputFunction({ key }) {
    const cipher = createCipheriv('aes-128-ecb', key, null);
    return { inputBits: 128, outputBits: 128, apply: (counter) => fromBlock(cipher.update(toBlock(counter))) };
  },
};

/** From block 0. The output function takes the counter and nonce to the first 16 bytes of their block. */
export const chacha20: Plugin = {
  keyBytes: 32,
  // A 64-bit nonce after a 64-bit counter, as in the original design, so that no stream runs into that of another IV.
  ivBytes: 8,
  keystream: ({ key, iv }) => encryptedZeros(createCipheriv('chacha20', key, Buffer.concat([Buffer.alloc(8), iv]))),
  outputFunction: ({ key }) => ({
    inputBits: 128,
    outputBits: 128,
    apply: (counter) => fromBlock(createCipheriv('chacha20', key, toBlock(counter)).update(ZEROS.subarray(0, 16))),
  }),
};
