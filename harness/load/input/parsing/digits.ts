// Text of binary or hexadecimal digits, with whatever people and programs put between them.
import { type InputError, quoted } from '../../../../generators/errors';
import type { BitWriter } from './bit-writer';
import type { Complaints, FormatParser } from './parser';
import { BLANKS } from './tokens';

const [SEPARATOR, LINE_END, COMMENT, OTHER] = [16, 17, 18, 19];
const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];
const SEPARATORS = `${BLANKS},;:_|"'[](){}`;

/** Marks: a comment's `//`, `\x` or a `\` that ends a line, C's suffix `ULL`, and the `.0` or `.00e+00` of a float. */
const MARK_STARTS = /^(\/\/|\\x|[ul]{1,3}|\.0+(e(\+0*)?)?)$/;
const WHOLE_MARKS = /^([ul]+|\.0*|\.0+e\+0+)$/;
const MAX_MARK = 40;
/** A word may start with a few letters that are hexadecimal digits. */
const HEADING_BITS = 24;
const REMEDIES = new Map([
  ['-', 'For signed numbers give --format decimal, and for +1 and -1 --format signs.'],
  ['.', 'Fractions cannot be read, and a spreadsheet that shows digits as 1.1E+31 has lost them.'],
]);

/** For each UTF-16 code unit, its value as a digit or its class. */
function classesFor(radix: number): Uint8Array {
  const classes = new Uint8Array(1 << 16).fill(OTHER);
  for (const separator of SEPARATORS) classes[separator.charCodeAt(0)] = SEPARATOR;
  classes[LINE_FEED] = classes[CARRIAGE_RETURN] = LINE_END;
  classes['#'.charCodeAt(0)] = COMMENT;
  for (let digit = 0; digit < radix; digit++) {
    classes[digit.toString(16).charCodeAt(0)] = classes[digit.toString(16).toUpperCase().charCodeAt(0)] = digit;
  }
  return classes;
}

/** Notices lengths that differ from the first. Only the last of a series may be shorter. */
class Lengths {
  private usual = 0;
  private short?: { length: number; line: number };

  constructor(private readonly onRagged: (length: number, usual: number, line: number) => void) {}

  add(length: number, line: number): void {
    this.usual ||= length;
    if (this.short) this.onRagged(this.short.length, this.usual, this.short.line);
    else if (length > this.usual) this.onRagged(length, this.usual, line);
    else if (length < this.usual) this.short = { length, line };
  }

  endSeries(): void {
    this.short = undefined;
  }
}

export class DigitParser implements FormatParser<string> {
  readonly topBitFirst = true;
  readonly description: string;
  private readonly classes: Uint8Array;
  private readonly lines = new Lengths((...ragged) => this.warnRagged('', ...ragged));
  private readonly groups = new Lengths((...ragged) => this.warnRagged('a group of ', ...ragged));
  private line = 1;
  private column = 0;
  private lineDigits = 0;
  private groupDigits = 0;
  private previous = 0;
  private prefixed = false;
  private inComment = false;
  /** What has been read of a mark of several characters. */
  private mark = '';
  private warned = false;

  constructor(
    private readonly digitBits: 1 | 4,
    private readonly output: BitWriter,
    private readonly complaints: Complaints,
    readonly wordBits?: number,
  ) {
    this.classes = classesFor(2 ** digitBits);
    this.description = digitBits === 1 ? 'the digits 0 and 1' : 'hexadecimal digits, each from its top bit';
  }

