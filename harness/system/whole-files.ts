import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode, fileError, statOf } from './files';

/** A text, whole or in pieces. A report can be longer than any one string. */
export type FileText = string | Iterable<string>;

function at<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw errorCode(error) ? fileError(path, error) : error;
  }
}

function writeDraft(draft: string, text: FileText, mode?: number): void {
  const file = openSync(draft, 'wx', mode);
  try {
    // Unlike `writeSync`, this goes on after a short write, and so meets the error behind it.
    for (const piece of typeof text === 'string' ? [text] : text) writeFileSync(file, piece);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** No file is replaced until all are on the disk, so a full disk leaves the earlier ones as they were. */
export function writeTogether(files: readonly (readonly [path: string, text: FileText])[]): void {
  const drafts = files.map(([path, text]) => {
    const earlier = statOf(path);
    const target = earlier ? at(path, () => realpathSync(path)) : path;
    return { path, text, target, mode: earlier?.mode, draft: join(dirname(target), `.draft-${randomUUID()}`) };
  });
  try {
    for (const { path, draft, text, mode } of drafts) at(path, () => writeDraft(draft, text, mode));
    for (const { path, draft, target } of drafts) at(path, () => renameSync(draft, target));
  } catch (error) {
    for (const { draft } of drafts) if (statOf(draft)) rmSync(draft);
    throw error;
  }
}

/** The file appears whole or not at all, even if the process is killed. */
export function writeWhole(path: string, text: FileText): void {
  writeTogether([[path, text]]);
}
