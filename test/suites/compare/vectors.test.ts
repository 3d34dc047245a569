import { subjectOf } from '../../../generators/keystream';
import { hexOf } from '../../../generators/machine/keying';
import { implementationOf } from '../../../suites/compare/implementation';
import { checkVectors } from '../../../suites/compare/vectors/check';
import { holdsVectors } from '../../../suites/compare/vectors/fields';
import { readVectors } from '../../../suites/compare/vectors/read';
import { vectorsText } from '../../../suites/compare/vectors/write';
import { quietContext } from '../../../suites/core/context';

const design = {
  kind: 't-function',
  bits: 8,
  keyBytes: 2,
  ivBytes: 1,
  update: 'x + C',
  setup: { x: 'k0 + v0', C: 'k1' },
} as const;
const cipher = (changes = {}) => implementationOf(subjectOf({ ...design, ...changes }, 'toy'));
const summaryOf = (text) =>
  readVectors(text, 'v.txt').map(({ key, iv, spans }) =>
    [key, iv, ...spans.map(({ bytes }) => bytes)].map((bytes) => bytes && hexOf(bytes)).join(' '),
  );
const checked = (text, subject = cipher()) =>
  checkVectors(subject, async () => subject, { vectors: readVectors(text, 'v.txt'), file: 'v.txt' }, quietContext());

describe('reading', () => {
  it.each([
    'Key = 0a01\nIV = 00\nKeystream = 0a0b0c0d\n',
    'KEY:0A 01\r\n\r\nNonce:\t00\r\nkey stream:\r\n 0A 0B\r\n\r\n 0C\u00a00D',
    'Key = 0a01 / IV = 00 / Keystream = 0a0b0c0d',
    '# A title\nCOUNT = 0\nKEY = 0x0a01  # two bytes\nIV = 00\nPLAINTEXT = 01010101\nCIPHERTEXT = 0b0a0d0c\n# KEY = 00\n',
    '/* key = {0xa, 0x01};\n * iv = {0x00};\n * keystream = {0x0a, 0x0b,\n *   0x0c, 0x0d}; */',
    '[\n{"key": "0a01", "iv": "00", "keystream": "0a0b0c0d"}\n]',
    'Key size: 16 bits\n```\nSet 1, vector#  0:\n  key = 0A:01\n  IV = 00\n  stream[0..3] = 0A0B\n    0C0D\n```\nEnd of test vectors',
  ])('takes %j', (text) => {
    expect(holdsVectors(text)).toBe(true);
    expect(summaryOf(text)).toEqual(['0a01 00 0a0b0c0d']);
  });

  it('keeps a key until there is another', () => {
    expect(summaryOf('key = 01\niv = 02\nstream = 03\niv = 04\nstream = 05')).toEqual(['01 02 03', '01 04 05']);
  });

  it.each([
    ['key = 01\nstream[0..3] = 0a0b0c', 'v.txt:2: expected 8 hex digits here, and found 6'],
    ['key = 01\nstream = 0a0', 'v.txt:2: this value has 3 hex digits'],
    ['key = 0l\nstream = 0a', 'v.txt:1: the key "0l" is not hexadecimal'],
    ['key = 01\nstream = 0a0b0c0d\n0a0b0c0d0eOf', 'v.txt:3: "0a0b0c0d0eOf" is not hexadecimal'],
    ['key = 01\nCounter = 7\nstream = 0a', 'v.txt:2: "Counter" is no field that is known'],
    ['key = 01\nstream = 0a\nkey = 02', 'v.txt:3: this vector has no keystream'],
    ['key = 01\nstream = 0a\nstream = 0b', 'v.txt:3: this vector has that field already'],
    ['key = 01\nstream = 0a\nsee below\n0a0b0c0d0e0f', 'v.txt:4: "0a0b0c0d0e0f" belongs to no key'],
    ['key = 01\nstream[99999999999..99999999999] = 0a', 'v.txt:2: a range runs upwards'],
  ])('refuses %j', (text, message) => {
    expect(() => readVectors(text, 'v.txt')).toThrow(message);
  });

  it('leaves a bare keystream alone', () => {
    expect(['0a0b0c0d\n', '# key = 01\n1\n2\n', 'type: d\ncount: 2\nnumbit: 32\n1\n2\n'].some(holdsVectors)).toBe(
      false,
    );
  });
});

describe('checking', () => {
  it("writes eSTREAM's sets, which the design passes and a dropped key bit fails", async () => {
    const text = await vectorsText(cipher());
    expect(text).toContain(`Set 6, vector#  1:\n${'key'.padStart(28)} = 0558\n${'IV'.padStart(28)} = 16\n`);
    expect(await checked(text)).toMatchObject({ status: 'pass', evidence: 'sampled', values: { vectors: 90 } });
    const broken = cipher({ setup: { ...design.setup, C: 'k1 & ~4' } });
    expect(await checked(text, broken)).toMatchObject({ status: 'fail', values: { key: '0004', iv: '00', byte: 1 } });
  });

  it('holds it to the digest too', async () => {
    const [first] = /Set 1, vector# 15:[^]*?\n\n/.exec(await vectorsText(cipher()))!;
    expect((await checked(first)).status).toBe('pass');
    expect((await checked(first.replace(/(digest = )00/, '$101'))).summary).toContain('xor-digest at v.txt:20');
  });

  it('points out words in the other byte order', async () => {
    const { suggestion } = await checked('key = 0001\nstream = 0302010007060504');
    expect(suggestion).toContain('each 32-bit word');
  });
});
