// Notes the files that a plug-in reads while it runs: tables of constants, and imports whose names it computes.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileStamp } from '../../system/files';

type FsFunction = (path: unknown, ...rest: unknown[]) => unknown;

/** From now on the result gains each file that this process reads, with its stamp at the first reading. */
export function recordReads(): Record<string, string> {
  const stamps: Record<string, string> = {};
  const record = (owner: object, name: string): void => {
    const read = Reflect.get(owner, name) as FsFunction;
    const recording: FsFunction = (path, ...rest) => {
      const file = path instanceof URL ? fileURLToPath(path) : path;
      const writes = name.startsWith('open') && (rest[0] ?? 'r') !== 'r';
      if (typeof file === 'string' && !writes) stamps[resolve(file)] ??= fileStamp(file);
      return read(path, ...rest);
    };
    Reflect.set(owner, name, recording);
  };
  for (const name of ['readFileSync', 'readFile', 'openSync']) record(fs, name);
  for (const name of ['readFile', 'open']) record(fs.promises, name);
  syncBuiltinESMExports();
  return stamps;
}
