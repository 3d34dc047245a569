// A local array whose length is no constant is a pointer to memory that is borrowed until the function returns.
import { isInputError } from '../../errors';
import { declarator, type Specifiers } from './declarators';
import type { CParser } from './parser';
import type { CVariable, Expression, Statement } from './tree';
import { type CType, hasExactLayout, pointerTo, SIZE, sizeOf, VOID } from './types';
import { binary, constant, converted, valueOf } from './typing';

/** Moves past `name[length]`, if that comes next and the length is no constant. */
function varyingLength(parser: CParser): Expression | undefined {
  const [from, { grammar }] = [parser.at, parser.file];
  if (parser.peek().kind !== 'name' || parser.peek(1).text !== '[' || parser.peek(2).text === ']') return undefined;
  parser.at += 2;
  const length = valueOf(grammar.assignment(parser));
  try {
    grammar.valueOf(length);
  } catch (error) {
    if (!isInputError(error) || length.kind === 'unreadable') throw error;
    parser.expect(']');
    return length;
  }
  parser.at = from;
  return undefined;
}

/** Undefined if the declarator that comes next is not of such an array. */
export function varyingArray(parser: CParser, base: Specifiers): Statement[] | undefined {
  const place = parser.peek();
  const isLocal = !['typedef', 'static', 'extern'].some((word) => base.words.has(word));
  const length = isLocal && hasExactLayout(base.type) ? varyingLength(parser) : undefined;
  if (!length) return undefined;
  const element = declarator(parser, base).type;
  const declared = (type: CType, value: Expression): [CVariable, Expression] => {
    const variable = {
      ...parser.variable(place.text, place, type),
      initializer: [{ offset: 0, value: converted(value, type) }],
    };
    return [variable, valueOf({ kind: 'variable', variable, type, place })];
  };
  const [size, bytes] = declared(SIZE, binary(place, '*', length, constant(place, BigInt(sizeOf(element)), SIZE)));
  const memory: Expression = {
    kind: 'builtin',
    name: '__tcheck_borrow',
    inputs: [bytes],
    type: pointerTo(VOID),
    place,
  };
  const [start, pointer] = declared(pointerTo(element), memory);
  const value: Expression = { kind: 'target', of: pointer, type: { kind: 'array', of: element }, place };
  parser.names.own.set(place.text, { kind: 'varying', value });
  parser.varyingSizes.set(value, bytes);
  return [size, start].map((variable) => ({ kind: 'declare', variable, place }));
}
