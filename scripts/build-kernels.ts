// Compiles each AssemblyScript kernel NAME.as.ts into NAME.wasm.ts, a module that holds its bytes.
// Files whose name starts with `_` are libraries that kernels import.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { globSync } from 'tinyglobby';

const FLAGS = ['-O3', '--runtime', 'stub', '--noAssert', '--enable', 'simd', '--use', 'abort=', '-o', 'kernel.wasm'];

interface Files {
  readFile(name: string, folder: string): string | null;
  writeFile(name: string, contents: string | Uint8Array): void;
}
type Compiler = (args: string[], files: Files) => Promise<{ error: Error | null; stderr: object }>;

/** Named apart, because the package's own types would redeclare Node's globals for the whole project. */
const COMPILER: string = 'assemblyscript/asc';

async function compile(source: string): Promise<Uint8Array> {
  const { main } = (await import(COMPILER)) as { main: Compiler };
  let binary: Uint8Array | undefined;
  const { error, stderr } = await main([source, ...FLAGS], {
    // TypeScript's parser, and so the linter, rejects decorators on functions: kernels write them as comments.
    readFile: (name, folder) => {
      const path = resolve(folder, name);
      return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('// @inline', '@inline') : null;
    },
    writeFile: (_name, contents) => {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error || !binary) throw new Error(`${source}: ${stderr.toString()}`);
  return binary;
}

async function buildStale(): Promise<void> {
  const modified = (path: string): number => (existsSync(path) ? statSync(path).mtimeMs : 0);
  const sources = globSync('{generators,suites}/**/*.as.ts');
  const libraries = sources.filter((path) => basename(path).startsWith('_'));
  for (const source of sources.filter((path) => !libraries.includes(path))) {
    const target = source.replace(/\.as\.ts$/, '.wasm.ts');
    if ([source, ...libraries].every((path) => modified(path) < modified(target))) continue;
    console.error(`Compiling ${source}`);
    const base64 = Buffer.from(await compile(source)).toString('base64');
    writeFileSync(target, `const base64: string = '${base64}';\nexport default base64;\n`);
  }
}

void buildStale();
