// The types that declarations spell: specifiers, structs, enums and declarators.
import { C_LIMITS, refuse } from '../refusal';
import { BUILT_IN } from '../text/standard';
import type { CToken } from '../text/tokens';
import type { CParser } from './parser';
import { type CAttributes, attributes, type DeclaredMember, layOut, startsAttribute } from './structs';
import { BOOL, CHAR, type CType, depthOf, FLOATING, type FunctionType, holdsValue, INT, integerType } from './types';
import { plainLong, pointerTo, sizeOf, type StructType, VARIADIC, VOID } from './types';

export interface Specifiers extends CAttributes {
  readonly type: CType;
  readonly words: ReadonlySet<string>;
}

export interface Declarator extends CAttributes {
  readonly name?: CToken;
  readonly type: CType;
}

const QUALIFIER =
  /^(?:(?:__)?(?:const|volatile|restrict|inline)(?:__)?|static|extern|typedef|register|auto|constexpr|_Noreturn|_Atomic|_Thread_local|thread_local|__thread|__forceinline)$/;
const BASIC = /^(?:void|_Bool|char|short|int|long|signed|__signed__|unsigned|__int128|float|double|_Complex)$/;
const OTHER_START = /^(?:struct|union|enum|(?:__)?typeof(?:__)?|__attribute(?:__)?|_Alignas|__declspec)$/;
const UNDECLARED: CType = { kind: 'opaque', what: 'a parameter without a type' };
const WIDTHS = Object.entries({ char: 8, short: 16, long: 64, __int128: 128 });

export function startsType(parser: CParser, ahead = 0): boolean {
  const { kind, text } = parser.peek(ahead);
  if (kind !== 'name') return text === '[' && parser.peek(ahead + 1).text === '[';
  const declared = parser.names.find(text);
  return declared ? declared.kind === 'type' : QUALIFIER.test(text) || BASIC.test(text) || OTHER_START.test(text);
}

/** Whether a name that nothing declares stands where only a type can. */
export function startsUnknownType(parser: CParser): boolean {
  const [{ kind, text }, after] = [parser.peek(), parser.peek(1)];
  return kind === 'name' && !parser.names.find(text) && (after.kind === 'name' || after.text === '*');
}

function basicType(words: ReadonlySet<string>, isPlainLong: boolean): CType {
  if (words.has('float') || words.has('double')) {
    const size = words.has('_Complex') ? undefined : words.has('float') ? 4 : words.has('long') ? 16 : 8;
    return { kind: 'opaque', what: FLOATING, size };
  }
  if (words.has('void') || words.has('_Bool')) return words.has('void') ? VOID : BOOL;
  if (isPlainLong) return plainLong(!words.has('unsigned'));
  return integerType(WIDTHS.find(([word]) => words.has(word))?.[1] ?? 32, !words.has('unsigned'));
}

/** The members of one declaration, up to its semicolon. */
function fieldsUpTo(parser: CParser): DeclaredMember[] {
  const [base, all]: [Specifiers, DeclaredMember[]] = [specifiers(parser), []];
  do {
    const { name, type, ...marks } = declarator(parser, base);
    const width = parser.accept(':') ? Number(parser.constant()) : undefined;
    all.push({ ...attributes(parser, marks), name: name?.text, type, width });
  } while (parser.accept(','));
  parser.expect(';');
  return all;
}

function fields(parser: CParser): DeclaredMember[] {
  const all: DeclaredMember[] = [];
  while (!parser.accept('}')) if (!parser.accept(';') && !skipsAssertion(parser)) all.push(...fieldsUpTo(parser));
  return all;
}

function enumerators(parser: CParser): CType {
  const values: bigint[] = [];
  const typeFor = (all: readonly bigint[], signs: readonly boolean[]): CType =>
    [32, 64]
      .flatMap((bits) => signs.map((signed) => integerType(bits, signed)))
      .find((type) => all.every((value) => holdsValue(type, value))) ?? parser.fail('values of at most 64 bits');
  const names: CToken[] = [];
  let last = INT as CType;
  const declare = (place: CToken, value: bigint, wide: CType): void => {
    const type = holdsValue(INT, value) ? INT : wide;
    const named = { kind: 'constant', value, name: place.text, type, place } as const;
    parser.names.own.set(place.text, { kind: 'enumerator', value: named });
  };
  while (!parser.accept('}')) {
    const name = parser.name();
    if (attributes(parser).retyped) refuse(name, 'the attributes of this enumerator cannot be read');
    const given = parser.accept('=') ? parser.file.grammar.assignment(parser) : undefined;
    const written = given ? parser.file.grammar.valueOf(given) : (values.at(-1) ?? -1n) + 1n;
    const value = parser.file.settings.get(name.text) ?? written;
    // Until the list ends, an enumerator that is no int has the type of its expression.
    last = given?.type ?? last;
    declare(name, value, last.kind === 'integer' && holdsValue(last, value) ? last : typeFor([value], [false, true]));
    parser.file.settable.add(name.text);
    names.push(name);
    values.push(value);
    if (!parser.is('}')) parser.expect(',');
  }
  const type = typeFor(values, [false, true]);
  names.forEach((name, index) => declare(name, values[index], type));
  return type;
}

