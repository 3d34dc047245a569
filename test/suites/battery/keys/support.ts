import { createHash } from 'node:crypto';

export function shake(length, ...parts) {
  return createHash('shake128', { outputLength: length }).update(Buffer.concat(parts)).digest();
}

/** A subject whose keystream starts with `start(length, key, iv)`. By default it is a sound one. */
export function keyed(keyBytes, ivBytes, start = shake, wordBits = 32) {
  const keying = { key: new Uint8Array(keyBytes), iv: new Uint8Array(ivBytes) };
  const open = async ({ key, iv } = keying) => ({ fill: (bytes) => bytes.set(start(bytes.length, key, iv)) });
  return { name: 'cipher', wordBits, keying, open };
}
