// The file that a subject is compared with: test vectors if it names its values, and otherwise a plain keystream.
import { InputError } from '../../generators/errors';
import { holdsVectors } from '../../suites/compare/vectors/fields';
import { readVectors } from '../../suites/compare/vectors/read';
import type { TestVector } from '../../suites/compare/vectors/vector';
import { decodeText, statOf } from '../system/files';
import { type BitInput, type InputOptions, openInput } from './input';
import { gunzipped, isGzip } from './input/gzip';
import { isKeystreamFile } from './input/keystream-file';
import { type ByteSource, openSource, peek, SAMPLE_BYTES } from './input/source';
import { CATALOGUE_NAMES } from './subjects';

export interface VectorFile {
  readonly file: string;
  readonly vectors: readonly TestVector[];
}

const MAX_VECTOR_BYTES = 2 ** 26;

/** Whether an argument stands for a file of vectors or of keystream, and not for a subject. */
export function namesReference(argument: string): boolean {
  // A bare word that names no file is more likely a misspelt catalogue name, and gets that message.
  const isPath = argument === '-' || /[./\\]/.test(argument) || statOf(argument) !== undefined;
  return isPath && !CATALOGUE_NAMES.includes(argument) && isKeystreamFile(argument);
}

async function wholeText(source: ByteSource): Promise<string> {
  const blocks: Uint8Array[] = [];
  for (let block = new Uint8Array(SAMPLE_BYTES), count; (count = await source.read(block)) > 0;) {
    if (blocks.push(block.slice(0, count)) * SAMPLE_BYTES > MAX_VECTOR_BYTES) {
      throw new InputError(`${source.name}: a file of test vectors has at most ${MAX_VECTOR_BYTES / 2 ** 20} MiB`);
    }
  }
  return decodeText(Buffer.concat(blocks));
}

/** With a format or a column, the file is a plain keystream. The caller closes that. */
export async function openReference(path: string, options: InputOptions): Promise<VectorFile | BitInput> {
  if (options.format ?? options.column) return openInput(path, options);
  let source = await openSource(path);
  let isHandedOver = false;
  try {
    let sample: Buffer;
    [sample, source] = await peek(source);
    if (isGzip(sample)) [sample, source] = await peek(gunzipped(source));
    // The sample may end within a character, so it is cut at a line.
    const lines = sample.length < SAMPLE_BYTES ? sample : sample.subarray(0, sample.lastIndexOf('\n') + 1 || undefined);
    isHandedOver = !holdsVectors(decodeText(lines));
    if (isHandedOver) return await openInput(path, options, source);
    return { file: source.name, vectors: readVectors(await wholeText(source), source.name) };
  } finally {
    if (!isHandedOver) await source.close();
  }
}