  push(text: string): void {
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      const kind = this.classes[code];
      this.column++;
      if (this.mark && this.continueMark(text[index])) continue;
      if (kind < SEPARATOR && !this.inComment) {
        this.output.write(kind, this.digitBits);
        this.groupDigits++;
      } else if (kind === LINE_END) {
        if (code === LINE_FEED && this.previous === CARRIAGE_RETURN) this.column = 0;
        else this.endLine();
      } else if (!this.inComment) {
        // After a digit, a % is more likely damage, which must not silently take the rest of the line with it.
        this.inComment = kind === COMMENT || (text[index] === '%' && this.lineDigits + this.groupDigits === 0);
        if (kind === OTHER && !this.inComment) this.punctuate(String.fromCodePoint(text.codePointAt(index) as number));
        else this.endGroup();
      }
      this.previous = code;
    }
  }

  end(): void {
    this.column++;
    if (this.mark) this.continueMark('\n');
    this.endLine();
    if (this.digitBits === 4 && this.output.length % 8 !== 0 && !this.warned) {
      this.complaints.warn('the number of hexadecimal digits is odd, so one may be missing.');
    }
  }

  /** Whether the character belongs to the mark that is being read. */
  private continueMark(character: string): boolean {
    const { mark } = this;
    const longer = mark + character.toLowerCase();
    if (longer.length <= MAX_MARK && MARK_STARTS.test(longer)) {
      this.inComment = longer === '//';
      this.prefixed = longer === '\\x';
      this.mark = this.inComment || this.prefixed ? '' : longer;
      return true;
    }
    const ended = mark === '\\' ? /[\r\n]/.test(character) : WHOLE_MARKS.test(mark) && !/\w/.test(character);
    if (!ended) throw this.refusal(mark[0], this.column - mark.length);
    this.mark = '';
    return false;
  }

  private refusal(character: string, column: number): InputError {
    const hex = this.digitBits === 4;
    const cause = `${quoted(character)} is not ${hex ? 'a hexadecimal digit' : '0 or 1'}.`;
    const format = !hex && /[0-9a-fx]/i.test(character) ? 'hex' : 'raw';
    const other = `give --format ${format} if that is what the file holds.`;
    const usual = `Remove it, start a comment with #, or ${other}`;
    const heading = this.output.length < HEADING_BITS && /\p{L}/u.test(character);
    const remedy = heading ? `If this line is a heading, put # before it. Else ${other}` : REMEDIES.get(character);
    return this.complaints.refusal(this.line, column, `${cause} ${remedy ?? usual}`);
  }

  /** Accepts the letter of a prefix 0x or 0b, a hyphen after a byte, and the start of a mark. */
  private punctuate(character: string): void {
    const hex = this.digitBits === 4;
    const afterZero = this.groupDigits === 1 && this.previous === '0'.charCodeAt(0) && !this.prefixed;
    if (afterZero && character.toLowerCase() === (hex ? 'x' : 'b')) {
      this.output.undo(this.digitBits);
      this.groupDigits = 0;
      this.prefixed = true;
      return;
    }
    const isFraction = character === '.' && !hex && this.groupDigits === 1;
    const isSuffix = /[ul]/i.test(character) && this.prefixed;
    if (isFraction || isSuffix || character === '/' || character === '\\') this.mark = character.toLowerCase();
    else if (character !== '-' || this.groupDigits < 2) throw this.refusal(character, this.column);
    this.endGroup();
  }

  private endGroup(): void {
    if (this.groupDigits > 0) this.groups.add(this.groupDigits, this.line);
    else if (this.prefixed) throw this.complaints.refusal(this.line, this.column, 'digits must follow the prefix.');
    this.lineDigits += this.groupDigits;
    this.groupDigits = 0;
    this.prefixed = false;
  }

  private endLine(): void {
    this.endGroup();
    this.groups.endSeries();
    if (this.lineDigits > 0) this.lines.add(this.lineDigits, this.line);
    this.line++;
    this.column = this.lineDigits = 0;
    this.inComment = false;
  }

  private warnRagged(what: string, length: number, usual: number, line: number): void {
    if (this.warned) return;
    this.warned = true;
    this.complaints.warn(
      `line ${line} has ${what}${length} digit${length === 1 ? '' : 's'} where the first has ${usual}. ` +
        'If these are numbers printed without leading zeros, bits are missing and the results mean nothing: ' +
        'give their width with --word-bits.',
    );
  }
}
