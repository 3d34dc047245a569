import { deflateSync, gzipSync } from 'node:zlib';
import { detectEncoding } from '../../../harness/load/input/encoding';
import { bytesOf, hexOf, lines, noise, npy, read, utf16, wordsOf } from './support';

const DATA = noise(4000);
const WORDS = wordsOf(DATA, Uint32Array);
const FRACTIONS = WORDS.map((word) => word / 2 ** 32);
const marked = (hex) => Buffer.concat([Buffer.from(hex, 'hex'), DATA]);
const table = (head, row) => lines([...head, ...WORDS.map(row)]);
const INDEXED = table(['index,value'], (word, index) => `${index},${word}`);

it.each(
  [
    ['31-bit numbers', table([], (word) => word >>> 1), /fill 31 bits.*--word-bits 31/],
    [
      '31-bit numbers in .npy',
      npy(
        '<u4',
        1000,
        bytesOf(
          Uint32Array,
          WORDS.map((word) => word >>> 1),
        ),
      ),
      /fill 31 bits/,
    ],
    ['wider numbers', `${2n ** 100n} 5`, /--word-bits 101/],
    ['a width too small', lines(WORDS), /32 bits, not 16/, { wordBits: 16 }],
    ['fractions', lines(FRACTIONS), /line 1, column 1: .* is a fraction/],
    ['fractions with a comma', lines(FRACTIONS.map((x) => x.toFixed(9))).replaceAll('.', ','), /is a fraction/],
    ['separators of thousands', table([], (word) => `"${word.toLocaleString('en')}"`), /separators of thousands/],
    ['the same without quotes', table(['n'], (word) => (word >>> 16).toLocaleString('en')), /separators of thousands/],
    ['rounded numbers', table([], (word) => word.toExponential(4).toUpperCase()), /has lost digits/],
    ["NumPy's shortened print", '[23 190 4 ... 77 3 250]', /column 11: "..." stands for numbers/],
    ['a stray letter among numbers', `${lines(WORDS)}12a4\n`, /line 1001, column 1: "12a4" is not a whole number/],
    ['a late failed formula', `${lines(WORDS).repeat(9)}#N/A\r\n`, /line 9001, column 1: #N\/A is a spreadsheet/],
    ['a zero among signs', `${'1 -1 '.repeat(20)}0`, /column 101: 0 is neither -1 nor 1/],
    ['a few padded digits', '07 17 92 88', /decimal or hexadecimal/],
    ['octal', lines([...DATA].map((byte) => byte.toString(8).padStart(3, '0'))), /octal/],
    ['octal in C', 'int k[] = { 255, 017, 3 };', /column 18: 017 is octal/],
    ['the digits of pi', '31415926535'.repeat(50), /too long for a number/],
    ['two named columns', INDEXED, /"index", "value". Choose one with --column/],
    ['an index without a name', table([], (word, index) => `${index} ${word}`), /2 columns.*--column/],
    ['an index beside hex', table([], (word, index) => `${index}: ${hexOf(word, 8)}`), /2 columns.*--column/],
    ['columns of two sizes', table([], (word) => `${word & 255},${word}`), /2 columns.*--column/],
    ['labelled numbers', table([], (word) => `next: ${word}`), /2 columns.*--column/],
    ['a misspelt column', INDEXED, /Did you mean "value"/, { column: 'valeu' }],
    ['a hole in a column', INDEXED.replace(/\n5,\d+/, '\n5,'), /line 7, column 1: .* no value/, { column: 'value' }],
    ['a bad cell', INDEXED.replace(/\n5,\d+/, '\n5,?'), /line 7, column 3: "\?"/, { column: 'value' }],
    ['a column of raw bytes', DATA, /--column is for a table/, { column: '1' }],
    ['two arrays', 'char key[] = {1, 2};\nchar out[] = {3, 4};', /more numbers or code follow/],
    ['unknown bits', "8'h07\n8'hxx\n", /line 2, column 1: .* unknown bits/],
    ['literals of two sizes', "8'h07\n16'h1792\n", /16 bits where the first literal has 8/],
    ['cut base64', DATA.toString('base64').slice(0, 401), /ends inside a byte/],
    ['a dump with a line missing', '00000000: 0717  ..\n00000002: 9288  ..\n00000006: c2f6  ..\n', /line 3.*offset/],
    ["od's characters", '0000000 222 210 302   a\n0000004\n', /do not show how many bytes/],
    ['repeats that od and hexdump would count differently', '0000000 0717 0717\n*\n0000040\n', /do not show how many/],
    ['a dump that is a bomb', '00000000: 0717  ..\n*\nffffffff00: 9288  ..\n', /at most 64 MiB/],
    ['a wrong checksum', ':020000000717E1\n:00000001FF\n', /line 1, column 1: .*checksum/],
    ['a gap in Intel HEX', ':020000000717E0\n:020010000717D0\n', /line 2, column 1: the address/],
    ['JSON records', JSON.stringify(WORDS.map((value) => ({ value }))), /no list of numbers/],
    ['a count above bytes', lines([40000, ...DATA]), /40000 is far larger/],
    ['a total', `${INDEXED}Total,5\n`, /line 1002, column 1: "Total"/, { column: 'value' }],
    ['a bad first cell', INDEXED.replace(/\n0,\d+/, '\n0,about 5'), /line 2, column 3: "about"/, { column: 'value' }],
    ['a missing first value', table(['value', 'n/a'], String), /line 2, column 1: "n\/a"/],
    ['colours', table([], (word) => `\x1b[1m${word}\x1b[0m`), /colour code/],
    ['S-records', 'S00F000068656C6C6F202020202000003C\nS9030000FC\n', /S-records/],
    ['fractions in .npy', npy('<f8', 1000, bytesOf(Float64Array, FRACTIONS)), /element 1: .* fraction/],
    ['complex numbers', npy('<c8', 500, DATA), /the dtype "<c8"/],
    ['an array by columns', npy('<u4', '500, 2', DATA, 'True'), /fortran_order/],
    ['two NumPy arrays', npy('<u4', 10, DATA), /more follows the array/],
    ['doubles', bytesOf(Float64Array, FRACTIONS), /64-bit floats.*--format raw/],
    [
      'big-endian floats',
      bytesOf(
        Float32Array,
        FRACTIONS.map((x) => 8 * x - 4),
      ).swap32(),
      /big-endian 32-bit floats/,
    ],
    [
      'half floats',
      bytesOf(
        Uint16Array,
        WORDS.map((word) => ((14 - Math.clz32(word)) << 10) | (word & 1023)),
      ),
      /16-bit floats/,
    ],
    ['words as doubles', bytesOf(Float64Array, WORDS), /64-bit floats/],
    ['a redirect in UTF-16', utf16(`\ufeff${new TextDecoder('ibm866').decode(DATA)}`), /re-encoded as UTF-16/],
    ['the same of UTF-8', utf16(`\ufeff${DATA.toString()}`), /re-encoded as UTF-16/],
    ['bytes printed as a string', DATA.toString('latin1'), /re-encoded as UTF-8/],
    ['replaced bytes', DATA.toString(), /re-encoded as UTF-8/],
    ['a pipe in ASCII', DATA.map((byte) => (byte < 128 ? byte : 63)), /re-encoded as ASCII/],
    ['text mode', Buffer.from(DATA.toString('latin1').replaceAll('\n', '\r\n'), 'latin1'), /text mode/],
    ['zip', marked('504b03041400'), /zip archive.*unzip -p/],
    ['bzip2', marked('425a6839314159265359'), /bzcat/],
    ['xz', marked('fd377a585a00'), /xzcat/],
    ['zstd', marked('28b52ffd'), /zstdcat/],
    ['zlib', deflateSync(DATA), /zlib/],
    ['tar in gzip', gzipSync(Buffer.concat([Buffer.alloc(257), marked('757374617200')])), /tar archive/],
    ['gzip in gzip', gzipSync(gzipSync(DATA)), /gzip archive/],
    ['cut gzip', gzipSync(DATA).subarray(0, 3000), /damaged or cut short/],
    ['a bomb of spaces', gzipSync(Buffer.alloc(17 << 20, ' ')), /16 MiB in a row hold no bits/],
  ].map(([name, content, cause, flags]) => ({ name, content, cause, flags })),
)('refuses $name', async ({ content, cause, flags }) => {
  await expect(read(content, flags)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(cause),
  });
});

