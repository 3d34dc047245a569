// A whole file. Bodies and initialisers are parsed when they are reached, and a declaration that fails is passed over.
import { InputError, isInputError } from '../../errors';
import { type SourcePlace, refusal, refuse } from '../refusal';
import { linesOf, Preprocessor, type Sources } from '../text/preprocess';
import { LIBRARY } from '../text/library';
import type { Macro } from '../text/macros';
import { BUILT_IN } from '../text/standard';
import { type CToken, tokensAt } from '../text/tokens';
import {
  declarator,
  isConstant,
  skipsAssertion,
  startsType,
  type Specifiers,
  specifiers,
  withOldStyleTypes,
} from './declarators';
import { assignment } from './expressions';
import { initializer } from './initializers';
import { type Grammar, Names, CParser, type Surroundings } from './parser';
import { block } from './statements';
import type { CFunction, CVariable } from './tree';
import { type CType, decayed, type FunctionType } from './types';
import { opaqueReason } from './typing';

export interface Unit {
  /** The name of its file. */
  readonly name: string;
  readonly globals: ReadonlyMap<string, CVariable | CFunction>;
  /** The names outside every function. */
  readonly names: Names;
  /** The macros and enumerators, which a setting replaces. */
  readonly settable: ReadonlySet<string>;
  readonly faults: ReadonlyMap<string, InputError>;
  /** The names that are refused wherever they are used. */
  readonly doubtful: Map<string, InputError>;
  readonly warnings: readonly string[];
  readonly macros: ReadonlyMap<string, Macro>;
  /** The names of the files that it includes. */
  readonly included: ReadonlySet<string>;
  /** A parser for more text, as if it stood at the end of the file. */
  parserOf(place: SourcePlace, text: string): CParser;
  /** Reads more declarations, without macros, into a scope of their own that starts with the given names. */
  extended(tokens: readonly CToken[], given: ReadonlyMap<string, CVariable | CFunction>): Names;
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
  const before = earlier?.kind === 'variable' ? earlier.linkage : undefined;
  const variable = parser.variable(place.text, place, type, { isStatic: true, isConst });
  const isDeclared = base.words.has('extern') && !parser.is('=') && before !== 'external';
  variable.linkage =
    base.words.has('static') || before === 'internal' ? 'internal' : isDeclared ? 'declared' : 'external';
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
    const { name = parser.fail('a name'), type, alignment } = declarator(parser, base);
    if (base.words.has('typedef')) {
      parser.names.own.set(name.text, { kind: 'type', type, isRealigned: alignment !== undefined });
    } else if (type.kind !== 'function') {
      if (type.kind === 'opaque' && parser.is('{')) refuse(name, opaqueReason(type));
      defineVariable(parser, name, type, base);
    } else {
      const typed = withOldStyleTypes(parser, type);
      const hasBody = parser.is('{');
      defineFunction(parser, name, typed, base);
      if (hasBody) return;
    }
  } while (parser.accept(','));
  const { kind, text } = parser.peek();
  // Of two names in a row one is a macro, such as a calling convention.
  const word = [parser.peek(-1).text, text].find((one) => /^(?:[A-Z_][A-Z_\d]+|__\w+)$/.test(one));
  if (word && kind === 'name' && !parser.peek().doubt && !startsType(parser)) {
    refuse(parser.peek(), `the word ${word} is not known. ${parser.remedyFor(word, 'TEXT')} TEXT may be empty.`);
  }
  parser.expect(';');
}

/** Moves past a declaration that failed, and returns its tokens outside brackets, and all of them. */
function passOver(parser: CParser, fault: InputError): { outer: CToken[]; all: readonly CToken[] } {
  const [from, outer]: [number, CToken[]] = [parser.at, []];
  for (let before = ''; !parser.accept(';'); before = parser.peek(-1).text) {
    if (parser.peek().kind === 'end') {
      // A file may end with a macro that nothing defines, such as END_DECLS.
      if (outer.length === 1 && /^[A-Z_\d]+$/.test(outer[0].text)) break;
      throw fault;
    }
    const [first] = parser.skip();
    outer.push(first);
    if (first.text === '{' && (before === ')' || before === '' || outer.at(-2)?.kind === 'name') && isFunction(outer))
      break;
  }
  return { outer, all: parser.tokens.slice(from, parser.at) };
}