function taggedType(parser: CParser, keyword: CToken): CType {
  const before = attributes(parser);
  const tag = parser.peek().kind === 'name' ? `tag ${parser.next().text}` : undefined;
  const defines = parser.accept('{') || (tag === undefined && parser.fail('"{"'));
  const declared = tag === undefined ? undefined : defines ? parser.names.own.get(tag) : parser.names.find(tag);
  const known = declared?.kind === 'type' ? declared.type : undefined;
  if (known && !defines) return known;
  const remember = <Type extends CType>(type: Type): Type => {
    if (tag) parser.names.own.set(tag, { kind: 'type', type });
    return type;
  };
  if (keyword.text === 'enum') {
    const type = defines ? enumerators(parser) : undefined;
    const { packed, retyped } = attributes(parser, before);
    const isPlain = type && !packed && !retyped;
    return remember(isPlain ? type : { kind: 'opaque', what: 'an enum that has an attribute or is not defined' });
  }
  const isUnion = keyword.text === 'union';
  const fresh: StructType = { kind: 'struct', isUnion, size: 0, alignment: 1, exact: false, depth: 0, weight: 0 };
  const type = known?.kind === 'struct' && !known.members ? known : remember(fresh);
  if (defines) layOut(type, fields(parser), attributes(parser, before), { place: keyword, packs: parser.file.packs });
  return type;
}

function typeOfOperand(parser: CParser): CType {
  parser.expect('(');
  const type = startsType(parser) ? typeName(parser) : parser.file.grammar.assignment(parser).type;
  parser.expect(')');
  return type;
}

export function unknownType(parser: CParser, name: string): CType {
  const fault = parser.file.doubtful.get(name) ?? parser.file.faults.get(name);
  return { kind: 'opaque', what: `the unknown type ${name}`, remedy: fault?.message ?? parser.remedyFor(name, 'TYPE') };
}

/** Whether an unknown word before a type can only be a mark, such as one of export, that an unread header defines. */
function isMarkOfExport(parser: CParser, word: string): boolean {
  // Before `int` it could be `unsigned`, and in a function it could be `static`.
  const isPlain =
    !BASIC.test(parser.peek().text) || parser.is('void') || /API|EXPORT|EXTERN|INLINE|PUBLIC|DECL/.test(word);
  return /^[A-Z_\d]+$/.test(word) && isPlain && !parser.names.outer?.outer;
}

export function specifiers(parser: CParser): Specifiers {
  const words = new Set<string>();
  let [marks, isBasic]: [CAttributes, boolean] = [{}, false];
  let named: CType | undefined;
  const longs: CToken[] = [];
  for (;;) {
    marks = attributes(parser, marks);
    const token = parser.peek();
    const declared = parser.names.find(token.text);
    const doubt = !named && !isBasic && parser.file.doubtful.get(token.text);
    if (doubt && declared?.kind === 'type') throw doubt;
    if (BASIC.test(token.text) || (QUALIFIER.test(token.text) && !declared)) {
      words.add(parser.next().text);
      isBasic ||= BASIC.test(token.text);
      if (token.text === 'long') longs.push(token);
    } else if (named || isBasic) break;
    else if (/^(?:struct|union|enum)$/.test(token.text)) named = parser.nested(() => taggedType(parser, parser.next()));
    else if (declared?.kind === 'type') {
      named = parser.next() && declared.type;
      if (declared.isRealigned) marks = { ...marks, alignment: NaN };
    } else if (OTHER_START.test(token.text)) named = parser.next() && parser.nested(() => typeOfOperand(parser));
    else if (startsUnknownType(parser)) {
      parser.next();
      if (!startsType(parser) || parser.is('const')) named = unknownType(parser, token.text);
      else if (!isMarkOfExport(parser, token.text)) {
        refuse(
          token,
          `the word ${token.text} is not known. ${parser.remedyFor(token.text, 'TEXT')} TEXT may be empty.`,
        );
      }
    } else break;
  }
  if (named && isBasic) parser.fail('one type, not two');
  parser.refuseDoubt();
  if (!named && words.size === 0) parser.fail('a declaration');
  // The library's own types have a fixed width, but for its short names of `unsigned long`.
  const isPlainLong = longs.length === 1 && (longs[0].file !== BUILT_IN || parser.is('ulong'));
  return { ...marks, type: named ?? basicType(words, isPlainLong), words };
}

