// Lowers expressions. Operands are computed in the order that the graph back end takes, so that the two agree.
import { notRead } from '../../refusal';
import type { CVariable, Expression } from '../../syntax/tree';
import { type CType, type IntegerType, opaqueAt, sizeOf } from '../../syntax/types';
import { isComparison } from '../../syntax/typing';
import { apply } from '../code/build';
import { get, hasPart, word } from '../code/terms';
import type { CodeTerm } from '../code/tree';
import { builtin, call, callFunction } from './calls';
import type { Frame } from './frame';
import { advance, arithmetic, compare, convert, flagOf } from './integers';
import { isUnionOfUnknownLayout, isViewOfUnknownLayout, UNKNOWN_LAYOUT } from './layouts';
import { clear, type Home, read, write } from './memory';
import { localsFor, type Terms, widthsOf } from './writer';

const MOST_DEPTH = 32;

export function testOf(frame: Frame, expression: Expression): CodeTerm {
  return flagOf(frame.value(expression), expression.type);
}

/** Stores the parts of an initialiser. The rest of the object is left as it is. */
export function storeInitialiser(frame: Frame, home: Home, { type, initializer = [] }: CVariable): void {
  for (const { offset, value } of initializer) {
    // A float among the members does no harm unless it is used.
    if (value.kind === 'unreadable' && type.kind === 'struct' && opaqueAt(type, offset)) continue;
    const part = 'address' in home ? { address: apply('add', home.address, offset) } : home;
    if (value.kind === 'unreadable') frame.perform(value);
    else write(frame, part, value.type, frame.value(value));
  }
}

/** What the initialiser leaves out is 0, and so is a variable without one. */
export function initialise(frame: Frame, variable: CVariable): void {
  const { type, initializer } = variable;
  if (type.kind === 'opaque') return void (initializer && frame.refuse(notRead(type.what), type));
  const home = frame.homeOf(variable);
  clear(frame, home, type);
  storeInitialiser(frame, home, variable);
}

function homeOf(frame: Frame, expression: Expression): Home {
  return expression.kind === 'variable' ? frame.homeOf(expression.variable) : { address: frame.value(expression)[0] };
}

type BinaryExpression = Expression & { kind: 'binary' };

/** A long row such as `a + b + …` is a deep tree. It is lowered from its first operand on, in terms of bounded depth. */
function row(frame: Frame, last: BinaryExpression): Terms {
  const links = [last];
  for (let { left } = last; left.kind === 'binary'; { left } = left) links.push(left);
  const [{ calls }, first] = [frame, links[links.length - 1].left];
  let value = frame.value(first);
  for (const [at, link] of links.reverse().entries()) {
    const kept = at % MOST_DEPTH === MOST_DEPTH - 1 ? value.map((term) => frame.copy(term)) : value;
    const [a, b] = frame.inOrder([() => kept, () => frame.value(link.right)]);
    frame.place = link.place;
    value = fitted(binary(frame, link, a, b), link.type);
  }
  frame.checkOrder([first, ...links.map(({ right }) => right)], calls);
  return value;
}

function binary(frame: Frame, { op, left, right }: BinaryExpression, a: Terms, b: Terms): Terms {
  if (left.kind === 'unreadable' || right.kind === 'unreadable') return [];
  const { type } = left;
  // As a signed number, the null pointer lies below every address.
  if (isComparison(op)) return [compare(frame, op, a, b, type.kind !== 'integer' || type.signed)];
  if (type.kind === 'pointer') {
    const stride = sizeOf(type.to);
    if (right.type.kind !== 'pointer') return [advance(frame, op === '+' ? 'add' : 'sub', a[0], b[0], stride)];
    return [apply('extendS', apply('divS', apply('sub', a[0], b[0]), Math.max(1, stride)))];
  }
  const { bits, signed } = type as IntegerType;
  if (bits < 128 || (op !== '/' && op !== '%')) return arithmetic(frame, op, a, b, type as IntegerType);
  const divide = frame.linker.libraryFunction('__tcheck_divide');
  return callFunction(frame, divide, [...a, ...b, word(32, Number(signed)), word(32, Number(op === '%'))]);
}

