// What looks like a call and is none, because it takes a type or acts on its caller.
import { notRead } from '../refusal';
import type { CToken } from '../text/tokens';
import { typeName } from './declarators';
import type { CParser } from './parser';
import type { Expression } from './tree';
import {
  CHAR,
  type CType,
  hasExactLayout,
  membersTo,
  pointerTo,
  SIZE,
  sizeOf,
  VARIADIC,
  variadicSlot,
  VOID,
} from './types';
import { assigned, constant, converted, misuse, targetOf, unreadable, valueOf } from './typing';

/** Reads what stands between the brackets. */
type SpecialForm = (parser: CParser, place: CToken) => Expression;

const operand = (parser: CParser): Expression => parser.file.grammar.assignment(parser);

function after<T>(parser: CParser, read: (parser: CParser) => T): T {
  parser.expect(',');
  return read(parser);
}

function offsetOf(parser: CParser, place: CToken): Expression {
  const whole = typeName(parser);
  parser.expect(',');
  let [type, offset] = [whole, 0];
  for (let isFirst = true; !parser.is(')'); isFirst = false) {
    if (type.kind === 'array' && parser.accept('[')) {
      [type, offset] = [type.of, offset + Number(parser.constant()) * sizeOf(type.of)];
      parser.expect(']');
      continue;
    }
    if (!isFirst) parser.expect('.');
    const path = type.kind === 'struct' && membersTo(type, parser.name().text);
    for (const member of path || parser.fail('a member of the struct')) {
      [type, offset] = [member.type, offset + member.offset];
    }
  }
  if (!hasExactLayout(whole)) return unreadable(place, notRead('an offset in this type', 'Write the number'));
  return constant(place, BigInt(offset), SIZE);
}

/** Types here do not tell `long` from `long long`, `char` from `signed char`, or one pointer from another. */
function generic(parser: CParser, place: CToken): Expression {
  const chosen = valueOf(operand(parser));
  const { type } = chosen;
  const spelled = (one: CType): string =>
    one.kind === 'integer' ? [one.bits, one.signed, one.isBool].join() : one.kind;
  const [matches, fallbacks]: Expression[][] = [[], []];
  while (parser.accept(',')) {
    const written = parser.accept('default') ? undefined : typeName(parser);
    parser.expect(':');
    const value = operand(parser);
    if (!written) fallbacks.push(value);
    else if (spelled(written) === spelled(type)) matches.push(value);
  }
  const isExact = type.kind === 'integer' && type.bits !== 8 && type.bits !== 64;
  const candidates = isExact && matches.length > 0 ? matches : [...matches, ...fallbacks];
  if (candidates.length === 1 && type.kind !== 'opaque') return candidates[0];
  return misuse(place, notRead('this choice of _Generic', 'Write out the one that is meant'), chosen);
}

function startArguments(parser: CParser, place: CToken): Expression {
  const [list, first] = [operand(parser), parser.names.find(VARIADIC)];
  if (parser.accept(',')) operand(parser);
  if (first?.kind !== 'variable') return unreadable(place, 'this function has no "..." among its parameters');
  return assigned(place, list, { kind: 'variable', variable: first, type: first.type, place });
}

/** A `va_list` points into the slots in which the caller has put the further arguments. */
function nextArgument(parser: CParser, place: CToken): Expression {
  const [list, type] = [operand(parser), after(parser, typeName)];
  const slot = assigned(place, list, constant(place, BigInt(variadicSlot(type))), '+', 'postfix');
  return valueOf(targetOf(place, converted(converted(slot, pointerTo(CHAR)), pointerTo(type))));
}

const FORMS: Readonly<Record<string, SpecialForm>> = {
  offsetof: offsetOf,
  _Generic: generic,
  va_start: startArguments,
  va_arg: nextArgument,
  va_copy: (parser, place) => assigned(place, operand(parser), after(parser, operand)),
  va_end: (parser) => converted(operand(parser), VOID),
};

/** Undefined if the name that was just read begins none. */
export function specialForm(parser: CParser, place: CToken): Expression | undefined {
  const name = place.text.replace(/^__builtin_/, '');
  if (!Object.hasOwn(FORMS, name) || !parser.accept('(')) return undefined;
  const value = FORMS[name](parser, place);
  parser.expect(')');
  return value;
}
