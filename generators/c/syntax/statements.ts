import { notRead, type SourcePlace, refuse } from '../refusal';
import { declarator, isConstant, skipsAssertion, specifiers, startsType, startsUnknownType } from './declarators';
import { expression } from './expressions';
import { initializer } from './initializers';
import type { CParser } from './parser';
import type { Expression, Statement, StatementForm } from './tree';
import { promoted } from './types';
import { varyingArray } from './varying-arrays';
import { condition, converted, misuse, unreadable, valueOf } from './typing';

function isFixed(root: Expression): boolean {
  const parts = [root];
  for (const part of parts) {
    if (part.kind === 'binary') parts.push(part.left, part.right);
    else if (part.kind === 'convert' || part.kind === 'load') parts.push(part.of);
    else if (part.kind === 'variable' ? !part.variable.isConst || !part.variable.isStatic : part.kind !== 'constant')
      return false;
  }
  return true;
}

function declarations(parser: CParser): Statement[] {
  const base = specifiers(parser);
  const statements: Statement[] = [];
  if (parser.accept(';')) return statements;
  do {
    const varying = varyingArray(parser, base);
    if (varying) {
      statements.push(...varying);
      continue;
    }
    const { name: place = parser.fail('a name'), type, alignment } = declarator(parser, base);
    if (base.words.has('typedef')) {
      parser.names.own.set(place.text, { kind: 'type', type, isRealigned: alignment !== undefined });
    } else if (type.kind === 'function' || base.words.has('extern')) {
      // It names what the file declares outside, even where a local has the same name.
      const outside = parser.names.findGlobal(place.text);
      if (outside) parser.names.own.set(place.text, outside);
      else if (parser.names.find(place.text)) refuse(place, `${place.text} is not defined in this file`);
    } else {
      const marks = { isStatic: base.words.has('static'), isConst: isConstant(base, type) };
      const variable = parser.variable(place.text, place, type, marks);
      parser.names.own.set(place.text, variable);
      if (parser.accept('=')) Object.assign(variable, initializer(parser, type));
      // It is the same in every call, and so can be set like any other constant.
      if (!marks.isStatic && marks.isConst && variable.initializer?.every(({ value }) => isFixed(value))) {
        variable.isStatic = true;
        parser.constants.add(variable);
      }
      statements.push({ kind: 'declare', variable, place });
    }
  } while (parser.accept(','));
  parser.expect(';');
  return statements;
}

function bracketed(parser: CParser): Expression {
  parser.expect('(');
  const inner = expression(parser);
  parser.expect(')');
  return inner;
}

function upTo(parser: CParser, end: string): Expression | undefined {
  const value = parser.is(end) ? undefined : valueOf(expression(parser));
  parser.expect(end);
  return value;
}

function unread(place: SourcePlace, construct: string, remedy?: string): StatementForm {
  return { kind: 'expression', expression: unreadable(place, notRead(construct, remedy)) };
}

function assembly(parser: CParser): StatementForm {
  const [place, from] = [parser.peek(), parser.at];
  while (!parser.accept(';')) parser.skip();
  // Without an instruction or an output it only holds back the optimiser.
  const texts = parser.tokens.slice(from, parser.at).filter(({ kind }) => kind === 'string');
  const isEmpty = texts.length > 0 && texts.every(({ text }) => /^"(?:|memory|cc|\+?[grm])"$/.test(text));
  return isEmpty && !parser.mayHaveEffect(from) ? { kind: 'block', body: [] } : unread(place, 'assembly code');
}

/** Moves past a statement that only prints a message, which changes no keystream. */
function skipsMessage(parser: CParser): boolean {
  const [from, { text }] = [parser.at, parser.peek()];
  const declared = parser.names.find(text);
  const isOwn = declared && (declared.kind !== 'function' || declared.definition);
  if (!/^(?:f?printf|f?puts|perror|fflush)$/.test(text) || isOwn || parser.peek(1).text !== '(') return false;
  if (parser.file.doubtful.has(text) || parser.file.faults.has(text) || parser.peek().doubt) return false;
  parser.at++;
  const isSure = parser.skip().every(({ doubt }) => !doubt);
  if (isSure && !parser.mayHaveEffect(from + 1) && parser.accept(';')) return true;
  parser.at = from;
  return false;
}

