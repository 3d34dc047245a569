// Constants as text.
import { mask } from '../../words';
import { type CToken, tokensAt } from './tokens';
import { notRead, refuse, type SourcePlace } from '../refusal';

export interface Numeral {
  readonly value: bigint;
  readonly isDecimal: boolean;
  /** In lower case. */
  readonly suffix: string;
}

const NUMERAL = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/;
const MAX_CHARACTERS = 200;

/** Undefined for a floating constant, or a malformed one. */
export function numeralOf(text: string): Numeral | undefined {
  const match = text.length <= MAX_CHARACTERS && NUMERAL.exec(text.toLowerCase().replaceAll("'", ''));
  if (!match) return undefined;
  const [, digits, suffix] = match;
  return { value: BigInt(digits.replace(/^0(?=\d)/, '0o')), isDecimal: digits[0] !== '0', suffix };
}

/** Another value in the manner of the constant `like`, whose base and suffix decide its type. */
export function respelled(value: bigint, like = '0x0'): string {
  if (value < 0n) return `(-${respelled(-value, like)})`;
  if (value > mask(64)) {
    return `((unsigned __int128)${respelled(value >> 64n, '0x0u')} << 64 | ${respelled(value & mask(64), '0x0u')})`;
  }
  const { isDecimal = false, suffix = '' } = numeralOf(like) ?? {};
  return `${isDecimal && value <= mask(63) ? value : `0x${value.toString(16)}`}${suffix}`;
}

/** The one number of a macro's body, if the rest is only brackets, a cast or the like of `UINT64_C`. */
export function soleNumber(body: readonly CToken[]): CToken | undefined {
  const numbers = body.filter(({ kind }) => kind === 'number');
  const isWrapping = ({ kind, text }: CToken): boolean =>
    kind === 'number' || /^(?:[()]|U?INT\w+_C|\w+_t|[us]\d+|unsigned|signed|long|int|short|__int128)$/.test(text);
  return numbers.length === 1 && body.every(isWrapping) ? numbers[0] : undefined;
}

/** A macro's body with another value, of the same type as far as that is plain to see. */
export function bodyWithValue(body: readonly CToken[], value: bigint, place: SourcePlace): CToken[] {
  const sole = value >= 0n && value <= mask(64) ? soleNumber(body) : undefined;
  const like = body.find(({ kind }) => kind === 'number')?.text;
  const isWide = !sole && body.some(({ text }) => /^(?:UINT64_C|uint64_t)$/.test(text));
  const written = tokensAt(place, respelled(value, isWide ? '0x0ul' : like));
  return sole ? body.flatMap((token) => (token === sole ? written : token)) : written;
}

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

/** Of a string or a character constant. */
export function bytesOf(token: CToken): number[] {
  const pieces = token.text.slice(1).match(/\\(?:x[\da-fA-F]+|[0-7]{1,3}|.)|[^]/gu) ?? [];
  if (pieces.pop() !== token.text[0]) refuse(token, 'this quote is never closed');
  return pieces.flatMap((piece) => {
    if (piece[0] !== '\\') return [...new TextEncoder().encode(piece)];
    if (/^\\[uU]/.test(piece)) refuse(token, notRead('an escape with \\u', 'Write its bytes with \\x'));
    if (piece[1] === 'x') return parseInt(piece.slice(2).slice(-2), 16) & 255;
    return /[0-7]/.test(piece[1]) ? parseInt(piece.slice(1), 8) & 255 : (ESCAPES[piece[1]] ?? piece.charCodeAt(1));
  });
}

export function characterValue(token: CToken): bigint {
  const bytes = bytesOf(token);
  const value = bytes.slice(-4).reduce((high, byte) => (high << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(bytes.length === 1 ? 8 : 32, value);
}
