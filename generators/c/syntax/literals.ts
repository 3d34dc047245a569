import { notRead, refuse } from '../refusal';
import { numeralOf } from '../text/numbers';
import type { CToken } from '../text/tokens';
import type { CParser } from './parser';
import type { Expression } from './tree';
import { CHAR, FLOATING, holdsValue, integerType } from './types';
import { constant, unreadable } from './typing';

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

export function numberLiteral(token: CToken): Expression {
  const numeral = numeralOf(token.text);
  if (!numeral) {
    const isFloating = /\.|^\d+e|^0x[\da-f]+p/i.test(token.text);
    return isFloating ? unreadable(token, notRead(FLOATING)) : refuse(token, 'this is not a number of C');
  }
  const { value, isDecimal, suffix } = numeral;
  if (value >> 64n) return unreadable(token, 'this constant has more than 64 bits: build it from two with a shift');
  const signs = suffix.includes('u') ? [false] : isDecimal ? [true] : [true, false];
  const widths = suffix.includes('l') ? [64, 128] : [32, 64, 128];
  const types = widths.flatMap((bits) => signs.map((signed) => integerType(bits, signed)));
  const [type] = types.filter((candidate) => holdsValue(candidate, value));
  return { kind: 'constant', value, token, type, place: token };
}

function bytesOf(token: CToken): number[] {
  const pieces = token.text.slice(1).match(/\\(?:x[\da-fA-F]+|[0-7]{1,3}|.)|[^]/gu) ?? [];
  if (pieces.pop() !== token.text[0]) refuse(token, 'this quote is never closed');
  return pieces.flatMap((piece) => {
    if (piece[0] !== '\\') return [...new TextEncoder().encode(piece)];
    if (/^\\[uU]/.test(piece)) refuse(token, notRead('an escape with \\u', 'Write its bytes with \\x'));
    if (piece[1] === 'x') return parseInt(piece.slice(2).slice(-2), 16) & 255;
    return /[0-7]/.test(piece[1]) ? parseInt(piece.slice(1), 8) & 255 : (ESCAPES[piece[1]] ?? piece.charCodeAt(1));
  });
}

export function characterLiteral(token: CToken): Expression {
  const bytes = bytesOf(token);
  const value = bytes.slice(-4).reduce((high, byte) => (high << 8n) | BigInt(byte), 0n);
  return constant(token, BigInt.asIntN(bytes.length === 1 ? 8 : 32, value));
}

/** Joins the strings that come next. */
export function stringLiteral(parser: CParser): Expression {
  const place = parser.peek();
  const parts: number[][] = [];
  // The like of PRIu64 may stand between them, and is of use only to printf.
  while (parser.peek().kind === 'string' || /^PRI[diouxX]/.test(parser.peek().text)) {
    const token = parser.next();
    if (token.kind === 'string') parts.push(bytesOf(token));
  }
  const bytes = [...parts.flat(), 0];
  const type = { kind: 'array', of: CHAR, length: bytes.length } as const;
  const variable = parser.variable('string', place, type, { isStatic: true, isConst: true });
  variable.initializer = bytes.map((byte, offset) => ({ offset, value: constant(place, BigInt(byte), CHAR) }));
  return { kind: 'variable', variable, type, place };
}
