import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { compare } from '../../harness';
import type { matchers } from '../../harness/jest';
import { acceptOrder } from '../../harness/queue/order';
import { VERSION } from '../../harness/system/version';
import { CLI, ROOT, scratch, tcheck } from '../support/cli';

const DESIGN = {
  kind: 't-function',
  bits: 32,
  keyBytes: 4,
  params: { C: 5 },
  setup: { x: 'k0' },
  update: 'x + (x*x | C)',
} as const;
const CODE = `#include "ecrypt-portable.h"
#define ECRYPT_BLOCKLENGTH 4
#define ECRYPT_KEYSIZE(i) (32 + (i) * 32)
#define ECRYPT_IVSIZE(i) (0 + (i) * 32)
#define C 5
typedef struct { u32 x; } ECRYPT_ctx;
void ECRYPT_init(void) {}
void ECRYPT_keysetup(ECRYPT_ctx *s, const u8 *key, u32 bits, u32 ivsize) {
  s->x = U8TO32_LITTLE(key) ^ (bits == 64 ? U8TO32_LITTLE(key + 4) : 0);
}
void ECRYPT_ivsetup(ECRYPT_ctx *s, const u8 *iv) {}
void ECRYPT_keystream_bytes(ECRYPT_ctx *s, u8 *out, u32 length) {
  for (u32 at = 0; at < length; at++) {
    out[at] = s->x >> 8 * (at % 4);
    if (at % 4 == 3) s->x += s->x * s->x | C;
  }
}
int main(void) { return 1; }
`;
const cwd = scratch({
  'design.json': DESIGN,
  'cipher.c': CODE,
  'tail.c': CODE.replace('out[at] = s->x', 'out[at] = (length % 4 == 3 && at + 1 == length) ^ s->x'),
  'fast.c': CODE.replace('| C;', '| (length > 200 && length < 300 ? 7 : C);'),
  'seeded.c':
    'static unsigned x;\nvoid seed(unsigned s) { x = s; }\nunsigned next(void) { unsigned y = x; x += x * x | 5; return y; }',
  'plugin.js':
    'export default { wordBits: 32, *keystream() { for (let x = 0; ; x = (x + (Math.imul(x, x) | 5)) >>> 0) yield x; } };',
  'two-sizes.txt': 'Key = 01000000\nKeystream = 0100000006000000\nKey = 0300000002000000\nKeystream = 01000000\n',
});

function outcome(args, options = {}) {
  const run = tcheck(['compare', ...args, '--json'], { cwd, ...options });
  return { exit: run.status, stderr: run.stderr, ...(run.stdout && run.finding('compare/keystream')) };
}

describe('two subjects', () => {
  it('get each flag where it fits, and a flag that fits neither is refused', () => {
    expect(outcome(['design.json', 'seeded.c', '--init', 'seed(KEY)'])).toMatchObject({ exit: 0, evidence: 'proved' });
    const changed = outcome(['cipher.c', 'seeded.c', '--init', 'seed(KEY)', '--set', 'C=7']);
    expect(changed).toMatchObject({ exit: 1, stderr: expect.stringContaining('--set C=7 is not applied to seeded.c') });
    expect(outcome(['design.json', 'cipher.c', '--set', 'D=7']).exit).toBe(2);
  });

  it('must take keys of one size', () => {
    const { exit, stderr } = outcome(['design.json', 'cipher.c', '--key-bytes', '8']);
    expect([exit, stderr]).toEqual([2, expect.stringContaining('cipher.c takes a key of 8 bytes')]);
  });

  it('are sampled if one is a plug-in, under the given key if that takes none', () => {
    const args = ['design.json', 'plugin.js', '--max-bytes', '64KiB'];
    expect(outcome(args)).toMatchObject({ exit: 0, evidence: 'sampled' });
    expect(outcome([...args, '--key', '00000080'])).toMatchObject({ exit: 1, values: { byte: 3 } });
  });

  it.each([
    ['tail.c', [3]],
    ['fast.c', [256, 4]],
  ])('fail if %s depends on the size of a request', (file, sizes) => {
    expect(outcome(['design.json', file])).toMatchObject({ exit: 1, values: { sizes } });
  });
});

test('a call of --fill is asked only for whole blocks', () => {
  const calls = ['--init', 'ECRYPT_keysetup(s, KEY, 32, 0)', '--fill', 'ECRYPT_keystream_bytes(s, OUT, LEN)'];
  expect(outcome(['design.json', 'tail.c', ...calls])).toMatchObject({
    exit: 0,
    evidence: 'proved',
    stderr: expect.not.stringContaining('--fill'),
  });
});

