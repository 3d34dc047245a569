import { notRead, refuse } from '../refusal';
import { bytesOf, numeralOf } from '../text/numbers';
import type { CToken } from '../text/tokens';
import type { CParser } from './parser';
import type { Expression } from './tree';
import { CHAR, FLOATING, holdsValue, integerType } from './types';
import { constant, unreadable } from './typing';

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

/** Joins the strings that come next. */
export function stringLiteral(parser: CParser): Expression {
  const place = parser.peek();
  const parts: number[][] = [];
  let macro: string | undefined;
  // The like of PRIu64 may stand between them, and is of use only to printf.
  while (parser.peek().kind === 'string' || /^(?:PRI[diouxX]|__(?:FILE|DATE|TIME)__$)/.test(parser.peek().text)) {
    const token = parser.next();
    if (token.kind === 'string') parts.push(bytesOf(token));
    else macro = token.text;
  }
  if (macro) return unreadable(place, notRead(`the text of ${macro}`, 'Write it out'));
  const bytes = [...parts.flat(), 0];
  const type = { kind: 'array', of: CHAR, length: bytes.length } as const;
  const variable = parser.variable('string', place, type, { isStatic: true, isConst: true });
  variable.initializer = bytes.map((byte, offset) => ({ offset, value: constant(place, BigInt(byte), CHAR) }));
  return { kind: 'variable', variable, type, place };
}
