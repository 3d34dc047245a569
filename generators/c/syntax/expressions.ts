import type { Comparison } from '../../formula/syntax';
import { notRead, type SourcePlace, refuse } from '../refusal';
import { PRECEDENCE } from '../text/conditions';
import { characterValue } from '../text/numbers';
import type { CToken } from '../text/tokens';
import { startsType, typeName, unknownType } from './declarators';
import { numberLiteral, stringLiteral } from './literals';
import type { CParser } from './parser';
import { specialForm } from './special-forms';
import { type ArithmeticOperator, type BuiltinName, BUILTINS, type Expression } from './tree';
import {
  alignmentOf,
  BOOL,
  CHAR,
  type CType,
  decayed,
  hasExactLayout,
  pointerTo,
  promoted,
  SIZE,
  sizeOf,
  VARIADIC,
  variadicSlot,
  VOID,
} from './types';
import { addressOf, assigned, binary, conditional, constant, converted, memberOf, misuse } from './typing';
import { targetOf, unreadable, valueOf } from './typing';

function listed(parser: CParser): Expression[] {
  const inputs: Expression[] = [];
  if (parser.accept(')')) return inputs;
  do inputs.push(valueOf(assignment(parser)));
  while (parser.accept(','));
  parser.expect(')');
  return inputs;
}

/** Where the result has another type than the first argument. */
const BUILTIN_RESULTS: Partial<Record<BuiltinName, CType>> = {
  __tcheck_allocate: pointerTo(VOID),
  __tcheck_borrow: pointerTo(VOID),
  __tcheck_size_of_block: SIZE,
  __tcheck_free: VOID,
  __tcheck_stop: VOID,
  __tcheck_restore: VOID,
};

function builtin(parser: CParser, place: SourcePlace, name: BuiltinName): Expression {
  parser.expect('(');
  const inputs = listed(parser);
  const fits = inputs.map(({ type }) => type.kind).join() === BUILTINS[name].join();
  if (!fits) return misuse(place, `${name} cannot take these arguments`, ...inputs);
  const type = name.endsWith('overflow') ? BOOL : (BUILTIN_RESULTS[name] ?? inputs[0].type);
  return { kind: 'builtin', name, inputs, type, place };
}

export function unknownFunction(name: string): string {
  const isIntrinsic = /^(?:_mm|_rd|__builtin_|__rdtsc|v\w+q_[us]\d)/.test(name);
  if (isIntrinsic) return notRead(`the intrinsic ${name}`);
  return notRead(`the function ${name}, whose code is not in the file,`, 'Define it in the file or in a header');
}

function named(parser: CParser, place: CToken): Expression {
  const { text } = place;
  const declared = parser.names.find(text);
  const doubt = parser.file.doubtful.get(text);
  if (doubt && declared === parser.names.findGlobal(text)) throw doubt;
  if (declared?.kind === 'enumerator' || declared?.kind === 'varying') return declared.value;
  if (declared?.kind === 'variable') declared.complete?.();
  const isDefined =
    declared?.kind === 'variable'
      ? !declared.isStatic || declared.initializer
      : declared?.kind === 'function' && declared.definition;
  const fault = parser.file.faults.get(text);
  if (fault && !isDefined) throw fault;
  if (declared?.kind === 'variable') return { kind: 'variable', variable: declared, type: declared.type, place };
  if (declared?.kind === 'function') {
    return { kind: 'function', function: declared, type: pointerTo(declared.type), place };
  }
  if (Object.hasOwn(BUILTINS, text)) return builtin(parser, place, text as BuiltinName);
  const special = specialForm(parser, place);
  if (special) return special;
  if (!parser.is('(')) return unreadable(place, `${text} is not declared. ${parser.remedyFor(text, 'VALUE')}`);
  parser.skip();
  if (parser.file.missing.length === 0) return unreadable(place, unknownFunction(text));
  return unreadable(place, `${text} is not declared. ${parser.remedyFor(`'${text}(...)'`, 'TEXT')}`);
}

