// What the formats share: the shape of a row, and the loop that feeds a parser.
import { InputError } from '../../../../generators/errors';
import { type ByteSource, readerOf } from '../source';
import { BitWriter } from './bit-writer';
import { NumberWriter, type Packing } from './number-writer';

/** Takes input in pieces that may be cut anywhere. */
export interface Sink<Piece> {
  push(piece: Piece): void;
  end(): void;
}

interface Described {
  /** What was read, for the report. */
  readonly description: string;
  /** The width of the words, if the file shows one. */
  readonly wordBits?: number;
  /** Words that fill no whole bytes run from their top bit. */
  readonly topBitFirst?: boolean;
}

/** Turns input into the bits of its task. */
export interface FormatParser<Piece> extends Sink<Piece>, Described {}

/** A source, read in one format. */
export interface Reading extends Described {
  readonly format: string;
  readonly read: ByteSource['read'];
  /** No more bits than these have been found yet. */
  found(): number;
}

export interface Complaints {
  warn(message: string): void;
  refusal(line: number, column: number, cause: string): InputError;
  /** For a cause that has no line. */
  fileRefusal(cause: string): InputError;
}

/** What the user said about the file. */
export interface FileChoices extends Packing {
  readonly format?: string;
  readonly column?: string;
}

/** The reading of one file: what was asked, where the bits go, and how to complain. */
export interface ReadingTask extends FileChoices, Complaints {
  readonly name: string;
  readonly output: BitWriter;
  readonly numbers: NumberWriter;
}

export interface TextFormat<Name extends string = string> {
  readonly name: Name;
  /** `sample` is the start of the text, with its comments blanked. */
  recognises(sample: string): boolean;
  /** `written` is the same with its comments, for a format in which their marks mean something else. */
  parser(sample: string, task: ReadingTask, written: string): FormatParser<string>;
}

export interface BinaryFormat<Name extends string = string> {
  readonly name: Name;
  recognises(sample: Buffer): boolean;
  /** May take a header off the source. */
  parser(sample: Buffer, source: ByteSource, task: ReadingTask): Promise<FormatParser<Uint8Array>>;
}

/** Text around the values. Its filter blanks that text, so that the values keep their lines and columns. */
export interface TextLayout<Name extends string = string> {
  readonly name: Name;
  /** Undefined if the sample does not have this layout. */
  find(sample: string, task: ReadingTask): { place: string; filter(next: Sink<string>): Sink<string> } | undefined;
}

/** A multiple of every element's size. */
const CHUNK_BYTES = 1 << 16;
/** The width of numbers is told from this much input. */
const WIDTH_SAMPLE_BYTES = 1 << 22;
const MAX_BARREN_BYTES = 1 << 24;

export function taskFor(name: string, choices: FileChoices, warnOf: (message: string) => void): ReadingTask {
  // The start of a text is read twice.
  const said = new Set<string>();
  const warn = (message: string): void => {
    if (!said.has(message)) warnOf(`${name}: ${message}`);
    said.add(message);
  };
  const fileRefusal = (cause: string): InputError => new InputError(`${name}: ${cause}`);
  const refusal: Complaints['refusal'] = (line, column, cause) =>
    new InputError(`${name}, line ${line}, column ${column}: ${cause}`);
  const output = new BitWriter();
  const numbers = new NumberWriter(output, choices, warn, fileRefusal);
  return { ...choices, name, output, numbers, warn, refusal, fileRefusal };
}

/** Parses up to the first bits, so that the parser behind `sink` knows what it reads. */
export async function parsedReading(
  source: ByteSource,
  format: string,
  parser: Described,
  sink: Sink<Uint8Array>,
  { output, numbers, fileRefusal }: ReadingTask,
): Promise<Reading> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  let [bytes, barren, ended] = [0, 0, false];
  const parseNext = async (): Promise<void> => {
    const [before, count] = [output.length, await source.read(buffer)];
    ended = count < CHUNK_BYTES;
    bytes += count;
    sink.push(buffer.subarray(0, count));
    if (ended) sink.end();
    if (ended || bytes >= WIDTH_SAMPLE_BYTES) numbers.settle();
    if (ended) output.end();
    barren = output.length > before ? 0 : barren + count;
    if (barren > MAX_BARREN_BYTES) {
      throw fileRefusal(`${MAX_BARREN_BYTES / 2 ** 20} MiB in a row hold no bits, which is the limit.`);
    }
  };
  while (output.length === 0 && !ended) await parseNext();
  if (output.length === 0) throw new InputError(`${source.name} holds no bits`);
  const nextChunk = async (): Promise<Uint8Array | undefined> => {
    const taken = output.take();
    if (taken.length > 0) return taken;
    if (ended) return undefined;
    await parseNext();
    return output.take();
  };
  const { description, wordBits, topBitFirst } = parser;
  return { format, description, wordBits, topBitFirst, read: readerOf(nextChunk), found: () => output.length };
}

/** A parser that gives its values to `task.numbers`, which knows how they were packed only once it has seen some. */
export function numberParser<Piece>(what: string, sink: Sink<Piece>, { numbers }: ReadingTask): FormatParser<Piece> {
  return {
    push: (piece) => sink.push(piece),
    end: () => sink.end(),
    get description() {
      return `${what}, ${numbers.description}`;
    },
    get wordBits() {
      return numbers.wordBits;
    },
    get topBitFirst() {
      return numbers.topBitFirst;
    },
  };
}
