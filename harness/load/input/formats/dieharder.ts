// The text that `dieharder -o` writes: comments, the headers type, count and numbit, then one number a line.
import { quoted } from '../../../../generators/errors';
import { lineSink } from '../parsing/lines';
import type { FormatParser, ReadingTask, Sink, TextFormat } from '../parsing/parser';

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
const MAX_BITS = 64;
const HEADER = /^(type|count|numbit)[ \t]*:[ \t]*(\S*)/i;

class DieharderParser implements FormatParser<string> {
  readonly topBitFirst = true;
  wordBits?: number;
  private type?: typeof DECIMAL;
  private declared?: number;
  private count = 0;
  private readonly lines: Sink<string>;

  constructor(private readonly task: ReadingTask) {
    this.lines = lineSink(task, 'one number a line', (text, line) => this.readLine(text, line));
  }

  get description(): string {
    const order = (this.wordBits ?? 0) % 8 === 0 ? 'little-endian' : 'from its top bit';
    return `dieharder's ${this.wordBits}-bit ${this.type?.name} numbers, each ${order}`;
  }

  push(text: string): void {
    this.lines.push(text);
  }

  end(): void {
    this.lines.end();
    if (this.declared !== undefined && this.declared !== this.count) {
      this.task.warn(`the header promises ${this.declared} numbers, but there are ${this.count}.`);
    }
  }

  private readLine(text: string, line: number): void {
    const content = (text.includes('#') ? text.slice(0, text.indexOf('#')) : text).trim();
    const header = this.count === 0 && HEADER.exec(content);
    const token = header ? header[2] : content;
    const cause = header ? this.readHeader(header[1].toLowerCase(), token) : token && this.readNumber(token);
    if (cause) throw this.task.refusal(line, text.indexOf(token, header ? text.indexOf(':') : 0) + 1, cause);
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
    const { type, wordBits, task } = this;
    if (!type || !wordBits) return `the headers "type: d" and "numbit: 32" must come before ${quoted(token)}.`;
    const digits = type.prefix && token.toLowerCase().startsWith(type.prefix) ? token.slice(2) : token;
    if (!type.digits.test(digits)) return `${quoted(token)} is not one unsigned ${type.name} number.`;
    const value = BigInt(type.prefix + digits);
    if (BigInt.asUintN(wordBits, value) !== value) return `${quoted(token)} does not fit in ${wordBits} bits.`;
    if (this.count++ === 0) task.numbers.declare(wordBits);
    if (wordBits % 8 === 0) task.numbers.add(value);
    else task.output.writeTopFirst(value, wordBits);
    return undefined;
  }
}

export const dieharder: TextFormat<'dieharder'> = {
  name: 'dieharder',
  recognises: (sample) => /^[ \t]{0,80}(numbit[ \t]*:|type[ \t]*:[ \t]*\w?[ \t]*$)/im.test(sample),
  parser: (_sample, task) => new DieharderParser(task),
};
