// Tells the formats apart by the start of the input. A damaged text file must not pass for raw bytes, nor damaged
// bits for hexadecimal: each is given the format that it mostly has, whose parser then names the damage.
import { isUtf8 } from 'node:buffer';
import { DIEHARDER_HEADER } from './formats/dieharder';
import type { Complaints } from './parsing/parser';

export type TextFormat = 'bits' | 'hex' | 'dieharder';
export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32';

/** The share of a sample that makes it "mostly" something. */
const MOSTLY = 0.9;

/** `low` is the place of the low byte in a code unit. */
const LAYOUTS: readonly { encoding: Encoding; size: number; low: number; mark: readonly number[] }[] = [
  { encoding: 'UTF-8', size: 1, low: 0, mark: [0xef, 0xbb, 0xbf] },
  { encoding: 'UTF-16LE', size: 2, low: 0, mark: [0xff, 0xfe] },
  { encoding: 'UTF-16BE', size: 2, low: 1, mark: [0xfe, 0xff] },
  { encoding: 'UTF-32', size: 4, low: 0, mark: [0xff, 0xfe, 0, 0] },
  { encoding: 'UTF-32', size: 4, low: 3, mark: [0, 0, 0xfe, 0xff] },
];

const COMMENTS = /(#|\/\/|^[ \t]{0,80}%).*/gm;

const ARCHIVES = { gzip: [0x1f, 0x8b, 8], zip: [0x50, 0x4b, 3, 4], NumPy: [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59] };

/** Texts that hold data in another form. The advice to try another `--format` would test their characters. */
const OTHER_TEXTS: readonly (readonly [RegExp, string])[] = [
  [/(?<![\w"'])b["']/, "this is Python's way to print bytes. Write the bytes themselves, or their .hex()."],
  [
    /^(?=[^\n]{0,76}[g-wyz])(?=[^\n]{0,76}[G-WYZ])[A-Za-z\d+/]{24}/,
    'this looks like base64. Decode it with base64 -d, or give --format raw to test the characters themselves.',
  ],
];

function startsWith(sample: Uint8Array, mark: readonly number[]): boolean {
  return mark.every((byte, index) => sample[index] === byte);
}

function isPlain(byte: number): boolean {
  return (byte >= 32 && byte < 127) || (byte >= 9 && byte <= 13);
}

function isMostlyPlain(sample: Uint8Array, { size, low, mark }: (typeof LAYOUTS)[number]): boolean {
  const first = startsWith(sample, mark) ? mark.length : 0;
  let plain = 0;
  for (let unit = first; unit < sample.length; unit += size) {
    let sum = 0;
    for (let place = 0; place < size; place++) sum += sample[unit + place];
    if (sum === sample[unit + low] && isPlain(sum)) plain++;
  }
  return plain * size >= MOSTLY * (sample.length - first);
}

/** Undefined unless the sample is text. */
export function detectEncoding(sample: Uint8Array): Encoding | undefined {
  const layout = LAYOUTS.find((candidate) => isMostlyPlain(sample, candidate));
  if (layout) return layout.encoding;
  // Comments in another script, or non-breaking spaces, can outweigh the digits.
  const marked = markedEncoding(sample);
  const text = new TextDecoder(marked ?? 'UTF-8').decode(sample, { stream: true });
  const data = text.replace(/#.*/g, '');
  const decodes = marked !== undefined || isUtf8(sample) || text.startsWith('#');
  // Full-width digits are text too, and must be refused as such.
  const plain = data.replace(/[\uff01-\uff5e]/g, '0');
  return decodes && /\w/.test(plain) && /^[\s -~]*$/.test(plain) ? (marked ?? 'UTF-8') : undefined;
}

export function markedEncoding(sample: Uint8Array): Encoding | undefined {
  return LAYOUTS.slice(0, 3).find(({ mark }) => startsWith(sample, mark))?.encoding;
}

/** The line and column of an offset. */
function placeOf(text: string, offset: number): [line: number, column: number] {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return [lines.length, lines[lines.length - 1].length + 1];
}

/** The format of a sample that is text; undefined where it only happens to be printable, as 0x55 repeated is. */
export function detectTextFormat(sample: string, { refusal }: Complaints): TextFormat | undefined {
  const failedCell = /#(N\/A|NAME\?|(DIV\/0|NULL|NUM|REF|VALUE)!)/.exec(sample);
  if (failedCell) throw refusal(...placeOf(sample, failedCell.index), `${failedCell[0]} is a spreadsheet's error.`);
  const text = sample.replace(COMMENTS, (comment) => ' '.repeat(comment.length));
  if (DIEHARDER_HEADER.test(text)) return 'dieharder';
  if (sample.length >= 16 && new Set(sample).size <= 2 && !/[\s01０１]/.test(sample)) return undefined;

  const offset = /^0{6,16}(?::|(?= +[0-9a-f]{2,4} ))/i.exec(text.trimStart());
  if (offset) {
    const cause = 'this looks like a dump with offsets. Give the file that was dumped, or the output of xxd -p.';
    throw refusal(...placeOf(text, text.indexOf(offset[0])), cause);
  }
  for (const [pattern, cause] of OTHER_TEXTS) {
    const at = text.search(pattern);
    if (at >= 0) throw refusal(...placeOf(text, at), cause);
  }
  if (/(\b0|\\)x[0-9a-f]/i.test(text)) return 'hex';
  const digits = text.replace(/\b0b(?=[01])|\.0[0e+]*/gi, '').replace(/[^0-9a-f]/gi, '');
  if (digits.replace(/[^01]/g, '').length >= MOSTLY * digits.length) return 'bits';
  if (/[a-f]/i.test(digits)) return 'hex';
  throw refusal(
    ...placeOf(text, text.search(/[2-9]/)),
    'digits above 1 but no letters: this could be decimal or hexadecimal. Give --format hex, or put the headers ' +
      '"type: d" and "numbit: 32" on two lines above decimal numbers.',
  );
}

/** Raw bytes are never refused, but some are plainly not what was meant. */
export function doubtAboutRaw(sample: Uint8Array): string | undefined {
  const archive = Object.entries(ARCHIVES).find(([, mark]) => startsWith(sample, mark));
  if (archive) return `this looks like a ${archive[0]} file, and it is read as it is, without unpacking.`;
  if (sample.length >= 16 && sample.includes(1) && sample.every((byte) => byte <= 1)) {
    return 'every byte is 0 or 1. Raw input has 8 bits a byte: pack the bits, or write them as the digits 0 and 1.';
  }
  return undefined;
}