/** Whether a brace after these tokens is a body, and not that of a struct or an initialiser. */
function isFunction(outer: readonly CToken[]): boolean {
  const texts = outer.map(({ text }) => text);
  const isTagged = texts.slice(-3).some((text) => /^(?:struct|union|enum)$/.test(text)) || texts[0] === 'typedef';
  return texts.length === 1 || (texts.includes('(') && !texts.includes('=') && !isTagged);
}

/** Nothing of a declaration that failed is kept, and a name that it may have defined is refused where it is used. */
function declareOrPassOver(parser: CParser): void {
  const [from, { names, file }] = [parser.at, parser];
  const undo = names.remember();
  try {
    declaration(parser);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const declared = undo();
    parser.at = from;
    const { outer, all } = passOver(parser, error);
    // It runs before all else, though nothing calls it.
    if (all.some(({ text }) => /^(?:__)?constructor(?:__)?$/.test(text))) throw error;
    const defines = outer.some(({ text }) => /^(?:[{=]|typedef)$/.test(text));
    const named = outer.filter(({ kind }) => kind === 'name').map(({ text }) => text);
    const enumerators = outer.some(({ text }) => text === 'enum')
      ? all.filter((_, at) => /^[{,]$/.test(all[at - 1]?.text))
      : [];
    for (const name of [...declared, ...named, ...enumerators.map(({ text }) => text)])
      if (!file.faults.has(name)) file.faults.set(name, error);
    // The file's own definition would have taken the place of the library's.
    const last = outer.findLast(({ kind }, at) => kind === 'name' && /^[(;]?$/.test(outer[at + 1]?.text ?? ''));
    if (defines && last && !names.own.has(last.text)) file.doubtful.set(last.text, error);
  }
}

function declareAll(parser: CParser): void {
  while (parser.peek().kind !== 'end') {
    const { doubt, declares } = parser.peek();
    if (!doubt || !declares) {
      declareOrPassOver(parser);
      continue;
    }
    parser.skip();
    const isOwn = (name: string): boolean => parser.names.find(name)?.kind !== 'type' || name === declares.at(-1);
    for (const name of declares.filter(isOwn)) parser.file.doubtful.set(name, new InputError(doubt));
  }
}

let library: Names | undefined;

/** `settable` gains the file's macros, and its enumerators as they are parsed. */
export function readUnit(sources: Sources, valueOf: Grammar['valueOf'], settable = new Set<string>()): Unit {
  const start = { file: sources.main.name, line: 1 };
  const surroundings = (own: Partial<Surroundings> = {}): Surroundings => ({
    grammar: { assignment, block, initializer, valueOf },
    ...{ settings: new Map(), settable: new Set(), faults: new Map(), doubtful: new Map(), missing: [] },
    ...{ packs: false, declared: 0, depth: 0, ...own },
  });
  if (!library) {
    library = new Names();
    declareAll(new CParser(linesOf({ name: BUILT_IN, text: LIBRARY }).flat(), library, surroundings(), start));
  }
  if (sources.main.text.includes('\0')) throw refusal(start, 'this is not a text file');
  const { tokens, macros, packs, warnings, doubts, seen, settable: own } = new Preprocessor(sources);
  for (const name of own) settable.add(name);
  const [names, file] = [
    new Names(library),
    surroundings({ settings: sources.settings, packs, settable, missing: doubts.missing }),
  ];
  declareAll(new CParser(tokens, names, file, start));
  const globals = [...names.own.values()].filter((one) => one.kind === 'variable' || one.kind === 'function');
  // A function in doubt may be the step, which nothing names.
  const sure = globals.filter(({ kind, name }) => kind !== 'function' || !file.doubtful.has(name));
  // The step itself may be in a header that is missing.
  const absent = tokens.find(({ declares }) => declares?.length === 0)?.doubt;
  const hasCode = sure.some((one) => one.kind === 'function' && one.tokens);
  if (absent && !hasCode) file.faults.set('', new InputError(absent));
  return {
    name: sources.main.name,
    globals: new Map(sure.map((one) => [one.name, one])),
    names,
    settable,
    faults: new Map([...file.doubtful, ...file.faults]),
    doubtful: file.doubtful,
    warnings,
    macros: macros.defined,
    included: new Set([...seen].filter((name) => name !== sources.main.name)),
    parserOf: (place, text) => new CParser(macros.expand(tokensAt(place, text)), new Names(names), file, place),
    extended(more, given) {
      const parser = new CParser(more, new Names(names), file, start);
      for (const [name, one] of given) parser.names.own.set(name, one);
      while (parser.peek().kind !== 'end') declaration(parser);
      return parser.names;
    },
  };
}
