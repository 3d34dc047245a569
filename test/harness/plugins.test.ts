import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { keystream } from '../../harness';
import { loadPlugin } from '../../harness/load/plugins';
import { CLI, scratch, tcheck } from '../support/cli';

const stream = (name, source, more = {}) =>
  tcheck(['stream', name, '--bytes', '3'], { files: { [name]: source, ...more } });
const COUNTER = 'wordBits: 8, *keystream() { for (let x = 1; ; x++) yield x & 255; }';

test.each([
  ['p.ts', `import type { Plugin } from 'tcheck'; export default { ${COUNTER} } satisfies Plugin;`],
  ['p.js', `module.exports = { ${COUNTER} };`],
  ['p.mjs', `import * as tcheck from 'tcheck'; await tcheck; export default { ${COUNTER} };`],
  ['p.ts', `export { wordBits } from './width'; export function* keystream() { for (;;) yield* [1, 2, 3]; }`],
  ['p.cjs', `module.exports = { ${COUNTER} };`],
  ['p.js', 'export default function* () { for (;;) yield 0x030201; }'],
])('%s loads from outside the package (%#)', (name, source) => {
  const { bytes, stderr } = stream(name, source, { 'width.ts': 'export const wordBits: number = 8;' });
  expect([stderr, ...bytes]).toEqual(['', 1, 2, 3]);
});

test.each([
  ['export default {', /could not be loaded: .*p\.ts:1/],
  ['throw new Error("no licence");', /could not be loaded: no licence/],
  ['export const other = 1;', /no keystream and no state/],
  [`export default { ${COUNTER}, keybytes: 4 };`, /Did you mean "keyBytes"/],
  [`export default { ${COUNTER}, lfsr: [7, 1] };`, /lfsr: list every exponent/],
  ['export default { *keystream() { for (;;) yield 2 ** 32; } };', /out of range/],
  ['export default { *keystream() { for (;;) yield Math.random() * 1e9 >>> 0; } };', /not repeatable/],
  ['const s = Math.random() * 1e9 >>> 0; export default { *keystream() { for (;;) yield s; } };', /not repeatable/],
  ['let x = 0; export default { *keystream() { for (;;) yield x++; } };', /not repeatable.*inside keystream/],
  ['let x; export default { *keystream() { for (x = 0; ; ) yield x++; } };', /not repeatable.*inside keystream/],
])('%s is refused', async (source, message) => {
  const path = join(scratch({ 'p.ts': source }), 'p.ts');
  await expect(loadPlugin(path)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
});

test('an error names its line, as written', () => {
  const source =
    'type A = number;\n\n\nexport default {\n  *keystream() {\n\n    yield JSON.parse("{") as A;\n  },\n};';
  expect(stream('p.ts', source).stderr).toContain('(line 7)');
});

test('a fault long after the start is still bad input, told in one line', () => {
  const source = 'export default { *keystream() { yield new Uint8Array(1e5); throw new Error("boom"); } };';
  const { status, stderr } = tcheck(['stream', 'p.js'], { files: { 'p.js': source } });
  expect([status, stderr]).toEqual([2, 'tcheck: plug-in p.js: keystream threw an error: boom (line 1)\n']);
});

test.each([
  ['exits', 'export default { *keystream() { process.exit(0); } };'],
  ['waits for ever', 'await new Promise(() => {}); export default {};'],
])('a plug-in that %s leaves no status that reads as a pass', (_, source) => {
  const { status, stderr } = tcheck(['battery', 'p.mjs'], { files: { 'p.mjs': source } });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^tcheck: .*plug-in.*\n$/)]);
});

test("a plug-in's prints stay out of its keystream", () => {
  const source = 'export default { *keystream() { console.log("hello"); for (;;) yield 0x41414141; } };';
  const { stdout, stderr } = tcheck(['stream', 'p.js', '--bytes', '8'], { files: { 'p.js': source } });
  expect([stdout, stderr]).toEqual(['AAAAAAAA', expect.stringContaining('hello')]);
});

test("a plug-in's timer does not outlive the report", () => {
  const source = 'setInterval(() => {}, 50); export default { *keystream() { for (;;) yield 7; } };';
  const cwd = scratch({ 'p.js': source });
  const args = [CLI, 'battery', 'p.js', '--max-bytes', '1KiB', '--json'];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd, timeout: 60_000, encoding: 'utf8' });
  expect([status, JSON.parse(stdout).verdict]).toEqual([1, 'fail']);
});

test("an error from a plug-in's own promise is the plug-in's fault", () => {
  const source = 'Promise.reject(new Error("boom")); export default { *keystream() { for (;;) yield 7; } };';
  const { status, stderr } = tcheck(['battery', 'p.js'], { files: { 'p.js': source } });
  expect([status, stderr]).toEqual([2, 'tcheck: plug-in p.js: it threw an error in the background: boom\n']);
});

describe('a file that a plug-in imports', () => {
  const PLUGIN = (name) => `import seed from './${name}'; export default { *keystream() { for (;;) yield seed; } };`;
  const DRAWN = 'Math.floor(Math.random() * 2 ** 32)';

  test.each([
    ['seed.mjs', `await 0; export default ${DRAWN};`],
    ['seed.cjs', `module.exports = ${DRAWN};`],
    ['seed.js', `seed = ${DRAWN}; module.exports = seed;`],
  ])('may not use chance: %s', async (name, source) => {
    const folder = scratch({ 'p.ts': PLUGIN(name), [name]: source });
    await expect(loadPlugin(join(folder, 'p.ts'))).rejects.toThrow(/not repeatable/);
  });

  test.each([
    ['seed.mjs', 'export default '],
    ['seed.cjs', 'module.exports = '],
    ['seed.json', ''],
  ])('is read again after an edit: %s', async (name, start) => {
    const folder = scratch({ 'p.ts': PLUGIN(name) });
    for (const seed of [1, 2]) {
      writeFileSync(join(folder, name), start + seed);
      const bytes = new Uint8Array(1);
      (await keystream(join(folder, 'p.ts'))).fill(bytes);
      expect(bytes[0]).toBe(seed);
    }
  });

  test('may be tcheck/arbitraries', () => {
    const source = `import { wreathDesign } from 'tcheck/arbitraries'; wreathDesign({ bits: 8 }); export default { ${COUNTER} };`;
    expect([...stream('p.ts', source).bytes]).toEqual([1, 2, 3]);
  });
});
