import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { check, keystream, predict } from '../../../harness';
import { readPlan } from '../../../harness/plans/plan';
import { acceptOrder } from '../../../harness/queue/order';
import { openSubject } from '../../../harness/load/subjects';
import { VERSION } from '../../../harness/system/version';
import { take } from '../../support/plugins';
import { ROOT, scratch, tcheck } from '../../support/cli';

// The built matchers, because their thread cannot use Jest's compiler.
expect.extend(jest.requireActual<{ matchers }>(join(ROOT, 'dist', 'harness', 'jest', 'matchers')).matchers);

const SQUARE = `#include <stdint.h>
#include "lib/constant.h"
static uint32_t x;
void seed(uint32_t s) { x = s; }
uint32_t next(void) {\r
\treturn x += x * x | C; // a\u00a0comment
}
`;
const files = {
  'g.c': SQUARE,
  'include/lib/constant.h': '#pragma once\n#include "value.h"\n#include "constant.h"\n',
  'include/lib/value.h': '#ifndef C\n#define C 5\n#endif\n',
};
const G = ['g.c', '-I', 'include'];
const hexOf = (args, options = { files }) => tcheck(['stream', ...args, '--bytes', '8'], options).bytes.toString('hex');

test('stream takes -I, -D, --init, --set and --output-bits', () => {
  expect(hexOf([...G, '--init', 'seed(1)'])).toBe('060000002b000000');
  expect(hexOf(['g.c', '-Iinclude', '-DC=7', '--set', 'x=1', '--output-bits', '16']).slice(0, 8)).toBe('08004f00');
  expect(hexOf([...G, '--seed', '2'])).not.toBe(hexOf(G));
});

test('check finds what it finds for the formula', () => {
  const code = { 'w.c': 'uint64_t x = 0; uint64_t next(void) { uint64_t old = x; x += x*x | C; return old; }' };
  const statuses = (args) =>
    tcheck(['check', ...args, '--only', 'update,state/period', '--json'], { files: code })
      .report()
      .findings.map(({ id, status, evidence, values }) => [id, status, evidence, values.firstBadBit])
      .sort();
  for (const constant of [5, 3]) {
    expect(statuses(['w.c', `-DC=${constant}`])).toEqual(
      statuses(['--expr', `x + (x*x | ${constant})`, '--bits', '64']),
    );
  }
});

test("a report's design needs no other file, and says that its start was drawn", () => {
  const args = ['--only', 'update/bijective', '--json'];
  const report = tcheck(['check', ...G, '--seed', '9', ...args], { files }).report();
  const again = tcheck(['check', 'd.json', ...args], { files: { 'd.json': report.subject.design } }).report();
  expect(again.subject).toMatchObject({ hash: report.subject.hash, keystreamHash: report.subject.keystreamHash });
  expect(report.warnings).toEqual([expect.stringContaining('drawn from seed 9')]);
});

test('the page shows the code line by line, as text', () => {
  const { cwd } = tcheck(['check', ...G, '--only', 'update/bijective', '--out', 'o'], { files });
  const page = readFileSync(join(cwd, 'o', 'index.html'), 'utf8');
  expect(page).toContain('#include &lt;stdint.h&gt;<br>#include &quot;lib/constant.h&quot;<br>');
  expect(page).toContain('<summary>lib/value.h</summary>');
});

test('the paths of a design file and of a plan start at their own folder', () => {
  const design = { kind: 'c', source: '../g.c', include: ['../include'], init: 'seed(1)' };
  const job = { check: '../g.c', include: ['../include'], only: 'update/single-cycle', set: { C: [5, 7] } };
  const cwd = scratch({ ...files, 'a/d.json': design, 'a/plan.json': { seed: 4, jobs: [job] } });
  expect(hexOf(['a/d.json'], { cwd })).toBe('060000002b000000');
  const { verdict, jobs } = tcheck(['run', 'a/plan.json', '--json'], { cwd }).report();
  expect([verdict, jobs.map(({ subject }) => subject.design.seed)]).toEqual(['pass', [4, 4]]);
  expect(jobs[1].command).toContain('g.c --set C=7 --include include');
});

test('a worker needs none of the files', async () => {
  const entry = { battery: 'g.c', include: ['include'], init: 'seed(1)', define: { C: 7 }, minPeriod: '2^32' };
  const cwd = scratch({ ...files, 'plan.json': { jobs: [entry] } });
  const [job] = readPlan(join(cwd, 'plan.json')).jobs;
  rmSync(cwd, { recursive: true });
  const { target } = acceptOrder(JSON.parse(JSON.stringify({ version: VERSION, runId: 'r', job })), new Map());
  expect(take(await (await openSubject(target as never)).open(), 4).readUInt32LE()).toBe(8);
});

