import { closeSync, mkdirSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../../generators/errors';
import { LIMITS } from '../../generators/limits';

const CAUSES = new Map(
  Object.entries({
    ENOENT: 'no such file or folder',
    EISDIR: 'this is a folder, not a file',
    ENOTDIR: 'a part of this path is not a folder',
    EEXIST: 'a file of this name is in the way',
    EACCES: 'permission denied',
    EPERM: 'permission denied',
    EROFS: 'the file system is read-only',
    ENOSPC: 'the disk is full',
    EDQUOT: 'the disk quota is used up',
    EFBIG: 'the file is larger than the system allows (ulimit -f)',
    ERR_INVALID_ARG_VALUE: 'this cannot be the name of a file',
    ENAMETOOLONG: 'the name is too long',
  }),
);

export function errorCode(error: unknown): string {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : '';
}

/** What went wrong with a file, as bad input. */
export function fileError(path: string, error: unknown): InputError {
  return new InputError(`${path}: ${CAUSES.get(errorCode(error)) ?? messageOf(error)}`);
}

/** UTF-16 by its mark or its zero bytes, else UTF-8, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Reads no more than the limit, whatever the path is: a device or a pipe has no size to ask for. */
export function readText(path: string, maxBytes: number = LIMITS.fileBytes, decode = decodeText): string {
  const bytes = Buffer.allocUnsafe(maxBytes + 1);
  let length = 0;
  try {
    const file = openSync(path, 'r');
    try {
      for (let read = 1; read > 0 && length < bytes.length; length += read) {
        read = readSync(file, bytes, length, bytes.length - length, null);
      }
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError(path, error);
  }
  if (length > maxBytes) throw new InputError(`${path}: the file is too large: the limit is ${maxBytes / 2 ** 20} MiB`);
  return decode(bytes.subarray(0, length));
}

/** Undefined where nothing can be found at the path, for whatever reason. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Changes when the file does, and when it appears or goes. */
export function fileStamp(path: string): string {
  const stats = statOf(path);
  return `${stats?.size} ${stats?.mtimeMs}`;
}

/** A level at a time: Node's recursive `mkdir` never ends where a folder exists and yet can hold nothing. */
export function makeFolder(path: string): void {
  if (!statOf(dirname(path)) && dirname(path) !== path) makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    if (!statOf(path)?.isDirectory()) throw fileError(path, error);
  }
}