function primary(parser: CParser): Expression {
  const { kind } = parser.peek();
  if (kind === 'number') return numberLiteral(parser.next());
  if (kind === 'character') return constant(parser.peek(), characterValue(parser.next()));
  if (kind === 'string') return stringLiteral(parser);
  if (kind === 'name' && !startsType(parser)) return named(parser, parser.next());
  const place = parser.peek();
  if (!parser.accept('(')) parser.fail('an expression');
  let inner: Expression;
  if (parser.is('{')) {
    const body = parser.file.grammar.block(parser);
    const final = body.at(-1);
    const last = final?.kind === 'expression' ? final.expression : undefined;
    inner = { kind: 'statements', body: last ? body.slice(0, -1) : body, last, type: last?.type ?? VOID, place };
  } else inner = expression(parser);
  parser.expect(')');
  return inner;
}

/** The address of the slots that hold the arguments for a `...`. */
function packed(place: SourcePlace, given: readonly Expression[]): Expression {
  let length = 0;
  const initializer = given.map((input) => {
    const value = input.type.kind === 'integer' ? converted(input, promoted(input.type)) : input;
    return { offset: (length += variadicSlot(value.type)) - variadicSlot(value.type), value };
  });
  const type = { kind: 'array', of: SIZE, length: Math.max(1, length / 8) } as const;
  const variable = {
    kind: 'variable',
    name: 'the arguments',
    place,
    type,
    isStatic: false,
    isConst: false,
    order: 0,
    initializer,
  } as const;
  return converted({ kind: 'literal', variable, type, place }, pointerTo(CHAR));
}

export function called(place: SourcePlace, operand: Expression, written: readonly Expression[]): Expression {
  const callee = valueOf(operand);
  const type = callee.type.kind === 'pointer' ? callee.type.to : callee.type;
  if (type.kind !== 'function') return misuse(place, 'this is not a function', callee);
  if (callee.kind === 'function' && !callee.function.definition) {
    return unreadable(place, unknownFunction(callee.function.name));
  }
  const { parameters, returns } = type;
  const fixed = parameters.findIndex(({ name }) => name === VARIADIC);
  const given =
    fixed < 0 || written.length < fixed ? written : [...written.slice(0, fixed), packed(place, written.slice(fixed))];
  if (given.length !== parameters.length) {
    return unreadable(place, `the function takes ${parameters.length} arguments, not ${given.length}`);
  }
  const inputs = given.map((input, index) => converted(input, decayed(parameters[index].type)));
  return { kind: 'call', callee, inputs, type: returns, place };
}

function stepped(place: CToken, operand: Expression, step: 'prefix' | 'postfix'): Expression {
  return assigned(place, operand, constant(place, 1n), place.text === '++' ? '+' : '-', step);
}

function postfix(parser: CParser, first: Expression): Expression {
  for (let operand = first; ;) {
    const place = parser.peek();
    if (parser.accept('[')) {
      operand = targetOf(place, binary(place, '+', operand, expression(parser)));
      parser.expect(']');
    } else if (parser.accept('(')) operand = called(place, operand, listed(parser));
    else if (parser.accept('.')) operand = memberOf(place, operand, parser.name().text);
    else if (parser.accept('->')) operand = memberOf(place, targetOf(place, operand), parser.name().text);
    else if (parser.accept('++') || parser.accept('--')) operand = stepped(place, operand, 'postfix');
    else return operand;
  }
}

/** A type in brackets, if one comes next. A name that nothing declares is a type if an operand follows. */
function bracketedType(parser: CParser): CType | undefined {
  if (!parser.is('(')) return undefined;
  const [name, second, third] = [1, 2, 3].map((ahead) => parser.peek(ahead));
  if (startsType(parser, 1) || (name.kind === 'name' && second.text === '*' && third.text === ')')) {
    parser.next();
    const type = typeName(parser);
    parser.expect(')');
    return type;
  }
  const isCast = second.text === ')' && (third.kind === 'name' || third.kind === 'number' || third.text === '(');
  if (!isCast || name.kind !== 'name' || parser.names.find(name.text)) return undefined;
  parser.at += 3;
  return unknownType(parser, name.text);
}

function compoundLiteral(parser: CParser, place: SourcePlace, written: CType): Expression {
  const { type, initializer } = parser.file.grammar.initializer(parser, written);
  // Outside every function it is a static variable without a name.
  const isStatic = !parser.names.outer?.outer;
  const variable = { ...parser.variable('literal', place, type, { isStatic }), initializer };
  return postfix(parser, { kind: isStatic ? 'variable' : 'literal', variable, type, place });
}

