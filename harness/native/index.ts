// Builds a design in C with the user's own compiler, in a temporary folder, and runs it. Only --compiler leads here.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { nativeFiles } from '../../generators/c/native';
import type { CSpec } from '../../generators/design/spec';
import { InputError, quoted } from '../../generators/errors';
import type { Implementation } from '../../suites/compare/implementation';
import { errorCode, fileError, makeFolder, statOf } from '../system/files';
import { encodedOrders, KEYSTREAM_FILE, mainProgram, type NativeOrder, ORDERS_FILE } from './main-program';
import { runProgram } from './run';

const MAIN_FILE = 'tcheck-main.c';
const PROGRAM = 'tcheck-cipher.exe';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** For the compiler, and for each run of what it built. */
function timeLimit(): number {
  const seconds = Number(process.env.TCHECK_COMPILER_SECONDS || 60);
  if (seconds > 0 && seconds <= 86_400) return seconds;
  throw new InputError('TCHECK_COMPILER_SECONDS must be a number of seconds from above 0 to 86400');
}

/** A path with spaces is one program. Otherwise the words after the first are its flags. */
function commandOf(compiler: string): string[] {
  const [program, ...flags] = statOf(compiler)?.isFile() ? [compiler] : compiler.split(/\s+/);
  return [/[/\\]/.test(program) ? resolve(program) : program, ...flags];
}

/** Returns the folder of the sources, which lies so deep that a header called `../x.h` stays within `root`. */
function writeSources(root: string, files: Readonly<Record<string, string>>): string {
  const names = Object.keys(files).map((name) => posix.normalize(name.replaceAll('\\', '/')));
  const depth = Math.max(...names.map((name) => name.split('/').lastIndexOf('..') + 1));
  const folder = join(root, ...Array<string>(depth).fill('tcheck-source'));
  Object.values(files).forEach((text, at) => {
    if (isAbsolute(names[at])) throw new InputError(`--compiler: include ${quoted(names[at])} by a relative path`);
    makeFolder(dirname(join(folder, names[at])));
    writeFileSync(join(folder, names[at]), text);
  });
  return folder;
}

/** The folder is removed afterwards, and also when the user interrupts. */
async function inTemporaryFolder<T>(work: (folder: string, signal: AbortSignal) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'tcheck-build-'));
  const controller = new AbortController();
  const cleanUp = (): void => {
    controller.abort();
    for (const signal of SIGNALS) process.off(signal, interrupt);
    process.off('exit', cleanUp);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  process.on('exit', cleanUp);
  return work(folder, controller.signal).finally(cleanUp);
}

/** The second argument is the same code as tcheck runs it, which says how it may be called. */
export async function withNativeBuild<T>(
  spec: CSpec,
  { keying, requests, takesWholeBlocks }: Implementation,
  compiler: string,
  use: (built: Implementation) => Promise<T>,
): Promise<T> {
  const { files, units, defines, undefine, blockBytes } = nativeFiles(spec);
  const [[program, ...flags], seconds] = [commandOf(compiler), timeLimit()];
  const name = `the program that ${compiler} built`;
  const build = async (root: string, signal: AbortSignal): Promise<T> => {
    const folder = writeSources(root, { ...files, [MAIN_FILE]: mainProgram(keying) });
    const macros = [
      ...Object.entries(defines).map((pair) => `-D${pair.join('=')}`),
      ...undefine.map((one) => `-U${one}`),
    ];
    const sources = [...units, MAIN_FILE].map((unit) => `./${unit}`);
    const args = ['-O2', '-I.', '-Dmain=tcheck_unused_main', ...macros, ...sources, '-o', PROGRAM, ...flags];
    await runProgram({ program, args, folder, seconds, signal, title: `--compiler ${compiler}` });

    const run = async (orders: readonly NativeOrder[]): Promise<Uint8Array> => {
      writeFileSync(join(folder, ORDERS_FILE), encodedOrders(orders));
      await runProgram({ program: join(folder, PROGRAM), args: [], folder, seconds, signal, title: name });
      const bytes = readFileSync(join(folder, KEYSTREAM_FILE));
      if (bytes.length === orders.flatMap(({ sizes }) => sizes).reduce((sum, size) => sum + size)) return bytes;
      throw new InputError(`${name} ended before it had given all its keystream`);
    };
    return use({
      name,
      keying,
      async keystreams(keyings, length) {
        const whole = Math.ceil(length / blockBytes) * blockBytes;
        const bytes = await run(keyings.map((one) => ({ keying: one, sizes: [whole] })));
        return keyings.map((_, at) => bytes.subarray(at * whole, at * whole + length));
      },
      takesWholeBlocks,
      requests: requests && { blockBytes, run: (one, sizes) => run([{ keying: one, sizes }]) },
    });
  };
  try {
    return await inTemporaryFolder(build);
  } catch (error) {
    throw errorCode(error).startsWith('E') ? fileError(`--compiler: ${tmpdir()}`, error) : error;
  }
}
