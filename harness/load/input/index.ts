// The one reader of keystream files and standard input. It streams, in bounded memory, and never rewinds.
import { InputError, isInputError } from '../../../generators/errors';
import type { Result, SubjectInfo } from '../../../reports/report';
import { readingText } from '../../../reports/wording';
import { otherLanguageMessage } from '../other-languages';
import { doubtAbout } from './doubts';
import { detectEncoding, markedEncoding } from './encoding';
import { refuseAnnounced, refuseConverted } from './foreign';
import { BINARY_FORMATS, type Format } from './format-table';
import { gunzipped, isGzip } from './gzip';
import { narrowed } from './narrow';
import { type FileChoices, parsedReading, type Reading, type ReadingTask, taskFor } from './parsing/parser';
import { type ByteSource, openSource, peek, SAMPLE_BYTES } from './source';
import { textReading } from './text';

export { type Format, FORMATS } from './format-table';

export interface InputOptions extends FileChoices {
  /** Detected if absent. */
  readonly format?: Format;
  warn(message: string): void;
}

/** `read` gives the first bit of the input as the top bit of the first byte, and pads the last byte with zeros. */
export interface BitInput extends ByteSource {
  /** The bits that `read` has given so far, without the padding. */
  readonly bits: number;
  /** The width of the words, if the file shows one. */
  readonly wordBits?: number;
  /** Words that fill no whole bytes run from their top bit, and not from their lowest as in `tcheck stream`. */
  readonly topBitFirst: boolean;
  /** What a report says of the file. `remark` ends the description. */
  summary(remark?: string): { subject: SubjectInfo; input: NonNullable<Result['input']> };
  /** Why a failure of what has been read may be due to the file, and not to the generator. */
  doubt(): string | undefined;
}

async function readingOf(source: ByteSource, sample: Buffer, task: ReadingTask): Promise<Reading> {
  const { format, column } = task;
  if (sample.length === 0) throw new InputError(`${source.name} is empty`);
  refuseAnnounced(sample, source.name, task);
  const binary = BINARY_FORMATS.find((row) => (format ? row.name === format : row.recognises(sample)));
  if (!binary && format !== 'raw') {
    const encoding = detectEncoding(sample) ?? (format && (markedEncoding(sample) ?? 'UTF-8'));
    if (encoding === 'UTF-32') {
      throw new InputError(`${source.name} looks like UTF-32 text: save it as UTF-8, or give --format raw`);
    }
    const reading = encoding && (await textReading(source, sample, encoding, task));
    if (reading) return reading;
    refuseConverted(sample, task);
  }
  if (column !== undefined) throw task.fileRefusal('--column is for a table in text, and this is read as binary.');
  if (!binary) return { format: 'raw', description: 'raw bytes', read: source.read, found: () => Infinity };
  const parser = await binary.parser(sample, source, task);
  return parsedReading(source, binary.name, parser, parser, task);
}

function inputOf(source: ByteSource, reading: Reading, suffix: string): BitInput {
  const { format, wordBits, topBitFirst = false, read, found } = reading;
  const start = Buffer.alloc(SAMPLE_BYTES);
  let [bits, kept] = [0, 0];
  return {
    ...source,
    wordBits,
    topBitFirst,
    get bits() {
      return bits;
    },
    async read(target) {
      const count = await read(target);
      bits = Math.min(bits + 8 * count, found());
      const part = target.subarray(0, Math.min(count, SAMPLE_BYTES - kept));
      start.set(part, kept);
      kept += part.length;
      return count;
    },
    summary(remark = '') {
      const input = { format, bits, description: reading.description + suffix + remark };
      return { subject: { name: source.name, reading: readingText(input) }, input };
    },
    doubt: () => doubtAbout(start.subarray(0, kept)),
  };
}

/**
 * Opens a file, or standard input for `-`, unless the caller has `opened` it. This, and `read`, throw an `InputError`
 * for what cannot be read.
 */
export async function openInput(
  path: string,
  { warn, ...choices }: InputOptions,
  opened?: ByteSource,
): Promise<BitInput> {
  let source = opened ?? (await openSource(path));
  try {
    let sample: Buffer;
    [sample, source] = await peek(source);
    const packed = choices.format !== 'raw' && isGzip(sample);
    if (packed) {
      source = gunzipped(source);
      [sample, source] = await peek(source);
    }
    const task = (): ReadingTask => taskFor(source.name, choices, warn);
    const reading = await narrowed(await readingOf(source, sample, task()), source, task());
    return inputOf(source, reading, packed ? ', from gzip' : '');
  } catch (error) {
    await source.close();
    // Such a file may hold a list of numbers, so it is tried first.
    const message = isInputError(error) && !choices.format && otherLanguageMessage(path);
    throw message ? new InputError(message) : error;
  }
}