function measured(parser: CParser, place: CToken): Expression {
  const from = parser.at;
  const written = bracketedType(parser);
  const operand = written ? parser.is('{') && compoundLiteral(parser, place, written) : unary(parser);
  if (operand && operand.kind === 'unreadable') return operand;
  const varying = operand && place.text === 'sizeof' && parser.varyingSizes.get(operand);
  if (varying) return varying;
  const type = operand ? operand.type : (written as CType);
  // An attribute can give a variable or a typedef an alignment of its own.
  const isRealigned = ({ text }: CToken): boolean => {
    const declared = parser.names.find(text);
    return (declared?.kind === 'type' && declared.isRealigned === true) || text.startsWith('__attribute');
  };
  if (place.text !== 'sizeof' && (operand || parser.tokens.slice(from, parser.at).some(isRealigned))) {
    return unreadable(place, notRead('this alignment', 'Write the number'));
  }
  const isFunction = operand && operand.kind === 'function';
  if (isFunction || !hasExactLayout(type))
    return unreadable(place, notRead('the size of this type', 'Write the number'));
  return constant(place, BigInt(place.text === 'sizeof' ? sizeOf(type) : alignmentOf(type)), SIZE);
}

function prefixed(parser: CParser): Expression {
  const place = parser.peek();
  const type = bracketedType(parser);
  if (type) return parser.is('{') ? compoundLiteral(parser, place, type) : converted(unary(parser), type, place);
  if (/^(?:sizeof|_Alignof|__alignof__)$/.test(place.text)) return measured(parser, parser.next());
  if (!/^(?:[-+~!*&]|\+\+|--)$/.test(place.text)) return postfix(parser, primary(parser));
  const { text } = parser.next();
  const operand = unary(parser);
  if (text === '*') return targetOf(place, operand);
  // Each call has its own local constant, which shows once its address is taken.
  const variable = text === '&' && operand.kind === 'variable' ? operand.variable : undefined;
  if (variable && parser.constants.has(variable)) variable.isStatic = false;
  if (text === '&') return addressOf(place, operand);
  if (text === '~') return binary(place, '^', operand, constant(place, -1n));
  if (text === '!') return binary(place, '==', operand, constant(place, 0n));
  if (text === '+' || text === '-') return binary(place, text, constant(place, 0n), operand);
  return stepped(place, operand, 'prefix');
}

function unary(parser: CParser): Expression {
  return parser.nested(() => prefixed(parser));
}

function infix(parser: CParser, lowest: number): Expression {
  for (let left = unary(parser); ;) {
    const level = PRECEDENCE.get(parser.peek().text);
    if (level === undefined || level < lowest) return left;
    const place = parser.next();
    const right = infix(parser, level + 1);
    if (level > 1) left = binary(place, place.text as ArithmeticOperator | Comparison, left, right);
    else {
      const truth = binary(place, '!=', right, constant(place, 0n));
      const [yes, no] = place.text === '&&' ? [truth, constant(place, 0n)] : [constant(place, 1n), truth];
      left = conditional(place, left, yes, no);
    }
  }
}

export function assignment(parser: CParser): Expression {
  const [from, left] = [parser.at, infix(parser, 0)];
  const place = parser.peek();
  const rest = (): Expression => parser.nested(() => assignment(parser));
  if (parser.accept('?')) {
    // gcc's `a ?: b` computes its first operand once, which is the same as twice if that has no effect.
    if (parser.is(':') && parser.mayHaveEffect(from))
      refuse(place, notRead('this "?:" without its middle operand', 'Write the operand out'));
    const yes = parser.is(':') ? left : parser.nested(() => expression(parser));
    parser.expect(':');
    return conditional(place, left, yes, rest());
  }
  if (!/^(?:[-+*/%&|^]|<<|>>)?=$/.test(place.text)) return left;
  const op = parser.next().text.slice(0, -1) as ArithmeticOperator | '';
  return assigned(place, left, rest(), op || undefined);
}

export function expression(parser: CParser): Expression {
  let first = assignment(parser);
  while (parser.accept(',')) {
    const second = valueOf(assignment(parser));
    first = { kind: 'comma', first: valueOf(first), second, type: second.type, place: second.place };
  }
  return first;
}
