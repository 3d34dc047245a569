import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, scratch } from './support/cli';

jest.setTimeout(900_000);

// npm hands its settings to scripts, and those of this checkout must not reach the installs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local|package)/.test(name)),
);
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const install = (cwd, source) => run(cwd, 'npm', 'install', '--save-dev', '--prefer-offline', '--no-audit', source);

/** The working tree without what git ignores, as a fresh clone would have it. */
function freshCopy() {
  const copy = scratch();
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  return copy;
}

function expectWorkingCommand(cwd) {
  const command = join(cwd, 'node_modules', '.bin', 'tcheck');
  const check = (formula) =>
    spawnSync(command, ['check', '--expr', formula, '--bits', '64', '--out', 'out'], { cwd, encoding: 'utf8' });
  expect(check('x + (x*x | 5)')).toMatchObject({ status: 0, stdout: expect.stringContaining('PASS') });
  expect(check('x + (x*x | 1)')).toMatchObject({ status: 1, stdout: expect.stringContaining('witness') });
  expect(existsSync(join(cwd, 'out', 'index.html'))).toBe(true);
}

/** Jest with no settings, and an ES module in TypeScript. */
const PLAIN_PROJECT = {
  'package.json': { private: true },
  'tsconfig.json': { compilerOptions: { module: 'node20', strict: true, types: ['node'] }, files: ['property.mts'] },
  'property.mts': `
    import fc from 'fast-check';
    import { singleCycleDesign } from 'tcheck/arbitraries';
    fc.assert(fc.property(singleCycleDesign({ bits: 8 }), (design) => design.update.length > 0), { numRuns: 3 });`,
  'seed.mjs': 'export const seed = 7;',
  'p.ts': `import 'node:fs'; import 'tcheck'; import { seed } from './seed.mjs';
    export default { *keystream() { for (;;) yield seed; } };`,
  'library.test.js': `
    const { check, battery, keystream, predict } = require('tcheck');
    test('the library', async () => {
      expect((await check('klimov-shamir')).verdict).toBe('pass');
      expect((await battery('counter', { maxBytes: '2MiB', jobs: 2 })).verdict).toBe('fail');
      expect((await predict('counter')).verdict).toBe('fail');
      const bytes = new Uint8Array(1);
      (await keystream('p.ts')).fill(bytes);
      expect(bytes[0]).toBe(7);
    }, 100000);`,
};

test("the tarball installs, runs, and passes the consumer's type check and tests", () => {
  const source = freshCopy();
  symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
  const tarball = run(source, 'npm', 'pack', '--silent').trim().split('\n').at(-1);
  const consumer = scratch();
  cpSync(join(source, 'examples', 'consumer'), consumer, { recursive: true });
  install(consumer, `tcheck@file:${join(source, tarball)}`);

  expectWorkingCommand(consumer);
  expect(run(consumer, 'node', '-p', 'require("tcheck/schemas/design.schema.json").title')).toBe('tcheck design\n');
  const tests = spawnSync('npm', ['test'], { cwd: consumer, env, encoding: 'utf8', timeout: 300_000 });
  expect(tests.stdout + tests.stderr).toMatch(/Tests: +5 passed, 5 total/);
  expect(tests.status).toBe(0);

  const plain = join(consumer, 'plain');
  cpSync(scratch(PLAIN_PROJECT), plain, { recursive: true });
  run(plain, 'npx', '--no', 'tsc');
  run(plain, 'node', 'property.mjs');
  run(plain, 'npx', '--no', 'jest');
  install(plain, 'jest@29');
  run(plain, 'npx', '--no', 'jest');
});

test('a git URL installs and runs', () => {
  const source = freshCopy();
  run(source, 'git', 'init');
  run(source, 'git', 'add', '.');
  run(
    source,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-m',
    'All',
  );
  const project = scratch({ 'package.json': { private: true } });
  install(project, `git+${pathToFileURL(source).href}`);
  expectWorkingCommand(project);
});