describe('a file', () => {
  it('of vectors may have keys of several sizes, and come through gzip and a pipe', () => {
    expect(outcome(['cipher.c', 'two-sizes.txt']).values).toEqual({ vectors: 2, skipped: 0 });
    const input = gzipSync(execFileSync('cat', ['two-sizes.txt'], { cwd }));
    expect(outcome(['design.json', '-'], { input }).values).toEqual({ vectors: 1, skipped: 1 });
  });

  it('of keystream is held to the given key, to its last byte', () => {
    const { bytes } = tcheck(['stream', 'design.json', '--key', '01020304', '--bytes', '70000'], { cwd });
    const args = ['design.json', '-', '--key', '01020304'];
    expect(outcome(args, { input: bytes.toString('hex') })).toMatchObject({ exit: 0, values: { bytes: 70000 } });
    bytes[69999] ^= 1;
    expect(outcome(args, { input: bytes })).toMatchObject({ exit: 1, values: { key: '01020304', byte: 69999 } });
  });
});

describe('--compiler', () => {
  const temporary = join(cwd, 'temporary');
  mkdirSync(temporary);
  const built = (compiler, env = {}) =>
    outcome(['cipher.c', '--compiler', compiler, '--max-bytes', '64KiB'], { env: { TMPDIR: temporary, ...env } });
  afterEach(() => expect(readdirSync(temporary).filter((name) => name.startsWith('tcheck-build'))).toEqual([]));

  it("supplies the framework's headers, and leaves the file's own main aside", () => {
    expect(built('gcc')).toMatchObject({ exit: 0, status: 'pass', evidence: 'sampled' });
  });

  it('fails where the compiler reads the file otherwise', () => {
    writeFileSync(join(cwd, 'sign.c'), 'static char x;\nunsigned next(void) { return x -= 3; }');
    const args = ['sign.c', '--set', 'x=0', '--max-bytes', '1KiB', '--compiler'];
    expect([outcome([...args, 'gcc -fsigned-char']).exit, outcome([...args, 'gcc -funsigned-char']).exit]).toEqual([
      0, 1,
    ]);
  });

  it("shows the compiler's own error, and uses no shell", () => {
    expect(built('gcc -Wunused-parameter -Werror')).toMatchObject({
      exit: 2,
      stderr: expect.stringMatching(/cipher\.c:8.*ivsize/),
    });
    expect(built('gcc;true')).toMatchObject({ exit: 2, stderr: expect.stringContaining('no such program') });
  });

  it('has a time limit', () => {
    writeFileSync(join(cwd, 'slow'), '#!/bin/sh\nsleep 30\n');
    chmodSync(join(cwd, 'slow'), 0o755);
    expect(built('./slow', { TCHECK_COMPILER_SECONDS: '0.3' })).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining('within 0.3 s'),
    });
  });
});

describe('a plan', () => {
  const run = (jobs, ...flags) => {
    writeFileSync(join(cwd, 'plan.json'), JSON.stringify({ jobs }));
    return tcheck(['run', 'plan.json', '--json', '--jobs', '1', '--fresh', ...flags], { cwd });
  };

  it('has a job for each pair, whose command repeats it', () => {
    const { jobs } = run([{ compare: 'design.json', with: ['seeded.c', 'tail.c'], init: 'seed(KEY)' }]).report();
    expect(jobs.map(({ id, verdict }) => [id, verdict])).toEqual([
      ['compare design.json with seeded.c', 'pass'],
      ['compare design.json with tail.c', 'fail'],
    ]);
    const again = execFileSync('sh', ['-c', jobs[0].command.replace('tcheck', '"$0" "$1"'), process.execPath, CLI], {
      cwd,
    });
    expect(String(again)).toContain('proved');
  });

  it('needs something to compare with', () => {
    expect(run([{ compare: 'design.json' }])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('with and compiler'),
    });
  });

  it('cannot take a compiler to a queue', () => {
    // The refusal comes before the queue's address is even read.
    const { status, stderr } = run([{ compare: 'cipher.c', compiler: 'gcc' }], '--queue', 'none');
    expect([status, stderr]).toEqual([2, expect.stringContaining('cannot name a compiler')]);
    const job = { id: 'a', kind: 'compare', options: { compiler: 'gcc' }, only: [], seed: 1, timeout: 1 } as const;
    expect(() => acceptOrder({ version: VERSION, runId: '', job }, new Map())).toThrow('starts no compiler');
  });
});

test('the library compares too', async () => {
  const other = { ...DESIGN, update: 'x + C + (x*x & ~C)' };
  const verdicts = [await compare(DESIGN, other), await compare(DESIGN, { ...other, discard: 1 })];
  expect(verdicts.map(({ verdict }) => verdict)).toEqual(['pass', 'fail']);
});

test('the matcher passes, fails, and throws on what is undecided', () => {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- its thread needs the built files
  const built: typeof matchers = require(join(ROOT, 'dist/harness/jest/matchers.js')).matchers;
  const matched = (left, right) => built.toMatchKeystream.call({}, left, right, { maxBytes: 1024 });
  expect(matched(DESIGN, join(cwd, 'two-sizes.txt')).pass).toBe(true);
  expect(matched(DESIGN, { ...DESIGN, discard: 1 }).message()).toContain('first differ at byte 0');
  const counter = (mask) => ({ kind: 't-function', bits: 64, update: `(x + 1) & ${mask}` });
  expect(() => matched(counter(-1), counter(0xffffffff))).toThrow('could not be decided');
});
