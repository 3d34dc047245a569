import { gzipSync } from 'node:zlib';
import { FORMATS } from '../../../harness/load/input';
import { bytesOf, digitsOf, groups, hexOf, lines, noise, npy, read, wordsOf } from './support';
import { WRITERS } from './writers';

const DATA = noise(1000);
const HEX = DATA.toString('hex');
const WORDS = wordsOf(DATA, Uint32Array);
const BITS = [...digitsOf(DATA)].map(Number);

describe.each(WRITERS.map(([name, format, write, flags = {}]) => ({ name, format, write, flags })))('$name', (row) => {
  const { format, write, flags } = row;
  const gives = async (data, content, more = {}) => {
    const result = await read(content, { ...flags, size: 1 << 16, ...more });
    expect([result.format, result.warnings, result.hex === data.toString('hex')]).toEqual([format, [], true]);
  };

  it('is read, also from gzip and when named', async () => {
    for (let seed = 0; seed < 8; seed++) {
      const data = noise(264 + 8 * seed, String(seed));
      await gives(data, write(data));
    }
    await gives(DATA, gzipSync(write(DATA)));
    if (!['csv', 'array'].includes(format)) await gives(DATA, write(DATA), { format });
  });

  it('is read across chunks', async () => {
    const short = write(DATA);
    const long = noise(8 * Math.ceil(20_000_000 / short.length));
    await gives(long, write(long));
  });
});

it('has a case for every format', () => {
  const covered = new Set([...WRITERS.map(([, format]) => format), 'raw', 'dieharder']);
  expect([...covered].sort()).toEqual([...FORMATS].sort());
});

it('takes the smallest width that holds the numbers', async () => {
  expect(await read('7 255')).toMatchObject({ wordBits: 8, hex: '07ff' });
  expect(await read('7 256')).toMatchObject({ wordBits: 16, hex: '07000001' });
  expect(await read('127 -128')).toMatchObject({ wordBits: 8, hex: '7f80' });
  expect(await read('127 -129')).toMatchObject({ wordBits: 16, hex: '7f007fff' });
  expect(await read('-2 -5000000000', { wordBits: 40 })).toMatchObject({ hex: 'feffffffff000efad5fe' });
});

it('packs numbers of any width from their lowest bit, or for the measures from their top', async () => {
  const words = WORDS.slice(0, 64).map((word) => word >>> 1);
  const packed = words.reduceRight((all, word) => (all << 31n) | BigInt(word), 0n);
  const hex = Buffer.from(hexOf(packed, 496), 'hex').reverse().toString('hex');
  const saved = [
    lines(words),
    bytesOf(Uint32Array, words),
    bytesOf(Uint32Array, words).swap32(),
    Buffer.from(hex, 'hex'),
  ];
  for (const content of saved) expect(await read(content, { wordBits: 31 })).toMatchObject({ hex });
  expect(await read('6 4 3', { wordBits: 3, topBitFirst: true })).toMatchObject({ bits: 9, hex: 'd180' });
  expect(await read(String(2n ** 127n + 5n), { wordBits: 128 })).toMatchObject({ hex: `05${'00'.repeat(14)}80` });
});

it('goes on past the numbers that told the width, and names one that does not fit', async () => {
  const long = noise(1_300_000);
  const text = lines([...long]);
  expect((await read(text, { size: 1 << 20 })).hex === long.toString('hex')).toBe(true);
  await expect(read(`${text}256\n`)).rejects.toThrow('line 1300001, column 1: 256 does not fit in 8 bits');
});

it('copies a long NumPy array past the numbers that told the width', async () => {
  const long = noise(4_400_000);
  const { hex } = await read(npy('>u4', 1_100_000, Buffer.from(long).swap32()), { size: 1 << 20 });
  expect(hex === long.toString('hex')).toBe(true);
});

it('repeats the lines of a dump that a * stands for, and drops the padding of its last word', async () => {
  const zeros = `${' 00'.repeat(8)} `.repeat(2);
  const starred = `00000000 ${zeros} |................|\n*\n00000030  07${' '.repeat(48)}|.|\n00000031\n`;
  expect((await read(starred)).hex).toBe(`${'00'.repeat(48)}07`);
  expect((await read('0000000 1707 0092\n0000003\n')).hex).toBe('071792');
});

it.each([
  ['a bit a byte', Buffer.from(BITS), 'every byte is 0 or 1'],
  ['a sign a byte', Buffer.from(BITS.map((bit) => 2 * bit - 1)), 'every byte is -1 or 1'],
  ['a bit in 64', bytesOf(BigInt64Array, BITS.map(BigInt)), 'every word is 0 or 1'],
  ['a bit a double', bytesOf(Float64Array, BITS), 'every word is 0 or 1'],
  ['%x', lines(groups(HEX, 8)).replace(/^0+\B/gm, ''), 'without leading zeros'],
  ['narrow numbers in a wide dtype', npy('<i8', 250, bytesOf(BigInt64Array, WORDS.map(BigInt))), 'stored in 64 bits'],
  ['a short array', npy('<u4', 300, DATA), 'promises 300 numbers, but there are 250'],
  ['an open list', `k = [${[...DATA]}`, 'never closed'],
  ['digits in a heading', `key = ${'0f'.repeat(16)}\n${HEX}`, 'line 1 is taken for a heading'],
])('reads %s, and warns', async (_, content, warning) => {
  expect(await read(content)).toMatchObject({ hex: HEX, warnings: [expect.stringContaining(warning)] });
});

it.each([
  ['a range that is no power of two', lines(WORDS.map((word) => word % 3_000_000_000)), 'only a part of what 32 bits'],
  ['numbers that passed through a double', lines(wordsOf(DATA, BigUint64Array).map(Number)), 'look rounded'],
])('warns of %s', async (_, content, warning) => {
  expect((await read(content)).warnings).toEqual([expect.stringContaining(warning)]);
});

it.each([
  [
    '31 bits in 32',
    bytesOf(
      Uint32Array,
      WORDS.map((word) => word >>> 1),
    ),
    'give --word-bits 31',
  ],
  ['the same in hex', lines(WORDS.map((word) => hexOf(word >>> 1, 8))), 'give --word-bits 31'],
  ['32 bits in 64', bytesOf(BigUint64Array, WORDS.map(BigInt)), 'save them as 32-bit words'],
  ['line ends', Buffer.from(groups(HEX, 8).join('0a'), 'hex'), 'a line end follows every 4 bytes'],
  ['heads and tails', BITS.map((bit) => 'HT'[bit]).join(''), 'only 2 different bytes'],
  ['a greeting', Buffer.concat([Buffer.from('Generator 7, seeded with 42\n'), DATA]), 'starts with text'],
  ['an unfilled buffer', Buffer.concat([DATA, Buffer.alloc(500)]), '--max-bytes 1000'],
])('doubts a failure of %s', async (_, content, doubt) => {
  expect((await read(content)).doubt).toContain(doubt);
});
