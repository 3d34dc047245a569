import { createHash } from 'node:crypto';
import { runSetupTest, SETUP_TESTS } from '../../../../suites/battery/keys';
import { setupsOf } from '../../../../suites/battery/keys/setups';
import { KEYS_ALPHA } from '../../../../suites/battery/keys/shared';

export function shake(length, ...parts) {
  return createHash('shake128', { outputLength: length }).update(Buffer.concat(parts)).digest();
}

/** A subject whose keystream starts with `start(length, key, iv)`. By default it is a sound one. */
export function keyed(keyBytes, ivBytes, start = shake, wordBits = 32) {
  const keying = { key: new Uint8Array(keyBytes), iv: new Uint8Array(ivBytes) };
  const open = async ({ key, iv } = keying) => ({ fill: (bytes) => bytes.set(start(bytes.length, key, iv)) });
  return { name: 'cipher', wordBits, keying, open };
}

/** Runs probes on the calling thread. */
export async function proberOf(subject) {
  const setups = await setupsOf(subject);
  async function map(probe, requests, finished) {
    const results = [];
    for (const request of requests) {
      results.push(await probe.run(setups, request));
      finished(request);
    }
    return results;
  }
  return { subject, map };
}

/** The finding of the test keys/NAME. `work` is the test's own. */
export async function attack(name, subject, settings = {}) {
  const test = SETUP_TESTS.find(({ id }) => id === `keys/${name}`)!;
  const all = { seed: 1, keys: 1, work: 2 ** 12, alpha: KEYS_ALPHA, proves: true, progress() {}, ...settings };
  return (await runSetupTest(test, await proberOf(subject), all)).finding;
}

/** The first bytes of a subject's keystream under a key and an IV in hex, as a witness gives them. */
export async function startOf(subject, length, key = '', iv = '') {
  const bytes = Buffer.alloc(length);
  (await subject.open({ key: Buffer.from(key, 'hex'), iv: Buffer.from(iv, 'hex') })).fill(bytes);
  return bytes;
}

/** Trivium on 64-bit words, with so many times 64 rounds of setup. */
export function trivium(discard) {
  const at = (register, cell) => `(${register}0 << ${cell - 64} | ${register}1 >> ${128 - cell})`;
  const feedback = (from, [left, right], to, cell) =>
    `t${from} ^ (${at(from, left)} & ${at(from, right)}) ^ ${at(to, cell)}`;
  return {
    kind: 'multiword',
    bits: 64,
    words: ['a0', 'a1', 'b0', 'b1', 'c0', 'c1'],
    let: {
      ta: `${at('a', 66)} ^ ${at('a', 93)}`,
      tb: `${at('b', 69)} ^ ${at('b', 84)}`,
      tc: `${at('c', 66)} ^ ${at('c', 111)}`,
    },
    update: [
      ...[feedback('c', [109, 110], 'a', 69), 'a0'],
      ...[feedback('a', [91, 92], 'b', 78), 'b0'],
      ...[feedback('b', [82, 83], 'c', 87), 'c0'],
    ],
    output: 'ta ^ tb ^ tc',
    keyBytes: 10,
    ivBytes: 10,
    setup: { a0: 'k0 >> 16 | k1 << 48', a1: 'k0 << 48', b0: 'v0 >> 16 | v1 << 48', b1: 'v0 << 48', c1: '7 << 17' },
    discard,
  };
}
