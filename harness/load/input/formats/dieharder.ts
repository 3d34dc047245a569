// The text that `dieharder -o` writes: comments, the headers type, count and numbit, then one number a line.
import { quoted } from '../../../../generators/errors';
import type { BitWriter, Complaints, TextParser } from '../parsing/parser';

const DECIMAL = { name: 'decimal', prefix: '', digits: /^\d+$/ };
const HEXADECIMAL = { name: 'hexadecimal', prefix: '0x', digits: /^[0-9a-f]+$/i };
const TYPES = new Map([
  ['d', DECIMAL],
  ['i', DECIMAL],
  ['u', DECIMAL],
  ['x', HEXADECIMAL],
  ['o', { name: 'octal', prefix: '0o', digits: /^[0-7]+$/ }],
  ['b', { name: 'binary', prefix: '0b', digits: /^[01]+$/ }],
]);
const MAX_LINE = 4096;
const MAX_BITS = 64;

export const DIEHARDER_HEADER = /^[ \t]*(type|count|numbit)[ \t]*:[ \t]*(\S*)/im;

export class DieharderParser implements TextParser {
  wordBits?: number;
  private type?: typeof DECIMAL;
  private declared?: number;
  private count = 0;
  private line = 1;
  private unfinished = '';

  constructor(
    private readonly output: BitWriter,
    private readonly complaints: Complaints,
  ) {}

  get description(): string {
    const order = (this.wordBits ?? 0) % 8 === 0 ? 'little-endian' : 'from its top bit';
    return `dieharder's ${this.wordBits}-bit ${this.type?.name} numbers, each ${order}`;
  }

  push(text: string): void {
    // A carriage return at the very end waits for the line feed that may follow it.
    const lines = (this.unfinished + text).split(/\r\n|\n|\r(?!$)/);
    this.unfinished = lines.pop() as string;
    for (const line of lines) this.readLine(line);
    this.refuseLong(this.unfinished);
  }

  end(): void {
    this.readLine(this.unfinished);
    if (this.declared !== undefined && this.declared !== this.count) {
      this.complaints.warn(`the header promises ${this.declared} numbers, but there are ${this.count}.`);
    }
  }

  private refuseLong(line: string): void {
    if (line.length > MAX_LINE) throw this.complaints.refusal(this.line, MAX_LINE, 'expected one number a line.');
  }

  private readLine(line: string): void {
    this.refuseLong(line);
    const content = (line.includes('#') ? line.slice(0, line.indexOf('#')) : line).trim();
    const header = this.count === 0 && DIEHARDER_HEADER.exec(content);
    const token = header ? header[2] : content;
    const cause = header ? this.readHeader(header[1].toLowerCase(), token) : token && this.readNumber(token);
    if (cause) throw this.complaints.refusal(this.line, line.indexOf(token, header ? line.indexOf(':') : 0) + 1, cause);
    this.line++;
  }

  /** Returns what is wrong, if anything. */
  private readHeader(name: string, value: string): string | undefined {
    if (name === 'type') {
      this.type = TYPES.get(value.toLowerCase());
      return this.type ? undefined : `the type must be one of ${[...TYPES.keys()].join(', ')}, not ${quoted(value)}.`;
    }
    if (!DECIMAL.digits.test(value)) return `${name} must be a whole number, not ${quoted(value)}.`;
    if (name === 'count') this.declared = Number(value);
    else if (Number(value) >= 1 && Number(value) <= MAX_BITS) this.wordBits = Number(value);
    else return `numbit must be from 1 to ${MAX_BITS}.`;
    return undefined;
  }

  /** Likewise. */
  private readNumber(token: string): string | undefined {
    const { type, wordBits } = this;
    if (!type || !wordBits) return `the headers "type: d" and "numbit: 32" must come before ${quoted(token)}.`;
    const digits = type.prefix && token.toLowerCase().startsWith(type.prefix) ? token.slice(2) : token;
    if (!type.digits.test(digits)) return `${quoted(token)} is not one unsigned ${type.name} number.`;
    const value = BigInt(type.prefix + digits);
    if (BigInt.asUintN(wordBits, value) !== value) return `${quoted(token)} does not fit in ${wordBits} bits.`;
    const halves = wordBits > 32 ? [Number(value & 0xffffffffn), Number(value >> 32n)] : [Number(value)];
    if (wordBits % 8 === 0) {
      for (let bit = 0; bit < wordBits; bit += 8) this.output.write((halves[bit >> 5] >>> bit) & 0xff, 8);
    } else {
      for (let bit = wordBits - 1; bit >= 0; bit--) this.output.write((halves[bit >> 5] >>> bit) & 1, 1);
    }
    this.count++;
    return undefined;
  }
}
