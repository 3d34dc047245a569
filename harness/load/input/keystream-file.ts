// Whether a name on the command line or in a plan stands for a subject or for a file of keystream.
import { closeSync, openSync, readSync } from 'node:fs';
import { LIMITS } from '../../../generators/limits';
import { decodeText, fileError, statOf } from '../../system/files';
import { isSubject } from '../subjects';
import { codeOf, listStart } from './layouts/array';

/** Enough for the whole of any design or C file. */
function startOf(path: string): string {
  const bytes = Buffer.allocUnsafe(LIMITS.fileBytes);
  try {
    const file = openSync(path, 'r');
    try {
      return decodeText(bytes.subarray(0, readSync(file, bytes)));
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError(path, error);
  }
}

function holdsOnlyNumbers(path: string): boolean {
  const isJson = /\.json$/i.test(path);
  // A pipe can be read only once.
  if (!(isJson || /\.[ch]$/i.test(path)) || !statOf(path)?.isFile()) return false;
  const text = startOf(path);
  const code = codeOf(text);
  // No design and no C code starts with a number, or with a list of anything but objects.
  if (/^(\{?\s*[-+]?\d|\[\s*[^\s{])/.test(code.trimStart())) return true;
  const isDesign = isJson
    ? /\b(kind|update|jobs|source|code|lfsr)["']?\s*:/.test(code)
    : /\)[\w\s]{0,200}\{/.test(code) || /#[ \t]*define[ \t]+\w+\(/.test(text);
  return !isDesign && listStart(code) >= 0;
}

/** A `.json`, `.c` or `.h` file that holds only numbers is keystream, though its name is a subject's. */
export function isKeystreamFile(path: string): boolean {
  return !isSubject(path) || holdsOnlyNumbers(path);
}
