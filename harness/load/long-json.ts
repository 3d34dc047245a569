// Parses JSON of any length. A string holds at most 512 MiB, and the report of a large plan can be longer.
import { closeSync, openSync, readSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { InputError } from '../../generators/errors';
import { LIMITS } from '../../generators/limits';
import { fileError, readText, statOf } from '../system/files';

/** The most that is held as one string. */
const MAX_LENGTH = 2 ** 28;
const CHUNK_BYTES = 2 ** 22;
/** The entries of the root's lists, such as a report's findings, lie inside this many brackets. */
const ENTRY_DEPTH = 2;

function* utf8Chunks(path: string): Generator<string> {
  const [decoder, bytes] = [new StringDecoder('utf8'), Buffer.allocUnsafe(CHUNK_BYTES)];
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (let read = readSync(file, bytes); read > 0; read = readSync(file, bytes)) {
      yield decoder.write(bytes.subarray(0, read));
    }
  } catch (error) {
    throw fileError(path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A file's text. One that is short enough may be in any encoding that a shell's `>` gives it. */
export function textChunks(path: string): Iterable<string> {
  return (statOf(path)?.size ?? 0) > MAX_LENGTH ? utf8Chunks(path) : [readText(path, MAX_LENGTH)];
}

/** Parses each entry by itself and passes it through `keep`, which may drop what is not needed of it. */
export function parseLongJson(chunks: Iterable<string>, keep = (entry: unknown): unknown => entry): unknown {
  const entries: unknown[] = [];
  // In the outline, a list of one index stands for each entry.
  let [outline, entry] = ['', ''];
  let [depth, inString, escaped] = [0, false, false];
  for (const chunk of chunks) {
    let from = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk[at];
      if (escaped) escaped = false;
      else if (character === '"') inString = !inString;
      else if (inString) escaped = character === '\\';
      else if (character === '{' || character === '[') {
        // Values are later written and compared by functions that recurse.
        if (depth > LIMITS.nesting) throw new InputError('it is nested too deep');
        if (depth++ === ENTRY_DEPTH) [outline, from] = [outline + chunk.slice(from, at), at];
      } else if ((character === '}' || character === ']') && --depth === ENTRY_DEPTH) {
        outline += `[${entries.push(keep(JSON.parse(entry + chunk.slice(from, at + 1)))) - 1}]`;
        [entry, from] = ['', at + 1];
      }
    }
    if (depth > ENTRY_DEPTH) entry += chunk.slice(from);
    else outline += chunk.slice(from);
    if (Math.max(outline.length, entry.length) > MAX_LENGTH) throw new InputError('one of its values is too long');
  }
  if (depth > 0) throw new InputError('it is cut short');
  const root: unknown = JSON.parse(outline);
  for (const list of Object.values(root ?? {}) as Record<string, unknown>[]) {
    if (typeof list !== 'object' || list === null) continue;
    for (const [key, value] of Object.entries(list)) if (Array.isArray(value)) list[key] = entries[value[0] as number];
  }
  return root;
}
