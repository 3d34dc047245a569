import { join } from 'node:path';
import { keystream, predict } from '../../harness';
import { scratch, tcheck } from '../support/cli';
import { take } from '../support/plugins';

const code = (body: string) => `#include <stdint.h>\n${body}`;
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

const IN_C: [string, string, Record<string, string>, number][] = [
  [
    'a parameter without a value',
    'uint64_t x, g; uint64_t next(void) { x += g; return (x ^ (x >> 29)) * 0xd6e8feb86659fd93; }',
    { x: '0x0123456789abcdef', g: '0x9e3779b97f4a7c15' },
    24,
  ],
  [
    'a multiply-with-carry',
    'uint32_t x, c; uint32_t next(void) { uint64_t t = 4294957665ULL * x + c; c = t >> 32; return x = t; }',
    { x: '123456789', c: '362436' },
    16,
  ],
  [
    'the top of a prime modulus',
    'uint64_t x; uint16_t next(void) { x = (unsigned __int128)x * 1070922063159934167 % ((1ULL << 61) - 1); return x >> 45; }',
    { x: '987654321987654321' },
    24,
  ],
  [
    'a first step that cannot be undone',
    'uint64_t x; uint64_t next(void) { return x = x * x + (x >> 7) + 12345; }',
    { x: '0xfedcba9876543210' },
    24,
  ],
  [
    'an array with a rotating index',
    'uint32_t s[4]; unsigned p; uint32_t next(void) { uint32_t a = s[p & 3], b = s[(p + 1) & 3]; p++; a ^= a << 11; return (s[(p + 3) & 3] = a ^ (a >> 8) ^ b ^ (b >> 19)) * 77; }',
    { s_0: '11111', s_1: '2222222', s_2: '333333333', s_3: '4444', p: '2' },
    48,
  ],
];

test.each(IN_C)('the library predicts C with %s', async (_, body, set, bytes) => {
  const path = join(scratch({ 'g.c': code(body) }), 'g.c');
  const stream = take(await keystream(path, { set }), bytes + 16);
  const warnings: string[] = [];
  const { findings } = await predict(path, {
    keystream: stream.subarray(0, bytes),
    maxWork: 2 ** 24,
    onWarning: (text) => warnings.push(text),
  });
  expect([findings[0].summary, findings[0].values.next]).toEqual([findings[0].summary, hex(stream.subarray(bytes))]);
  expect(warnings).toEqual([]);
});

test('a guess gives the same finding on one thread and on two', () => {
  const files = {
    'd.json': { kind: 't-function', bits: 52, update: 'x + (x*x | 5)', output: 'x >> 26', outputBits: 26 },
  };
  const [one, two] = ['1', '2'].map(
    (jobs) => JSON.parse(tcheck(['predict', 'd.json', '--jobs', jobs, '--json'], { files }).stdout).findings,
  );
  expect(one).toMatchObject([{ status: 'fail', values: { work: 26 } }, { id: 'predict/correlation' }]);
  expect(two).toEqual(one);
});

test('a plan runs it as a job, and holds it to a baseline', () => {
  const jobs = [
    { predict: 'truncated-lcg', expect: 'fail' },
    { predict: 'truncated', maxWork: '2^20', expect: { 'predict/keystream': 'unknown' } },
  ];
  const cwd = scratch({ 'plan.json': { jobs } });
  expect(tcheck(['run', 'plan.json', '--out', 'base', '--jobs', '1'], { cwd }).status).toBe(0);
  const { status, stdout } = tcheck(
    ['run', 'plan.json', '--baseline', 'base', '--seed', '2', '--jobs', '1', '--json'],
    { cwd },
  );
  expect([status, JSON.parse(stdout).jobs.map(({ kind }) => kind)]).toEqual([0, ['predict', 'predict']]);
});

test.each([
  [['lcg', '--format', 'hex'], '--format is for a file of bits'],
  [['lcg', 'absent.bin'], 'absent.bin'],
  [['lcg', '--max-work', '0'], 'a count of at least 1'],
  [['--expr', 'x + 1', '--bits', '8', 'a', 'b'], 'name only the file'],
])('predict %j is refused', (args, message) => {
  expect(tcheck(['predict', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
