import { createCipheriv, createHash } from 'node:crypto';
import fc from 'fast-check';
import { CIPHERS } from '../../../generators/ciphers';
import { joinState } from '../../../generators/machine';
import { cipher, take } from '../../support/plugins';
import { wordsOf } from '../c/read';

/** Key, IV, and the start of the SHA-256 of 64 KiB from the eSTREAM code. */
const KNOWN_ANSWERS = [
  [
    'abc-v3',
    '00000000000000000000000000000000',
    '00000000000000000000000000000000',
    'e21904e23200dc97ae96529fbe2ac6a4',
  ],
  [
    'abc-v3',
    '80000000000000000000000000000000',
    '00000000000000000000000000000000',
    'aa2c4c699e5fa101f6ccd76eb5ce52bc',
  ],
  [
    'abc-v3',
    '00000000000000000000000000000000',
    '80000000000000000000000000000000',
    'ab43e741e028a27214b0a0dc09385b87',
  ],
  [
    'abc-v3',
    'ffffffffffffffffffffffffffffffff',
    'ffffffffffffffffffffffffffffffff',
    'a53aaedc4fce2bca4d0634d91172d058',
  ],
  [
    'abc-v3',
    '000102030405060708090a0b0c0d0e0f',
    '101112131415161718191a1b1c1d1e1f',
    '964270b3cfcb4b01fb93f9c36d250dec',
  ],
  ['tsc-4', '00000000000000000000', '00000000000000000000', '678c00393a9bf62d538ee1076fff98fd'],
  ['tsc-4', '80000000000000000000', '00000000000000000000', '88bc147eb2df5708821cd4dd0c053c18'],
  ['tsc-4', '00000000000000000000', '80000000000000000000', 'c44829abde334145ab045271a8f74fe5'],
  ['tsc-4', 'ffffffffffffffffffff', 'ffffffffffffffffffff', '657bbafcf0d735d57042bf48232abaa2'],
  ['tsc-4', '00010203040506070809', '10111213141516171819', '1cdfa6c9a07917bab6bfbf8d66c43e05'],
  ['mir-1', '00000000000000000000000000000000', '0000000000000000', 'e57ac54b4f2042c6cb122c2aa2c84c22'],
  ['mir-1', '80000000000000000000000000000000', '0000000000000000', 'b88f3abdc2076edb799640325c299b22'],
  ['mir-1', '00000000000000000000000000000000', '8000000000000000', 'e1faf044c36cd24a2325ea3e6d17e114'],
  ['mir-1', 'ffffffffffffffffffffffffffffffff', 'ffffffffffffffff', '73f88547772bca3ac020cc91c3d572a5'],
  ['mir-1', '000102030405060708090a0b0c0d0e0f', '1011121314151617', '212981c64d56b05b1a71f4fa2adb9293'],
];

test.each(KNOWN_ANSWERS)(
  '%s with the key %s and the IV %s gives the keystream of the eSTREAM code',
  async (name, key, iv, hash) => {
    const bytes = take(await (await cipher(name, { key, iv })).open(), 65536);
    expect(createHash('sha256').update(bytes).digest('hex').slice(0, 32)).toBe(hash);
  },
);

test('chacha20 gives the known block of the zero key', async () => {
  expect(take(await (await cipher('chacha20')).open(), 8).toString('hex')).toBe('76b8e0ada0f13d90');
});

test('aes-ctr encrypts the IV and a counter', async () => {
  const [key, iv] = ['000102030405060708090a0b0c0d0e0f', 'f0f1f2f3f4f5f6f7'];
  const subject = await cipher('aes-ctr', { key, iv });
  const second = createCipheriv('aes-128-ecb', Buffer.from(key, 'hex'), null).update(`${iv}0000000000000001`, 'hex');
  expect(take(await subject.open(), 32).subarray(16)).toEqual(second);
  expect(subject.outputFunction.apply(BigInt(`0x${iv}0000000000000001`))).toBe(BigInt(`0x${second.toString('hex')}`));
});

test.each(Object.keys(CIPHERS))('%s does not depend on chunking, or on other open streams', async (name) => {
  const subject = await cipher(name);
  const whole = take(await subject.open(), 3000);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(300), { maxLength: 10 }), async (sizes) => {
      const [stream, other] = [await subject.open(), await subject.open()];
      const pieces = Buffer.concat(sizes.map((size) => (take(other, 99), take(stream, size))));
      expect(pieces.equals(whole.subarray(0, pieces.length))).toBe(true);
    }),
    { seed: 1, numRuns: 5 },
  );
});

test.each([
  ['abc-v3', 32],
  ['tsc-4', 8],
  ['mir-1', 64],
])('the graph that the proofs of %s are about gives its keystream', async (name, bits) => {
  const subject = await cipher(name, { iv: '5a'.repeat((await cipher(name)).keying.iv.length) });
  const bytes = take(await subject.open(subject.keying), (100 * bits) / 8);
  expect(joinState(wordsOf(subject.design, 100), bits)).toBe(BigInt(`0x${bytes.reverse().toString('hex')}`));
});

test('a coefficient of ABC that is set takes part in the setup of the IV, with or without the graph', async () => {
  const subject = await cipher('abc-v3', { set: { e: '2', e_3: '4' } });
  const words = new Uint32Array(Uint8Array.from(take(await subject.open(), 16)).buffer);
  expect([...words].map(BigInt)).toEqual(wordsOf(subject.design));
  expect(subject.design.spec.params).toEqual({ e: '2', e_3: '4' });
  expect(wordsOf(subject.design)).not.toEqual(wordsOf((await cipher('abc-v3')).design));
});