/** Each is called after its keyword. */
const KEYWORDS: Readonly<Record<string, (parser: CParser) => StatementForm>> = {
  if(parser) {
    const [test, yes] = [condition(bracketed(parser)), statement(parser)];
    return { kind: 'if', test, yes, no: parser.accept('else') ? statement(parser) : undefined };
  },
  while: (parser) => ({ kind: 'loop', test: condition(bracketed(parser)), body: statement(parser) }),
  do(parser) {
    const body = statement(parser);
    parser.expect('while');
    const test = condition(bracketed(parser));
    parser.expect(';');
    return { kind: 'loop', test, body, testsLast: true };
  },
  for: (parser) =>
    parser.scoped(() => {
      const place = parser.peek();
      parser.expect('(');
      const [first, test, next] = [item(parser), upTo(parser, ';'), upTo(parser, ')')];
      const loop = { kind: 'loop', test: test && condition(test), next, body: statement(parser), place } as const;
      return { kind: 'block', body: [...first, loop] };
    }),
  switch(parser) {
    const given = valueOf(bracketed(parser));
    const { type, place } = given;
    const value =
      type.kind === 'integer' ? converted(given, promoted(type)) : misuse(place, '"switch" needs an integer', given);
    const outer = parser.cases;
    parser.cases = 0;
    const inner = statement(parser);
    const body = inner.kind === 'block' ? inner.body : [inner];
    const isFlat = body.filter((one) => one.kind === 'label' && !one.name).length === parser.cases;
    parser.cases = outer;
    return { kind: 'switch', value, body, hasNestedCases: !isFlat };
  },
  return(parser) {
    const value = upTo(parser, ';');
    return { kind: 'return', value: value && converted(value, parser.returns) };
  },
  goto(parser) {
    const name = parser.name();
    parser.expect(';');
    return { kind: 'goto', label: name.text, isBackward: parser.labels.has(name.text) };
  },
  break: (parser) => (parser.expect(';'), { kind: 'break' }),
  continue: (parser) => (parser.expect(';'), { kind: 'continue' }),
  else: (parser) => refuse(parser.peek(-1), 'this "else" has no "if"'),
  asm: assembly,
  __asm: assembly,
  __asm__: assembly,
};

function label(parser: CParser): Statement | undefined {
  const place = parser.peek();
  if (parser.accept('case')) {
    const low = parser.constant();
    const high = parser.accept('...') ? parser.constant() : low;
    parser.expect(':');
    parser.cases++;
    return { kind: 'label', low, high, place };
  }
  if (place.kind !== 'name' || parser.peek(1).text !== ':') return undefined;
  parser.at += 2;
  const name = place.text === 'default' ? undefined : place.text;
  if (name) parser.labels.add(name);
  else parser.cases++;
  return { kind: 'label', name, place };
}

/** What one label, declaration or statement stands for. */
function item(parser: CParser): Statement[] {
  const place = parser.peek();
  const labelled = label(parser);
  if (labelled) return [labelled];
  if (parser.accept(';') || skipsAssertion(parser) || skipsMessage(parser)) return [];
  if (parser.is('{')) return [{ kind: 'block', body: block(parser), place }];
  if (Object.hasOwn(KEYWORDS, place.text)) return [{ ...KEYWORDS[parser.next().text](parser), place }];
  if (place.text.startsWith('__attribute') && parser.peek(3).text.includes('fallthrough')) {
    return parser.next() && parser.skip() && [];
  }
  if (startsType(parser) || startsUnknownType(parser)) return declarations(parser);
  return [{ kind: 'expression', expression: upTo(parser, ';') as Expression, place }];
}

function statement(parser: CParser): Statement {
  const place = parser.peek();
  const body: Statement[] = [];
  for (let items; !items || items[0]?.kind === 'label';) body.push(...(items = parser.nested(() => item(parser))));
  return body.length === 1 ? body[0] : { kind: 'block', body, place };
}

export function block(parser: CParser): Statement[] {
  parser.expect('{');
  return parser.scoped(() => {
    const items: Statement[][] = [];
    while (!parser.accept('}')) items.push(item(parser));
    return items.flat();
  });
}
