import { openInput } from '../../../harness/load/input';
import { scratch } from '../../support/cli';
import { digitsOf, groups, noise, read, utf16 } from './support';

const DATA = noise(64);
const HEX = DATA.toString('hex');
const BITS = digitsOf(DATA);

function dieharder(bytes, newline = '\n') {
  const numbers = Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readUInt32LE(4 * index));
  const header = ['#=====', '# generator mt19937  seed = 1', 'type: d', `count: ${numbers.length}`, 'numbit: 32'];
  return [...header, ...numbers.map((number) => String(number).padStart(10)), ''].join(newline);
}

it.each([
  ['raw bytes', 'raw', DATA],
  ['one line of bits', 'bits', BITS],
  ['indented lines with a BOM and CRLF', 'bits', `\ufeff   ${groups(BITS, 25).join('\r\n   ')}\r\n`],
  ['a bit a line in UTF-16', 'bits', utf16(`\ufeff${[...BITS].join('\n')}`)],
  ['big-endian UTF-16 without a mark', 'bits', utf16(BITS).swap16()],
  ['a JSON list', 'bits', JSON.stringify([...BITS].map(Number))],
  ['non-breaking spaces', 'bits', [...BITS].join('\u00a0')],
  ['0b prefixes', 'bits', `0b${groups(BITS, 8).join(', 0b')}`],
  ['a long comment in another script', 'bits', `# ${'ключевой поток '.repeat(30)}\n${BITS}`],
  ['a comment in Latin-1', 'bits', Buffer.from(`# clé 2f\r${BITS}`, 'latin1')],
  ['floats', 'bits', [...BITS].join('.0,')],
  ["NumPy's savetxt", 'bits', [...BITS, ''].join('.000000000000000000e+00\n')],
  ["NumPy's print", 'bits', `[${[...BITS].join('. ')}.]`],
  ['comments of C and MATLAB', 'bits', `// seed 2f\n% clock 7\n${groups(BITS, 8).join('-')} // end`],
  ['escapes', 'hex', `"\\x${groups(HEX, 2).join('\\x')}"`],
  ["C's suffixes", 'hex', `0x${groups(HEX, 16).join('ULL, 0x')}ull`],
  ["bc's long lines", 'hex', groups(HEX, 68).join('\\\r\n')],
  ['lines of hex', 'hex', groups(HEX, 60).join('\n')],
  ['spaced capitals', 'hex', groups(HEX.toUpperCase(), 2).join(' ')],
  ['hyphens', 'hex', groups(HEX, 2).join('-')],
  ['a C array', 'hex', `{ 0x${groups(HEX, 8).join(',\n  0X')} };`],
  ["dieharder's text", 'dieharder', dieharder(DATA)],
  ['the same from Windows', 'dieharder', utf16(`\ufeff${dieharder(DATA, '\r\n')}`)],
])('reads %s', async (_, format, content) => {
  expect(await read(content)).toMatchObject({ format, bits: 512, hex: HEX, warnings: [] });
});

it('gives the same bytes across chunks, in reads of any size', async () => {
  const long = noise(100_000);
  const hex = long.toString('hex');
  const texts = [
    groups(digitsOf(long), 61).join('\r\n'),
    utf16(`0x${groups(hex, 2).join(' 0x')}`),
    dieharder(long, '\r\n'),
  ];
  for (const content of [long, ...texts]) {
    for (const size of [777, 100_000, 1 << 20]) {
      const result = await read(content, { size });
      expect([result.bits, result.hex === hex, result.warnings]).toEqual([800_000, true, []]);
    }
  }
});

it('counts the bits of a last partial byte', async () => {
  expect(await read('1101 0001 101')).toMatchObject({ bits: 11, hex: 'd1a0' });
  expect(await read('type: b\nnumbit: 3\n110\n100\n011\n')).toMatchObject({ bits: 9, hex: 'd180', wordBits: 3 });
  expect(await read('type: x\nnumbit: 64\n0x0102030405060708')).toMatchObject({ hex: '0807060504030201' });
});