it('reads an archive or floats as they are when told to', async () => {
  const archive = gzipSync(DATA);
  expect(await read(archive, { format: 'raw' })).toMatchObject({
    hex: archive.toString('hex'),
    warnings: [expect.stringContaining('gzip')],
  });
  expect((await read(bytesOf(Float64Array, FRACTIONS), { format: 'raw' })).bits).toBe(64_000);
});

it('leaves the output of broken generators to fail', async () => {
  const counter = (start, step) =>
    bytesOf(
      Uint32Array,
      WORDS.map((_, index) => start + step * index),
    );
  const broken = [counter(0, 1), counter(0xfeff, 1), counter(0x40000000, 1), counter(1, 0), counter(0x3f000000, 0)];
  for (const content of [...broken, Buffer.alloc(999, 1), Buffer.concat([Buffer.of(1), Buffer.alloc(999)])]) {
    expect(await read(content)).toMatchObject({ format: 'raw', warnings: [] });
  }
});

it('takes random files for raw, however short and however they start', async () => {
  const starts = ['', '', '', '1f8b08', '504b', '425a68', 'fffe', 'efbbbf', '789c', '23', '5b', '3a', '30'];
  for (let seed = 0; seed < 1500; seed++) {
    const content = Buffer.concat([Buffer.from(starts[seed % 13], 'hex'), noise(8 + (seed % 121), String(seed))]);
    expect(await read(content)).toMatchObject({ format: 'raw', warnings: [], doubt: undefined });
  }
});

it('takes none of many short random samples for text', () => {
  const pool = noise(300_000);
  const mistaken = [];
  for (let at = 0; at < 100_000; at++) {
    const sample = pool.subarray(3 * at, 3 * at + 6 + (at % 20));
    if (detectEncoding(sample)) mistaken.push(sample.toString('hex'));
  }
  expect(mistaken).toEqual([]);
});
