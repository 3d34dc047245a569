import { type Path, PlacedError, quoted } from '../errors';
import { HINTS, plain, RAISED, SPELLINGS } from './spellings';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'assignment' | 'superscript' | 'end';
  /** A symbol is given in C's spelling, a number without its suffix, `+=` without its `=`. */
  readonly text: string;
  readonly at: number;
  readonly end: number;
  /** The `u`, `ULL` or `n` after a number. */
  readonly suffix?: string;
}

const SYMBOLS = new Set('+ - * / % ** & | ^ ~ << >> == != < > <= >= ( ) [ ] ,'.split(' '));
const BLANK = /(?:\s|[\u00ad\u200b-\u200f\u2060-\u2062]|\/\*[^]*?\*\/|;\s*$)*/y;
const NUMBER = /(0x[\da-f]+(?:_[\da-f]+)*|0b[01]+(?:_[01]+)*|\d+(?:_\d+)*)((?:ul{0,2}|l{1,2}u?|n)(?![\p{L}\d_]))?/iuy;
/** Unicode counts a raised x or n, and the caret of a PDF, as letters. */
const NAME = /(?![ˣⁿˆ])[\p{L}_](?:(?![ˣⁿˆ])[\p{L}\d_₀-₉])*/uy;
const SUPERSCRIPT = new RegExp(`[${RAISED}]+`, 'y');
const ASSIGNMENT = /(<<|>>|[-+*/%&|^])?=(?!=)/y;
const SYMBOL = /<<<|>>>|<<|>>|[=!<>]=|\*\*|&&|\|\||\/\/|[^]/uy;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Whether a formula would read `text` as one name. */
export function isName(text: string): boolean {
  return matchAt(NAME, text, 0)?.[0] === plain(text) && !SPELLINGS.has(text.toLowerCase()) && !HINTS.has(text);
}

function tokenAt(text: string, at: number, path: Path): Token {
  const number = matchAt(NUMBER, text, at);
  if (number) {
    if (/^0[\d_]/.test(number[1])) {
      throw new PlacedError(path, `${quoted(number[1])} could be octal, binary or decimal; drop the 0 or write 0b`, at);
    }
    const digits = number[1].replaceAll('_', '');
    return { kind: 'number', text: digits, suffix: number[2], at, end: at + number[0].length };
  }
  const raised = matchAt(SUPERSCRIPT, text, at)?.[0];
  if (raised) {
    const exponent = raised.normalize('NFKC').replace('−', '-');
    if (!/^-?(\d+|x|n)$/.test(exponent)) throw new PlacedError(path, 'write this exponent with **', at);
    return { kind: 'superscript', text: exponent, at, end: at + raised.length };
  }
  const assignment = matchAt(ASSIGNMENT, text, at);
  if (assignment) return { kind: 'assignment', text: assignment[1] ?? '', at, end: at + assignment[0].length };
  const found = (matchAt(NAME, text, at) ?? matchAt(SYMBOL, text, at))?.[0] ?? '';
  const [written, end] = [plain(found), at + found.length];
  if (isName(written)) return { kind: 'name', text: written, at, end };
  const symbol = SPELLINGS.get(written.toLowerCase()) ?? written;
  if (SYMBOLS.has(symbol)) return { kind: 'symbol', text: symbol, at, end };
  const hint = HINTS.get(written);
  throw new PlacedError(path, `unexpected ${quoted(written)}${hint ? `: ${hint}` : ''}`, at);
}

/** Splits a formula as it is pasted from a paper or from C. The last token is `end`. */
export function tokenize(text: string, path: Path): Token[] {
  const tokens: Token[] = [];
  const skipBlank = (from: number): number => from + (matchAt(BLANK, text, from)?.[0].length ?? 0);
  for (let at = skipBlank(0); at < text.length; at = skipBlank(tokens[tokens.length - 1].end)) {
    tokens.push(tokenAt(text, at, path));
  }
  const end = tokens.at(-1)?.end ?? 0;
  return [...tokens, { kind: 'end', text: '', at: end, end }];
}
