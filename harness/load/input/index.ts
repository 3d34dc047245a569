// The one reader of bit files and standard input. It streams, in bounded memory, and never rewinds.
import { InputError } from '../../../generators/errors';
import type { Result } from '../../../reports/report';
import {
  detectEncoding,
  detectTextFormat,
  doubtAboutRaw,
  type Encoding,
  markedEncoding,
  type TextFormat,
} from './encoding';
import { DieharderParser } from './formats/dieharder';
import { DigitParser } from './parsing/digits';
import { BitWriter, type Complaints, complaintsAbout, type TextParser } from './parsing/parser';
import { type ByteSource, openSource, readerOf } from './source';

export const FORMATS = ['raw', 'bits', 'hex', 'dieharder'] as const;
export type Format = (typeof FORMATS)[number];

export interface InputOptions {
  /** Detected if absent. */
  readonly format?: Format;
  warn(message: string): void;
}

/** `read` gives the first bit of the input as the top bit of the first byte, and pads the last byte with zeros. */
export interface BitInput extends ByteSource {
  /** The bits that `read` has given so far, without the padding. */
  readonly bits: number;
  /** The width of the numbers, if the file declares one. */
  readonly wordBits?: number;
  summary(): NonNullable<Result['input']>;
}

/** One way to read a source. */
interface Reading {
  readonly format: Format;
  readonly description: string;
  readonly wordBits?: number;
  readonly read: ByteSource['read'];
  /** No more bits than these have been found yet. */
  found(): number;
}

const CHUNK_BYTES = 1 << 16;

function rawReading(source: ByteSource, sample: Uint8Array): Reading {
  if (sample.length === 0) throw new InputError(`${source.name} is empty`);
  const chunks = [sample];
  return {
    format: 'raw',
    description: 'raw bytes',
    read: readerOf(async () => chunks.pop(), source.read),
    found: () => Infinity,
  };
}

async function textReading(
  source: ByteSource,
  sample: Uint8Array,
  { format, encoding }: { format: TextFormat; encoding: Encoding },
  complaints: Complaints,
): Promise<Reading> {
  const output = new BitWriter();
  const parser: TextParser =
    format === 'dieharder'
      ? new DieharderParser(output, complaints)
      : new DigitParser(format === 'hex' ? 4 : 1, output, complaints);
  const decoder = new TextDecoder(encoding);
  const buffer = new Uint8Array(CHUNK_BYTES);
  let ended = false;
  const parse = (chunk: Uint8Array): void => {
    ended = chunk.length < CHUNK_BYTES;
    parser.push(decoder.decode(chunk, { stream: !ended }));
    if (!ended) return;
    parser.end();
    output.end();
  };
  const parseNext = async (): Promise<void> => parse(buffer.subarray(0, await source.read(buffer)));

  parse(sample);
  while (output.length === 0 && !ended) await parseNext();
  if (output.length === 0) throw new InputError(`${source.name} holds no bits`);
  const nextChunk = async (): Promise<Uint8Array | undefined> => {
    const bytes = output.take();
    if (bytes.length > 0) return bytes;
    if (ended) return undefined;
    await parseNext();
    return output.take();
  };
  return {
    format,
    description: `${encoding === 'UTF-8' ? '' : `${encoding} `}text of ${parser.description}`,
    wordBits: parser.wordBits,
    read: readerOf(nextChunk),
    found: () => output.length,
  };
}

async function readingOf(source: ByteSource, { format: given, warn }: InputOptions): Promise<Reading> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  const sample = buffer.subarray(0, await source.read(buffer));
  if (given === 'raw' || sample.length === 0) return rawReading(source, sample);
  const complaints = complaintsAbout(source.name, warn);
  const encoding = detectEncoding(sample) ?? (given && (markedEncoding(sample) ?? 'UTF-8'));
  if (encoding === 'UTF-32') {
    throw new InputError(`${source.name} looks like UTF-32 text: save it as UTF-8, or give --format raw`);
  }
  const format = encoding && (given ?? detectTextFormat(new TextDecoder(encoding).decode(sample), complaints));
  if (encoding && format) return textReading(source, sample, { format, encoding }, complaints);
  const doubt = doubtAboutRaw(sample);
  if (doubt) complaints.warn(doubt);
  return rawReading(source, sample);
}

/** Opens a file, or standard input for `-`. This, and `read`, throw an `InputError` for what cannot be read. */
export async function openInput(path: string, options: InputOptions): Promise<BitInput> {
  const source = await openSource(path);
  const { format, description, wordBits, read, found } = await readingOf(source, options).catch(async (error) => {
    await source.close();
    throw error;
  });
  let bits = 0;
  return {
    ...source,
    wordBits,
    get bits() {
      return bits;
    },
    async read(target) {
      const count = await read(target);
      bits = Math.min(bits + 8 * count, found());
      return count;
    },
    summary: () => ({ format, bits, description }),
  };
}