it('takes terrible data, and data that starts like a BOM, as raw', async () => {
  for (const content of [0, 0x55, 0xaa, 0xff].map((byte) => Buffer.alloc(100, byte))) {
    expect(await read(content)).toMatchObject({ format: 'raw', bits: 800, warnings: [] });
  }
  for (let seed = 0; seed < 300; seed++) {
    const content = Buffer.concat([Buffer.from([[0xff, 0xfe], [0x23], []][seed % 3]), noise(16, String(seed))]);
    expect((await read(content)).format).toBe('raw');
  }
});

it('obeys --format', async () => {
  expect(await read('0101', { format: 'hex' })).toMatchObject({ hex: '0101', bits: 16 });
  expect(await read('0101', { format: 'raw' })).toMatchObject({ hex: '30313031' });
  await expect(read(DATA, { format: 'bits' })).rejects.toThrow('is not 0 or 1');
});

it.each([
  ['ragged lines', '1101\n110\n1011\n', 'line 2 has 3 digits where the first has 4'],
  ['half a byte', 'd12', 'odd'],
  ['a wrong count', 'type: d\ncount: 3\nnumbit: 8\n1\n2\n', 'promises 3 numbers, but there are 2'],
])('warns of %s', async (_, content, warning) => {
  expect((await read(content)).warnings).toEqual([expect.stringContaining(warning)]);
});

it.each([
  ['nothing', '', 'is empty'],
  ['only a comment', '# bits\n\n', 'holds no bits'],
  ['a typing error', `${BITS}\r\n0012${BITS}`, 'line 2, column 4: "2" is not 0 or 1'],
  ['a stray zero byte', `${BITS}\0${BITS}`, 'line 1, column 513'],
  ['a late letter', `${'01\n'.repeat(50_000)}0a`, 'line 50001, column 2: "a" is not 0 or 1'],
  ['a failed formula', '1\n#DIV/0!\n0\n', 'line 2, column 1: #DIV/0! is a spreadsheet'],
  ['a fraction', '1.0 0.01 1.0', 'line 1, column 6: "." is not 0 or 1. Fractions'],
  ['a power of ten', `1.0 1.0e+01 ${'1.0 '.repeat(20)}`, 'line 1, column 6: "."'],
  ['a stray per cent sign', '0110%0110', 'line 1, column 5: "%"'],
  ['one slash', '0110/0', 'line 1, column 5: "/"'],
  ['full-width digits', '０１１０'.repeat(20), 'line 1, column 1: "０"'],
  ["Python's bytes", `b'${HEX}'`, "Python's way"],
  ['a bad hex digit', `${HEX}\nd1g2`, 'line 2, column 3: "g" is not a hexadecimal digit'],
  ['a bare prefix', '0xd1 0x 0x2a', 'digits must follow the prefix'],
  ['UTF-32', Buffer.from(Uint32Array.from('0110', (digit) => digit.charCodeAt(0)).buffer), 'UTF-32'],
  ['a number too large', 'type: d\nnumbit: 8\n 255\n 256\n', 'line 4, column 2: "256" does not fit in 8 bits'],
  ['a missing header', 'type: d\n5\n', 'line 2, column 1: the headers'],
  ['floating point', 'type: f\n', 'line 1, column 7: the type must be'],
  ['an endless line', `type: d\nnumbit: 8\n${'1'.repeat(200_000)}`, 'one number a line'],
])('refuses %s', async (_, content, cause) => {
  await expect(read(content)).rejects.toMatchObject({ name: 'InputError', message: expect.stringContaining(cause) });
});

it('refuses a folder and a missing file', async () => {
  await expect(openInput(scratch(), { warn: jest.fn() })).rejects.toThrow('is a folder');
  await expect(openInput(`${scratch()}/missing`, { warn: jest.fn() })).rejects.toThrow('no such file');
});
