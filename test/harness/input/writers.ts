// The ways in which people save the same bytes. Each row: a name, the format to be found, the writer, and flags.
import { bytesOf, digitsOf, groups, hexOf, lines, npy, rowsOf, utf16, wordsOf } from './support';

const u32 = (data) => wordsOf(data, Uint32Array);
const bits = (data) => [...digitsOf(data)].map(Number);
const signs = (data) => bits(data).map((bit) => 2 * bit - 1);
const bytePairs = (data) => groups(data.toString('hex'), 2);
const cBytes = (data) => rowsOf(bytePairs(data), 12).map((row) => `  0x${row.join(', 0x')},`);
const shown = (row) => row.toString('latin1').replace(/[^ -~]/g, '.');
const chunks = (data, size) => rowsOf([...data], size).map((row) => Buffer.from(row));
const table = (head, row) => (data) => lines([...head, ...u32(data).map(row)]);
const dump =
  (line, last = undefined) =>
  (data) =>
    lines([...chunks(data, 16).map((row, index) => line(16 * index, row)), ...(last?.(data.length) ?? [])]);
const spaced = (row, size) => groups(row.toString('hex'), size).join(' ');
const swapped = (row, size) =>
  chunks(row, size)
    .map((group) => group.reverse().toString('hex'))
    .join(' ');
const halves = (row, gap) =>
  [row.subarray(0, 8), row.subarray(8)]
    .filter(({ length }) => length)
    .map((half) => spaced(half, 2))
    .join(gap);
const octal = (offset) => offset.toString(8).padStart(7, '0');

function record(type, address, data) {
  const bytes = Buffer.from([data.length, address >> 8, address, type, ...data]);
  return `:${bytes.toString('hex')}${hexOf(-bytes.reduce((a, b) => a + b) & 255, 2)}`.toUpperCase();
}

function intelHex(data) {
  const records = chunks(data, 16).flatMap((row, index) => [
    ...(index % 4096 === 0 ? [record(4, 0, [8, index >> 12])] : []),
    record(0, (16 * index) & 0xffff, row),
  ]);
  return lines([...records, record(1, 0, [])]);
}

const VALUE = { column: 'value' };