function isBareName(parser: CParser): boolean {
  return parser.peek().kind === 'name' && !startsType(parser) && /^[,)]$/.test(parser.peek(1).text);
}

/** Reads the declarations that come between the parameters of an old-style function and its body. */
export function withOldStyleTypes(parser: CParser, type: FunctionType): FunctionType {
  if (!type.parameters.some((one) => one.type === UNDECLARED) || /^[,;]$/.test(parser.peek().text)) return type;
  const declared = new Map<string | undefined, CType>();
  while (!parser.is('{')) for (const member of fieldsUpTo(parser)) declared.set(member.name, member.type);
  return { ...type, parameters: type.parameters.map(({ name }) => ({ name, type: declared.get(name) ?? INT })) };
}

function parameters(parser: CParser): FunctionType['parameters'] {
  const list: { name?: string; type: CType }[] = [];
  // In the old style these are only names, and their types follow the bracket.
  while (isBareName(parser)) {
    list.push({ name: parser.next().text, type: UNDECLARED });
    if (parser.accept(')')) return list;
    parser.expect(',');
  }
  if (parser.is('void') && parser.peek(1).text === ')') parser.next();
  while (!parser.accept(')')) {
    if (parser.accept('...')) {
      list.push({ name: VARIADIC, type: pointerTo(CHAR) });
      continue;
    }
    const { name, type } = declarator(parser, specifiers(parser), true);
    list.push({ name: name?.text, type });
    if (!parser.is(')')) parser.expect(',');
  }
  return list.length === 1 && list[0].type.kind === 'void' ? [] : list;
}

function lengthOf(parser: CParser, isParameter: boolean): number | undefined {
  while (QUALIFIER.test(parser.peek().text)) parser.next();
  const first = parser.peek();
  // The length of a parameter may be another parameter, and changes nothing.
  const varies = isParameter && first.kind === 'name' && parser.names.find(first.text)?.kind !== 'enumerator';
  while (varies && !parser.is(']')) parser.skip();
  const length = parser.is(']') ? undefined : Number(parser.constant());
  if (length !== undefined && length < 0) refuse(first, 'the length of this array is negative');
  parser.expect(']');
  return length;
}

function withSuffixes(parser: CParser, base: CType, isParameter: boolean): CType {
  const place = parser.peek();
  if (parser.accept('('))
    return { kind: 'function', parameters: parser.scoped(() => parameters(parser)), returns: base };
  if (startsAttribute(parser) || !parser.accept('[')) return base;
  const length = lengthOf(parser, isParameter);
  const type = { kind: 'array', length, of: parser.nested(() => withSuffixes(parser, base, false)) } as const;
  if (depthOf(type) > C_LIMITS.nesting || Math.max(sizeOf(type), length ?? 0) > 2 ** 40) {
    refuse(place, 'this array is too large');
  }
  return type;
}

export function declarator(parser: CParser, base: Omit<Specifiers, 'words'>, isParameter = false): Declarator {
  let { type } = base;
  while (parser.is('*') || (type !== base.type && QUALIFIER.test(parser.peek().text))) {
    if (parser.next().text === '*') type = pointerTo(type);
  }
  let marks = attributes(parser, base);
  let name: CToken | undefined;
  const inner = parser.peek(1);
  if (parser.is('(') && (/^[*(]$/.test(inner.text) || (inner.kind === 'name' && !startsType(parser, 1)))) {
    // What follows the brackets binds first.
    const open = parser.at;
    parser.skip();
    const outer = withSuffixes(parser, type, false);
    const after = parser.at;
    parser.at = open + 1;
    ({ name, type } = parser.nested(() => declarator(parser, { type: outer })));
    parser.expect(')');
    parser.at = after;
  } else {
    name = parser.peek().kind === 'name' ? parser.next() : undefined;
    type = withSuffixes(parser, type, isParameter);
  }
  marks = attributes(parser, marks);
  const { alignment, packed, retyped } = marks;
  return { name, alignment, packed, type: retyped ? retyped(type) : type };
}

export function typeName(parser: CParser): CType {
  const { name, type } = declarator(parser, specifiers(parser));
  return name ? refuse(name, 'expected ")" after the type') : type;
}

export function skipsAssertion(parser: CParser): boolean {
  if (!parser.accept('_Static_assert') && !parser.accept('static_assert')) return false;
  parser.skip();
  parser.expect(';');
  return true;
}

/** Whether the object itself is constant, and not only what it points to. */
export function isConstant({ words }: Specifiers, type: CType): boolean {
  return type.kind === 'array' ? isConstant({ words, type }, type.of) : words.has('const') && type.kind !== 'pointer';
}
