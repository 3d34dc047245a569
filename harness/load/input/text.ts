// Chooses how a text is read: in a format of records, or as a list of values with perhaps a layout around it.
import type { Encoding } from './encoding';
import { LAYOUTS, NOTATIONS, RECORD_FORMATS } from './format-table';
import { placeOf, withoutComments } from './parsing/lines';
import { type FormatParser, parsedReading, type Reading, type ReadingTask, type Sink } from './parsing/parser';
import { FAILED_CELL } from './parsing/tokens';
import { type ByteSource, SAMPLE_BYTES } from './source';

/** Texts that hold data in a form that is not read. The advice to try another `--format` would test their characters. */
const OTHER_TEXTS: readonly (readonly [RegExp, string])[] = [
  [/(?<![\w"'])b["']/, "this is Python's way to print bytes. Write the bytes themselves, or their .hex()."],
  [/^S[0-3][0-9A-F]{8,}\s*$/m, 'these are S-records. Convert them with objcopy -I srec -O binary.'],
  [/\{\s{0,80}"\w+"\s?:/, 'this JSON has no list of numbers. Take the values out of it, as with jq -r.'],
  [/^version https:/, 'this is a Git LFS pointer, not the file. Run git lfs pull.'],
  [/^\s{0,80}<(!doctype|html|\?xml)/i, 'this is HTML or XML, perhaps a page that was saved instead of the file.'],
  [/^\$(enddefinitions|timescale)\b/m, 'this is a VCD waveform. Write the words out with $fdisplay.'],
];

interface TextChoice {
  readonly format: string;
  readonly parser: FormatParser<string>;
  readonly sink: Sink<string>;
  readonly place?: string;
}

/** The sample without its last line or value, which may be cut. */
function wholePart(sample: string): string {
  const ends = [/[\r\n][^\r\n]*$/, /[\s,;][^\s,;]*$/].map((end) => sample.slice(-2000).search(end));
  const end = ends.find((at) => at >= 0);
  return end === undefined ? sample : sample.slice(0, Math.max(0, sample.length - 2000) + end + 1);
}

function chooseList(sample: string, task: ReadingTask): TextChoice {
  const { format, column } = task;
  const named = LAYOUTS.find(({ name }) => name === format);
  let found: ReturnType<(typeof LAYOUTS)[number]['find']>;
  const layout = (named ? [named] : LAYOUTS).find((row) => (found = row.find(sample, task)));
  if (!found && (named || column !== undefined)) {
    throw task.fileRefusal(`no ${format === 'array' ? 'list' : 'column'} of numbers was found in its first lines.`);
  }
  const pieces: string[] = [];
  found?.filter({ push: (piece) => pieces.push(piece), end: () => undefined }).push(`${sample}\n`);
  const values = found ? pieces.join('') : sample;
  const failed = FAILED_CELL.exec(values);
  if (failed) throw task.refusal(...placeOf(values, failed.index), `${failed[0]} is a spreadsheet's error.`);
  const bare = withoutComments(values);
  for (const [pattern, cause] of format ? [] : OTHER_TEXTS) {
    const at = bare.search(pattern);
    if (at >= 0) throw task.refusal(...placeOf(bare, at), cause);
  }
  // Text without a digit counts as bits, and any other as hex, so one always matches.
  const notation = NOTATIONS.find(({ name }) => name === format) ?? NOTATIONS.filter((row) => row.recognises(bare))[0];
  const parser = notation.parser(bare, task, values);
  return { format: (layout ?? notation).name, parser, sink: found?.filter(parser) ?? parser, place: found?.place };
}

function choose(sample: string, task: ReadingTask): TextChoice {
  const { format, column } = task;
  const bare = withoutComments(sample);
  const colour = sample.indexOf('\x1b[');
  if (colour >= 0)
    throw task.refusal(...placeOf(sample, colour), "this is a terminal's colour code. Save the text without colours.");
  const records = RECORD_FORMATS.find((row) => (format ? row.name === format : !column && row.recognises(bare)));
  if (!records) return chooseList(sample, task);
  if (column !== undefined) throw task.fileRefusal(`--column is for a table, not for the format ${format}.`);
  const parser = records.parser(bare, task, sample);
  return { format: records.name, parser, sink: parser };
}

/** Undefined where the sample only happens to be printable, as 0x55 repeated is. */
export async function textReading(
  source: ByteSource,
  bytes: Uint8Array,
  encoding: Encoding,
  task: ReadingTask,
): Promise<Reading | undefined> {
  const sample = new TextDecoder(encoding).decode(bytes);
  if (!task.format && sample.length >= 16 && new Set(sample).size <= 2 && !/[\s01０１]|\+-/.test(sample))
    return undefined;
  const { format, parser, sink, place } = choose(bytes.length < SAMPLE_BYTES ? sample : wholePart(sample), task);
  const decoder = new TextDecoder(encoding);
  const decoding: Sink<Uint8Array> = {
    push: (piece) => sink.push(decoder.decode(piece, { stream: true })),
    end() {
      sink.push(decoder.decode());
      sink.end();
    },
  };
  const reading = await parsedReading(source, format, parser, decoding, task);
  const text = `${encoding === 'UTF-8' ? '' : `${encoding} `}text of ${parser.description}`;
  return { ...reading, description: place ? `${text}, ${place}` : text };
}
