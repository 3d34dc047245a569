import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { openInput } from '../../../harness/load/input';
import { scratch, tcheck } from '../../support/cli';
import { bytesOf, lines, noise, wordsOf } from './support';

const DATA = noise(2048);
const WORDS = wordsOf(DATA, Uint32Array);
const NARROW = WORDS.map((word) => word >>> 1);
const TABLE = lines(['i,value', ...WORDS.map((word, index) => `${index},${word}`)]);
const battery = (args, input) => tcheck(['battery', '-', '--only', 'words/bit-frequency', ...args], { input });

test.each([
  ['k.json', JSON.stringify(WORDS)],
  ['k.json', JSON.stringify(DATA)],
  ['k.h', `#include <stdint.h>\nconst uint8_t k[] = {${[...DATA]}};`],
])('stream takes a %s of numbers for keystream', (name, text) => {
  expect(tcheck(['stream', name], { files: { [name]: text } }).bytes.equals(DATA)).toBe(true);
});

test('a design in JSON stays a design, though it has a list', () => {
  const files = { 'd.json': { kind: 'wreath', bits: 8, control: [1, 2], update: 'x + c' } };
  expect([...tcheck(['stream', 'd.json', '--bytes', '4'], { files }).bytes]).toEqual([0, 1, 3, 4]);
});

test('stream reads a column from gzip on a pipe, as far as --bytes', () => {
  const run = tcheck(['stream', '-', '--column', 'value', '--bytes', '99'], { input: gzipSync(TABLE) });
  expect(run.bytes.equals(DATA.subarray(0, 99))).toBe(true);
});

test('a plan names the column', () => {
  const plan = { jobs: [{ battery: 't.csv', column: 'value', only: 'words/bit-frequency' }] };
  const run = tcheck(['run', 'plan.json', '--json'], { files: { 'plan.json': plan, 't.csv': TABLE } });
  expect(run.report().jobs).toMatchObject([
    { verdict: 'pass', command: expect.stringContaining('--column value'), input: { format: 'csv', bits: 16_384 } },
  ]);
});

test('the first line of a report says how the file was read', () => {
  expect(battery(['--column', 'value'], TABLE).stdout.split('\n')[0]).toBe(
    'standard input  text of decimal numbers, as little-endian 32-bit words, in column "value" (16,384 bits)',
  );
});

test('a failure that the way of saving explains says so, and the advice cures it', () => {
  const input = bytesOf(Uint32Array, NARROW);
  expect(battery([], input)).toMatchObject({ status: 1, stderr: expect.stringMatching(/due to the file.*bits 31/) });
  expect(battery(['--word-bits', '31'], input)).toMatchObject({ status: 0, stderr: '' });
});

test('a stuck bit keeps its place in 31-bit numbers', () => {
  const run = battery(['--word-bits', '31', '--json'], lines(NARROW.map((word) => word | 8)));
  expect(run.finding('words/bit-frequency')).toMatchObject({ status: 'fail', bits: 31, witness: { bit: 3 } });
});

test('a gzip bomb meets --max-bytes, or the limit', async () => {
  const input = Buffer.concat(Array(300).fill(gzipSync(Buffer.alloc(1 << 20))));
  expect(battery(['--max-bytes', '4KiB', '--json'], input).report().input.bits).toBe(2 ** 15);
  const bomb = await openInput(join(scratch({ 'k.gz': input }), 'k.gz'), { warn: jest.fn() });
  const drain = async () => {
    for (const buffer = Buffer.alloc(1 << 20); await bomb.read(buffer););
  };
  await expect(drain().finally(bomb.close)).rejects.toThrow('over 256 MiB and over 200 times');
});

test.each(['--column', '--word-bits'])('stream refuses %s for a subject', (flag) => {
  expect(tcheck(['stream', 'lcg', flag, '8']).stderr).toContain(`${flag} is for a file`);
});
