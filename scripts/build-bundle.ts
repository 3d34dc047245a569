// Writes what `harness/system/bundle.ts` loads: all modules of dist/ as one script, with the libraries that every
// command needs, and the code that V8 compiles from it in a sample check.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { globSync } from 'tinyglobby';

const LIBRARIES = ['commander', 'fastest-levenshtein', 'zod'];
const SAMPLE = ['check', 'examples/generators/rng.c', '--jobs', '1'];

const loader = resolve('dist/harness/system/bundle.js');
const { BUILD_FOLDER, BUNDLE_FILE, CODE_FILE, bundleKey } = createRequire(loader)(
  loader,
) as typeof import('../harness/system/bundle');
const folders = LIBRARIES.map((name) => dirname(require.resolve(name)));

/** Undefined for a module that stays outside. A library's key does not show where it was installed. */
function keyOf(file: string): string | undefined {
  if (file.startsWith(BUILD_FOLDER + sep)) return bundleKey(file);
  const at = folders.findIndex((folder) => file.startsWith(folder + sep));
  return at < 0 ? undefined : `${LIBRARIES[at]}/${relative(folders[at], file).replaceAll(sep, '/')}`;
}

function entryOf(file: string, files: Set<string>): string {
  const code = readFileSync(file, 'utf8').replace(/^#!.*/, '');
  const links: Record<string, string> = {};
  for (const [, name] of code.matchAll(/\brequire\(["']([^"']+)["']\)/g)) {
    if (!name.startsWith('.') && !LIBRARIES.includes(name)) continue;
    const found = createRequire(file).resolve(name);
    const key = keyOf(found);
    if (key === undefined) continue;
    links[name] = key;
    files.add(found);
  }
  const body = `function (exports, require, module, __filename, __dirname) {\n${code}\n}`;
  return `${JSON.stringify(keyOf(file))}: [${JSON.stringify(links)}, ${body}]`;
}

function licences(): string {
  const texts = folders.map((folder, at) => {
    const [name] = globSync('LICENSE*', { cwd: folder });
    return `${LIBRARIES[at]}\n\n${readFileSync(join(folder, name), 'utf8')}`;
  });
  return `/* This file holds copies of these libraries.\n\n${texts.join('\n')}*/\n`;
}

rmSync(CODE_FILE, { force: true });
const own = globSync('{generators,suites,reports,harness}/**/*.js', { cwd: BUILD_FOLDER }).sort();
const files = new Set(own.map((file) => join(BUILD_FOLDER, file)));
const entries: string[] = [];
for (const file of files) entries.push(entryOf(file, files));
writeFileSync(BUNDLE_FILE, `\ufeff${licences()}({\n${entries.join(',\n')}\n})\n`, 'utf16le');

const sample = `
  const script = require(${JSON.stringify(loader)}).runBundled(${JSON.stringify(resolve('dist/harness/cli/program.js'))});
  process.on('exit', () => require('node:fs').writeFileSync(${JSON.stringify(CODE_FILE)}, script.createCachedData()));`;
execFileSync(process.execPath, ['-', ...SAMPLE], {
  input: sample,
  stdio: 'pipe',
  env: { ...process.env, TCHECK_DEBUG: '' },
});
