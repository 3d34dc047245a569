// Base64 of RFC 4648, in either alphabet: one string, wrapped or not, or many that are each complete.
import { quoted } from '../../../../generators/errors';
import { LINE_BREAK } from '../parsing/lines';
import type { FormatParser, ReadingTask, TextFormat } from '../parsing/parser';
import { BLANKS } from '../parsing/tokens';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const ARMOUR = '-----END ';
const [SPACE, BOUNDARY, LINE_END, COMMENT, OTHER] = [64, 65, 66, 67, 68];

/** Whether one unbroken string is base64, and not a word or a number. */
export function looksLikeBase64(text: string): boolean {
  if (!/^[\w+/-]+={0,2}$/.test(text)) return false;
  if (text.endsWith('=') && text.length % 4 === 0 && /[A-Z\d]/.test(text)) return true;
  const share = (pattern: RegExp): number => (text.match(pattern)?.length ?? 0) / text.length;
  return text.length >= 16 && share(/[A-Z]/g) >= 0.15 && share(/[G-TVWYZ]/g) > 0.02 && share(/[g-tvwyz]/g) > 0.02;
}

/** Strings without padding end in spare bits that are zero. A wrapped string has no reason to. */
function linesAreComplete(sample: string): boolean {
  const lines = sample.split(LINE_BREAK).map((line) => line.trim());
  const open = lines.filter((line) => line.length % 4 > 1);
  return (
    open.length >= 8 && open.every((line) => (line.length % 4 === 2 ? /[AQgw]$/ : /[AEIMQUYcgkosw048]$/).test(line))
  );
}

class Base64Parser implements FormatParser<string> {
  readonly description = 'base64';
  private readonly classes = new Uint8Array(1 << 16).fill(OTHER);
  private line = 1;
  private column = 0;
  private previous = '';
  private inComment = false;
  /** The start of a line that may be the end of PEM's armour. */
  private dashes = '';
  private spare = 0;
  private spareBits = 0;

  constructor(
    private readonly task: ReadingTask,
    private readonly linesComplete: boolean,
  ) {
    const set = (characters: string, kind: (index: number) => number): void =>
      [...characters].forEach((character, index) => (this.classes[character.charCodeAt(0)] = kind(index)));
    set(ALPHABET, (index) => index);
    set('-_', (index) => 62 + index);
    set(BLANKS, () => SPACE);
    set(`=,;"'[]`, () => BOUNDARY);
    set('\r\n', () => LINE_END);
    set('#', () => COMMENT);
  }

  push(text: string): void {
    for (const character of text) {
      this.column++;
      if (ARMOUR[this.column - 1] === character && this.dashes.length === this.column - 1) {
        this.dashes += character;
        this.inComment ||= this.dashes === ARMOUR;
      } else {
        this.releaseDashes();
        this.read(character);
      }
      this.previous = character;
    }
  }

  end(): void {
    this.releaseDashes();
    this.endString();
  }

  private releaseDashes(): void {
    if (!this.dashes) return;
    for (const character of this.dashes) this.read(character);
    this.dashes = '';
  }

  private read(character: string): void {
    const kind = this.classes[character.charCodeAt(0)];
    if (kind === LINE_END) {
      if (this.linesComplete) this.endString();
      if (character === '\r' || this.previous !== '\r') this.line++;
      [this.column, this.inComment] = [0, false];
    } else if (this.inComment || kind === COMMENT) this.inComment = true;
    else if (kind === BOUNDARY) this.endString();
    else if (kind === OTHER) throw this.task.refusal(this.line, this.column, `${quoted(character)} is not base64.`);
    else if (kind !== SPACE) {
      this.spare = (this.spare << 6) | kind;
      this.spareBits += 6;
      if (this.spareBits < 8) return;
      this.spareBits -= 8;
      this.task.output.write((this.spare >> this.spareBits) & 0xff, 8);
    }
  }

  private endString(): void {
    if (this.spareBits === 6 || (this.spare & ((1 << this.spareBits) - 1)) !== 0) {
      throw this.task.refusal(this.line, this.column, 'the base64 ends inside a byte, so some of it is missing.');
    }
    this.spareBits = 0;
  }
}

export const base64: TextFormat<'base64'> = {
  name: 'base64',
  recognises(sample) {
    // What follows // was blanked as a comment, but the rest is enough to tell by.
    const strings = sample.match(/[^\s,;"'[\]]+/g) ?? [];
    const length = (all: readonly string[]): number => all.join('').length;
    // Long text of letters and digits alone has an alphabet of 62, and would fail for that.
    const complete = length(strings) < 2000 || /[-+/_]/.test(sample);
    return complete && 2 * length(strings.filter(looksLikeBase64)) > length(strings);
  },
  parser: (_sample, task, written) => new Base64Parser(task, linesAreComplete(written)),
};