export const WRITERS = [
  ['decimal bytes', 'decimal', (data) => [...data].join('\r\n')],
  ['rows of bytes with trailing commas', 'decimal', (data) => lines(rowsOf([...data], 16).map((row) => `${row},`))],
  ['16-bit numbers on one line', 'decimal', (data) => wordsOf(data, Uint16Array).join(' ')],
  ['64-bit numbers', 'decimal', (data) => lines(wordsOf(data, BigUint64Array))],
  ['signed bytes', 'decimal', (data) => wordsOf(data, Int8Array).join('\t')],
  ['signed 64-bit numbers', 'decimal', (data) => lines(wordsOf(data, BigInt64Array))],
  ['a true minus sign', 'decimal', (data) => lines(wordsOf(data, Int32Array)).replaceAll('-', '\u2212')],
  ['padded numbers', 'decimal', table([], (word) => String(word).padStart(10, '0'))],
  ['comments', 'decimal', table(['# seed 0xff', '% 2', '// 3'], (word) => `${word} # ab 1`)],
  ["NumPy's savetxt", 'decimal', table([], (word) => word.toExponential(18).replace('e+', 'e+0'))],
  ['whole floats', 'decimal', table([], (word) => `${word}.0`)],
  ['UTF-16 numbers', 'decimal', (data) => utf16(`\ufeff${u32(data).join('\r\n')}`)],
  ['indented JSON', 'decimal', (data) => JSON.stringify(rowsOf(u32(data), 4), null, 2)],
  ['JSON strings', 'decimal', (data) => JSON.stringify(wordsOf(data, BigUint64Array).map(String))],
  ["Python's strings", 'decimal', (data) => `['${u32(data).join("', '")}']`],
  ['JSON booleans', 'decimal', (data) => JSON.stringify(bits(data).map(Boolean))],
  ["Python's booleans", 'decimal', (data) => lines(bits(data).map((bit) => (bit ? 'True' : 'False')))],
  ['signs', 'signs', (data) => signs(data).join(',')],
  ['signs with a plus', 'signs', (data) => lines(bits(data).map((bit) => (bit ? '+1' : '-1')))],
  ['signs as floats', 'signs', (data) => `[${signs(data).join('. ')}.]`],
  [
    'bare signs',
    'signs',
    (data) =>
      bits(data)
        .map((bit) => '-+'[bit])
        .join(''),
  ],
  ['hex() without zeros', 'hex', (data) => [...data].map((byte) => `0x${byte.toString(16)}`).join(', ')],
  [
    '%x, given its width',
    'hex',
    (data) => lines(groups(data.toString('hex'), 8)).replace(/^0+\B/gm, ''),
    { wordBits: 32 },
  ],
  ['bin() without zeros', 'bits', (data) => lines([...data].map((byte) => `0b${byte.toString(2)}`))],
  ['a title and a name', 'csv', table(['\ufeffRun 7', '', 'value'], String)],
  ['a title in another script', 'csv', table(['Прогон номер 7'], String)],
  ['a title with a count', 'csv', table(['count: 512', 'Date: 2024-01-02', '-----'], String)],
  ['a date', 'csv', table(['2024-01-02 12:00', 'value'], String)],
  ['a file for $readmemh', 'csv', (data) => lines(['// memory', '@0000', ...bytePairs(data)])],
  ['a title with a range', 'csv', (data) => lines(['Bytes in [0, 255]', ...data])],
  ['a call in a comment', 'bits', (data) => lines(['% rng(1, 2)', ...bits(data)])],
  ['a name that could be hex', 'csv', table(['a'], String)],
  ['empty columns', 'csv', table(['value;;', ';;'], (word) => `${word};;`)],
  ['a title over rows', 'csv', (data) => lines(['My generator', ...rowsOf([...data], 8).map((row) => row.join(' '))])],
  ['a name over bits', 'csv', (data) => lines(['bit', ...bits(data)])],
  ['a name over hex', 'csv', (data) => lines(['keystream:', ...groups(data.toString('hex'), 64)])],
  ['a column', 'csv', table(['sep=;', 'index;Value'], (word, index) => `${index};${word}`), VALUE],
  ['a row of units', 'csv', table(['time,value', 's,word'], (word, index) => `${index},${word}`), VALUE],
  ['a name in a code page', 'csv', (data) => Buffer.from(table(['Run 7', '\xc7\xee\xf0'], String)(data), 'latin1')],
  ['quoted cells', 'csv', table(['"note","value"'], (word) => `"a, ""b""","${word}"`), VALUE],
  ['a column beside times', 'csv', table(['time\tvalue\tok'], (word) => `12:00:01.5\t${word}\tyes`), VALUE],
  ['names in a comment', 'csv', table(['# i value'], (word, index) => `${index}   ${word}`), VALUE],
  ['a Markdown table', 'csv', table(['| i | value |', '|---|---|'], (word, i) => `| ${i} | ${word} |`), VALUE],
  ["pandas' index", 'csv', table([',0'], (word, index) => `${index},${word}`), { column: '0' }],
  ['a column by number', 'csv', table([], (word, index) => `x[${index}] = ${word}`), { column: '3' }],
  ['a column of hex', 'csv', (data) => lines(['i,value', ...bytePairs(data).map((pair, i) => `${i},${pair}`)]), VALUE],
  ['xxd -i', 'array', (data) => lines(['unsigned char k[] = {', ...cBytes(data), '};', 'unsigned int k_len = 2048;'])],
  [
    'a header with guards and comments',
    'array',
    (data) =>
      lines([
        '/* key {1, 2}\n * 3 */\n#ifndef K_H\n#include <stdint.h>',
        'static const uint32_t k[2][256] =\n{ {',
        ...u32(data).map((word, index) => `  ${word}UL, /* ${index} } */ // (`),
        '} };\n#endif',
      ]),
  ],
  ["Rust's array", 'array', (data) => `const K: [u8; 2048] = [\n${lines(cBytes(data))}];`],
  ["NumPy's repr", 'array', (data) => `array([${u32(data).join(', ')}], dtype=uint32)`],
  ["R's vector", 'array', (data) => `c(${[...data].join('L, ')}L)`],
  ["MATLAB's vector", 'array', (data) => `x = [${u32(data).join(' ')}];`],
  ['a JSON object', 'array', (data) => JSON.stringify({ type: 'uint8', length: 9, data: [...data], success: true })],
  ['binary literals', 'verilog', (data) => lines(groups(digitsOf(data), 4)).replace(/(.+)\n(.+)/g, "8'b$1_$2")],
  ['hex literals', 'verilog', (data) => [...data].map((byte) => `8'h${byte.toString(16)}`).join(', ')],
  ['decimal literals', 'verilog', table([], (word) => `32'd${word};`)],
  ['a Verilog array', 'array', (data) => `logic [7:0] k [0:9] = '{8'h${bytePairs(data).join(", 8'h")}};`],
  ['base64', 'base64', (data) => groups(data.toString('base64'), 76).join('\r\n')],
  ['base64 for URLs', 'base64', (data) => data.toString('base64url')],
  ['base64 at an odd width', 'base64', (data) => lines(groups(data.toString('base64'), 70))],
  ['many padded strings', 'base64', (data) => lines(chunks(data, 4).map((row) => row.toString('base64')))],
  ['many bare strings', 'base64', (data) => lines(chunks(data, 32).map((row) => row.toString('base64url')))],
  [
    'PEM',
    'csv',
    (data) => lines(['-----BEGIN DATA-----', ...groups(data.toString('base64'), 64), '-----END DATA-----']),
  ],
  ['xxd', 'dump', dump((at, row) => `${hexOf(at, 8)}: ${spaced(row, 4).padEnd(39)}  ${shown(row)}`)],
  ['xxd -e', 'dump', dump((at, row) => `${hexOf(at, 8)}: ${swapped(row, 4).padEnd(35)}  ${shown(row)}`)],
  [
    'xxd -b',
    'dump',
    (data) =>
      lines(
        chunks(data, 6).map(
          (row, i) => `${hexOf(6 * i, 8)}: ${groups(digitsOf(row), 8).join(' ').padEnd(53)}  ${shown(row)}`,
        ),
      ),
  ],
  [
    'hexdump -C',
    'dump',
    dump(
      (at, row) => `${hexOf(at, 8)}  ${halves(row, '  ').padEnd(48)}  |${shown(row)}|`,
      (end) => [hexOf(end, 8)],
    ),
  ],
  [
    'hexdump',
    'dump',
    dump(
      (at, row) => `${hexOf(at, 7)} ${swapped(row, 2)}`,
      (end) => [hexOf(end, 7)],
    ),
  ],
  [
    'od -t x1',
    'dump',
    dump(
      (at, row) => `${octal(at)} ${spaced(row, 2)}`,
      (end) => [octal(end)],
    ),
  ],
  ["OpenSSL's dump", 'dump', dump((at, row) => `${hexOf(at, 4)} - ${halves(row, '-').padEnd(47)}   ${shown(row)}`)],
  [
    'Format-Hex',
    'dump',
    (data) =>
      `\n   Path: C:\\k.bin\n\n           ${spaced(Buffer.from([...Array(16).keys()]), 2)}\n\n` +
      dump((at, row) => `${hexOf(at, 8)}   ${spaced(row, 2).padEnd(47)}  ${shown(row)}`)(data),
  ],
  [
    'hexdump -x',
    'dump',
    dump(
      (at, row) => `${hexOf(at, 7)}    ${swapped(row, 2).replaceAll(' ', '    ')}`,
      (end) => [hexOf(end, 7)],
    ),
  ],
  ['Intel HEX', 'intel-hex', intelHex],
  ['|u1', 'npy', (data) => npy('|u1', data.length, data)],
  ['<i2 in rows', 'npy', (data) => npy('<i2', `${data.length / 4}, 2`, data)],
  ['>u4', 'npy', (data) => npy('>u4', data.length / 4, Buffer.from(data).swap32())],
  ['>i8', 'npy', (data) => npy('>i8', data.length / 8, Buffer.from(data).swap64())],
  ['booleans', 'npy', (data) => npy('|b1', 8 * data.length, Buffer.from(bits(data)))],
  ['signs as doubles', 'npy', (data) => npy('<f8', 8 * data.length, bytesOf(Float64Array, signs(data)))],
  ['words as doubles', 'npy', (data) => npy('<f8', data.length / 4, bytesOf(Float64Array, u32(data)))],
  ['a bit a byte', 'unpacked', (data) => Buffer.from(bits(data)), { format: 'unpacked' }],
] as const;