test('fuzz finds the values that fail and those that pass, and its counterexample stands alone', () => {
  const run = tcheck(['fuzz', ...G, '--free', 'C=0..15', '--only', 'update/single-cycle', '--json'], { files });
  const { values } = run.finding('update/single-cycle');
  expect([run.status, values.passing.map(({ C }) => C)]).toEqual([1, ['5', '7', '13', '15']]);
  const saved = { 'saved.yaml': readFileSync(join(run.cwd, values.file)) };
  expect(tcheck(['check', 'saved.yaml', '--only', 'update/single-cycle'], { files: saved }).status).toBe(1);
  expect(tcheck(['fuzz', ...G, '--free', 'D=odd'], { files }).stderr).toContain('no word, parameter or macro "D"');
  expect(tcheck(['fuzz', ...G], { files: { ...files, 'g.c': SQUARE.replace('| C', '<< C') } }).stderr).toContain(
    '--free C=1..31',
  );
});

test('headers come only from the folder and -I, and only if they are C', () => {
  const cwd = scratch({ 'secret.h': 'secret', 'src/key.txt': 'secret', 'src/link.c': '#include "link.h"' });
  symlinkSync(join(cwd, 'secret.h'), join(cwd, 'src/link.h'));
  const refusal = (name) => {
    const folder = scratch({ 'src/g.c': `#include "${name}"`, 'secret.h': 'hidden', 'src/key.txt': 'hidden' });
    return tcheck(['check', 'src/g.c'], { cwd: folder }).stderr;
  };
  expect(refusal('../secret.h')).toContain('g.c:1: "../secret.h" lies outside the file\'s folder');
  expect(refusal(join(cwd, 'secret.h'))).toContain('lies outside');
  expect(refusal('key.txt')).toMatch(/^(?!.*hidden).*is not read/);
  expect(tcheck(['check', 'src/link.c'], { cwd }).stderr).toContain('lies outside');
});

test.each([
  [['klimov-shamir', '--init', 'f()'], '--init is for a generator in C'],
  [['aes-ctr', '--min-period', '2^64'], '--min-period is for a design'],
  [['klimov-shamir', '--min-period', '2^'], 'such as 1000000, 2^64'],
  [[...G, '--bits', '8'], 'the types give the widths'],
  [['g.c', '-I', 'absent'], 'no such folder'],
])('%j is refused', (args, message) => {
  expect(tcheck(['check', ...args], { files })).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('the library and the matchers take a path or the text', async () => {
  const cwd = scratch(files);
  const [path, include] = [join(cwd, 'g.c'), [join(cwd, 'include')]];
  expect(take(await keystream(path, { include, init: 'seed(1)', define: { C: 7 } }), 4).readUInt32LE()).toBe(8);
  const design = { kind: 'c', code: 'uint8_t x = 0; uint8_t next(void) { return x += x*x | 13; }' } as const;
  const [plain, claiming] = [{}, { minPeriod: '2^8-1' }].map((claim) => check(design, { only: ['update'], ...claim }));
  expect((await claiming).subject).toMatchObject({ hash: (await plain).subject.hash, design: { minPeriod: '255' } });
  expect(path).toBeSingleCycle({ include });
  expect(design).toHavePeriod(256);
}, 120_000);

test('a matcher does not pass on one part while another is broken', () => {
  const step = 'x += x*x | 5; y ^= y << A; y ^= y >> 17; y ^= y << 5; return x + y;';
  const design = { kind: 'c', code: `#define A 13\nuint32_t x = 1, y = 2; uint32_t next(void) { ${step} }` } as const;
  expect(design).toBeSingleCycle();
  expect(design).toHavePeriod((2n ** 32n - 1n) << 32n);
  expect(() => expect(design).toBeSingleCycle({ set: { A: 12 } })).toThrow(/could not be decided[^]*y \(linear/);
});

test('the library predicts a keystream that it is given', async () => {
  const design = { kind: 'c', code: 'uint32_t x; uint32_t next(void) { return x = x * 69069 + 1; }' } as const;
  const bytes = take(await keystream(design, { set: { x: 77 } }), 80);
  const { findings } = await predict(design, { keystream: bytes.subarray(0, 64) });
  expect(findings[0].values.next).toBe(bytes.toString('hex', 64));
});
