// A whole file. Bodies and initialisers are parsed when they are reached, and a declaration that fails is passed over.
import { type InputError, isInputError } from '../../errors';
import { type SourcePlace, refusal, refuse } from '../refusal';
import { linesOf, Preprocessor, type Sources } from '../text/preprocess';
import { LIBRARY } from '../text/library';
import { BUILT_IN } from '../text/standard';
import { type CToken, tokensAt } from '../text/tokens';
import { declarator, isConstant, skipsAssertion, type Specifiers, specifiers } from './declarators';
import { assignment, expression } from './expressions';
import { initializer } from './initializers';
import { type Grammar, Names, CParser, type Surroundings } from './parser';
import { block } from './statements';
import { BUILTINS, type CFunction, type CVariable } from './tree';
import { type CType, decayed, type FunctionType } from './types';

export interface Unit {
  readonly globals: ReadonlyMap<string, CVariable | CFunction>;
  /** The macros and enumerators, which a setting replaces. */
  readonly settable: ReadonlySet<string>;
  readonly faults: ReadonlyMap<string, InputError>;
  readonly warnings: readonly string[];
  /** A parser for more text, as if it stood at the end of the file. */
  parserOf(place: SourcePlace, text: string): CParser;
}

function whole<T>(parser: CParser, parse: (parser: CParser) => T): T {
  const result = parse(parser);
  return parser.peek().kind === 'end' ? result : parser.fail('an operator or the end');
}

function defineFunction(parser: CParser, place: CToken, type: FunctionType, { words }: Specifiers): void {
  const { names, file } = parser;
  const earlier = names.own.get(place.text);
  const tokens = parser.is('{') ? parser.skip() : undefined;
  if (earlier?.kind === 'function' && earlier.tokens && tokens) refuse(place, 'this function is defined twice');
  const known = names.find(place.text);
  if (!tokens && known?.kind === 'function' && known.tokens) return;
  let parsed: ReturnType<NonNullable<CFunction['definition']>> | undefined;
  const parse = (body: readonly CToken[]): NonNullable<typeof parsed> => {
    const inner = new CParser(body, new Names(names), file, place);
    inner.returns = type.returns;
    const parameters = type.parameters.map(({ name = '', type: of }) => inner.variable(name, place, decayed(of)));
    for (const parameter of parameters) inner.names.own.set(parameter.name, parameter);
    return { parameters, body: { kind: 'block', body: block(inner), place } };
  };
  const isStatic = words.has('static') || (earlier?.kind === 'function' && earlier.isStatic);
  const definition = tokens && (() => (parsed ??= parse(tokens)));
  names.own.set(place.text, { kind: 'function', name: place.text, place, type, isStatic, tokens, definition });
}

function defineVariable(parser: CParser, place: CToken, type: CType, base: Specifiers): void {
  const { names, file } = parser;
  const earlier = names.own.get(place.text);
  const isDefined = earlier?.kind === 'variable' && earlier.complete;
  if (isDefined && !parser.is('=')) return;
  if (isDefined) refuse(place, 'this variable is initialised twice');
  // A constant that another file defines has no value here.
  const isConst = isConstant(base, type) && (parser.is('=') || !base.words.has('extern'));
  const variable = parser.variable(place.text, place, type, { isStatic: true, isConst });
  names.own.set(place.text, variable);
  if (!parser.accept('=')) return;
  const from = parser.at;
  while (!parser.is(',') && !parser.is(';')) parser.skip();
  const inner = new CParser(parser.tokens.slice(from, parser.at), names, file, place);
  let fault: unknown;
  variable.complete = () => {
    if (fault) throw fault;
    if (variable.initializer) return;
    // It may name itself.
    variable.initializer = [];
    try {
      Object.assign(
        variable,
        inner.nested(() => whole(inner, () => initializer(inner, type))),
      );
    } catch (error) {
      throw (fault = error);
    }
  };
}

function declaration(parser: CParser): void {
  if (parser.accept(';') || skipsAssertion(parser)) return;
  const base = specifiers(parser);
  if (parser.accept(';')) return;
  do {
    const { name = parser.fail('a name'), type } = declarator(parser, base);
    const hasBody = parser.is('{');
    if (base.words.has('typedef')) parser.names.own.set(name.text, { kind: 'type', type });
    else if (type.kind !== 'function') defineVariable(parser, name, type, base);
    else {
      defineFunction(parser, name, type, base);
      if (hasBody) return;
    }
  } while (parser.accept(','));
  parser.expect(';');
}

/** Moves past a declaration that failed, and returns the names that it may have declared. */
function passOver(parser: CParser, fault: InputError): string[] {
  const names: string[] = [];
  for (let before = ''; !parser.accept(';'); before = parser.peek(-1).text) {
    if (parser.peek().kind === 'end') throw fault;
    const [first] = parser.skip();
    if (first.kind === 'name') names.push(first.text);
    if (first.text === '{' && (before === ')' || before === '')) break;
  }
  return names;
}

function declareAll(parser: CParser): void {
  while (parser.peek().kind !== 'end') {
    const from = parser.at;
    try {
      declaration(parser);
    } catch (error) {
      if (!isInputError(error)) throw error;
      parser.at = from;
      for (const name of passOver(parser, error))
        if (!parser.file.faults.has(name)) parser.file.faults.set(name, error);
    }
  }
}

let library: Names | undefined;

export function readUnit(sources: Sources, valueOf: Grammar['valueOf']): Unit {
  const start = { file: sources.main.name, line: 1 };
  const surroundings = (
    settings: Sources['settings'] = new Map(),
    packs = false,
    settable = new Set<string>(),
  ): Surroundings => {
    const grammar = { assignment, block, initializer, valueOf };
    return { grammar, settings, packs, settable, faults: new Map(), declared: 0, depth: 0 };
  };
  if (!library) {
    library = new Names();
    declareAll(new CParser(linesOf({ name: BUILT_IN, text: LIBRARY }).flat(), library, surroundings(), start));
  }
  const isTrue = (tokens: readonly CToken[], place: SourcePlace): boolean =>
    valueOf(whole(new CParser(tokens, new Names(), surroundings(), place), expression)) !== 0n;
  // gcc lacks the rotations that clang has.
  const isBuiltin = (name: string): boolean =>
    Object.hasOwn(BUILTINS, name) || (/^__builtin_(?!rotate)/.test(name) && library?.find(name) !== undefined);
  if (sources.main.text.includes('\0')) throw refusal(start, 'this is not a text file');
  const { tokens, macros, settable, packs, warnings } = new Preprocessor(sources, isTrue, isBuiltin);
  const [names, file] = [new Names(library), surroundings(sources.settings, packs, settable)];
  declareAll(new CParser(tokens, names, file, start));
  const globals = [...names.own.values()].filter((one) => one.kind === 'variable' || one.kind === 'function');
  return {
    globals: new Map(globals.map((one) => [one.name, one])),
    settable,
    faults: file.faults,
    warnings,
    parserOf: (place, text) => new CParser(macros.expand(tokensAt(place, text)), new Names(names), file, place),
  };
}
