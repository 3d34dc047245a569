import { resolveDesign } from '../../generators/design/resolve';
import { withParameters } from '../../generators/design/variants';
import { designSubject } from '../../generators/keystream';
import { take } from '../support/plugins';
import { wordsOf } from './c/read';

const KEYED = {
  kind: 'wreath',
  bits: 16,
  keyBytes: 4,
  ivBytes: 3,
  key: '0201f0de',
  iv: '341256',
  control: { lfsr: { polynomial: [20, 3, 0] } },
  update: 'c + x + (x*x | C)',
  output: 'x ^ c',
  setup: { C: 'k0 | 5', x: 'k1', lfsr: ['v0', 'v1'] },
};

function byHand(constant, x, register, count) {
  return Array.from({ length: count }, () => {
    const [c, word] = [register & 0xffffn, x];
    x = (c + x + ((x * x) | constant)) & 0xffffn;
    register = (register << 1n) ^ (register >> 19n ? 0x100009n : 0n);
    return word ^ c;
  });
}

test('the setup gives a parameter, a word and the LFSR, which is cut to its degree', () => {
  expect(wordsOf(resolveDesign(KEYED), 40)).toEqual(byHand(0x107n, 0xdef0n, 0x61234n, 40));
});

test('discarded steps come before the first output, and --set changes their number', () => {
  const { spec } = resolveDesign({ ...KEYED, discard: 7 });
  const all = byHand(0x107n, 0xdef0n, 0x61234n, 11);
  expect(wordsOf(resolveDesign(spec))).toEqual(all.slice(7));
  expect(wordsOf(resolveDesign(withParameters(spec, { discard: '2' })))).toEqual(all.slice(2, 6));
});

test('--set wins over the setup', () => {
  const spec = withParameters(resolveDesign(KEYED).spec, { C: '13' });
  expect(wordsOf(resolveDesign(spec))).toEqual(byHand(13n, 0xdef0n, 0x61234n, 4));
});

test('a subject opens under another key', async () => {
  const keying = { key: Uint8Array.of(8, 0, 1, 0), iv: Uint8Array.of(3, 0, 0) };
  const bytes = take(await designSubject(resolveDesign(KEYED)).open(keying), 8);
  expect([0, 2, 4, 6].map((at) => BigInt(bytes.readUInt16LE(at)))).toEqual(byHand(13n, 1n, 3n, 4));
});

test('a table takes its index modulo its length', () => {
  const spec = { kind: 't-function', bits: 8, tables: { S: [3, 0, 2, 1] }, update: 'x + 1', output: 'S[x]' };
  expect(wordsOf(resolveDesign(spec), 6)).toEqual([3n, 0n, 2n, 1n, 3n, 0n]);
});

test('several words take a control', () => {
  const spec = {
    kind: 'multiword',
    bits: 8,
    words: ['a', 'b'],
    control: [1, 2, 4],
    update: ['a + c', 'b + a'],
    output: 'b',
  };
  expect(wordsOf(resolveDesign(spec), 6)).toEqual([0n, 0n, 1n, 4n, 11n, 19n]);
});

test.each([
  [{ key: '00' }, /8 hex digits \(4 bytes\)/],
  [{ setup: { C: 'k2' } }, /k2/],
  [{ setup: { C: 'k0', X: 'k1' } }, /"X" is no word or parameter.*"x"/],
  [{ setup: { C: 'k0', lfsr: ['v0', 'v1', 'k0'] } }, /holds 2 words/],
  [{ tables: { S: [1, 2, 3] } }, /power of 2/],
])('%j is refused', (keys, message) => expect(() => resolveDesign({ ...KEYED, ...keys })).toThrow(message));