function conditional(frame: Frame, { test, yes, no, type }: Expression & { kind: 'conditional' }): Terms {
  const [flag, locals] = [testOf(frame, test), localsFor(type)];
  if (flag.op === 'const') return frame.value(flag.min ? yes : no);
  const [whenYes, whenNo] = [yes, no].map((arm) => () => frame.set(locals, valueAs(frame, arm, type)));
  frame.when(flag, whenYes, whenNo);
  return locals.map((local) => get(local));
}

/** The value of an expression that should have this type, but has none if it is unreadable. */
export function valueAs(frame: Frame, expression: Expression, type: CType): Terms {
  return fitted(frame.value(expression), type);
}

/** Code after a refusal is dropped, but its lowering still needs as many terms as the type has. */
export function fitted(value: Terms, type: CType): Terms {
  return widthsOf(type).map((bits, at) => value[at] ?? word(bits, 0));
}

export function assign(frame: Frame, expression: Expression & { kind: 'assign' }, isUsed: boolean): Terms {
  const { to, combined, step, type } = expression;
  const variable = to.kind === 'variable' ? frame.homeOf(to.variable) : undefined;
  const [right, [found]] = frame.inOrder([
    () => (combined ? frame.value(expression.value) : valueAs(frame, expression.value, type)),
    () => (variable ? [] : frame.value(to)),
  ]);
  const isUsedTwice = found && (combined || isUsed) && hasPart(found, ({ op }) => op === 'load');
  const home = variable ?? { address: isUsedTwice ? frame.shared(found) : found };
  const present = combined ? read(frame, home, type) : [];
  const old = isUsed && step === 'postfix' ? present.map((term) => frame.copy(term)) : present;
  frame.held = ['locals' in home ? present : old, right];
  const computed = combined ? valueAs(frame, combined, type) : right;
  const value = isUsed && step !== 'postfix' ? computed.map((term) => frame.copy(term)) : computed;
  write(frame, home, type, value);
  return step === 'postfix' ? old : value;
}

export function compute(frame: Frame, expression: Expression): Terms {
  const { type } = expression;
  switch (expression.kind) {
    case 'constant':
      return widthsOf(type).map((bits, at) => word(bits, expression.value >> BigInt(64 * at)));
    case 'literal':
      initialise(frame, expression.variable);
      return [frame.addressOf(expression.variable)];
    case 'variable':
      return [frame.addressOf(expression.variable)];
    case 'function':
      return [frame.linker.pointerTo(expression.function)];
    case 'target':
    case 'address':
      return frame.value(expression.of);
    case 'member':
      if (isUnionOfUnknownLayout(expression.of.type)) return frame.refuse(UNKNOWN_LAYOUT, type);
      return [apply('add', frame.value(expression.of)[0], expression.offset)];
    case 'load':
      return read(frame, homeOf(frame, expression.of), type);
    case 'convert':
      if (type.kind === 'void') return (frame.perform(expression.of), []);
      if (isViewOfUnknownLayout(expression.of.type, type)) return frame.refuse(UNKNOWN_LAYOUT, type);
      return convert(frame, frame.value(expression.of), expression.of.type, type);
    case 'binary':
      return row(frame, expression);
    case 'conditional':
      return conditional(frame, expression);
    case 'comma':
      frame.perform(expression.first);
      return frame.value(expression.second);
    case 'assign':
      return assign(frame, expression, true);
    case 'held':
      return frame.held[expression.index];
    case 'call':
      return call(frame, expression);
    case 'builtin':
      return builtin(frame, expression);
    case 'statements':
      frame.sequence(expression.body);
      return expression.last ? frame.value(expression.last) : [];
    case 'unreadable':
      return frame.refuse(expression.reason, type);
  }
}
