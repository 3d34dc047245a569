// Runs C on nodes of a graph in place of numbers. Constants fold, so the same code runs an initialiser or --init.
import type { Comparison } from '../../formula/syntax';
import type { Node } from '../../graph/node';
import { notAGraph, notRead, refuse } from '../refusal';
import { unknownFunction } from '../syntax/expressions';
import type { CFunction, Expression } from '../syntax/tree';
import { type CType, decayed, type IntegerType, LONG, sizeOf } from '../syntax/types';
import { UNDEFINED } from '../syntax/undefined';
import { BUILTIN_CODE } from './builtins';
import { type Address, isSame, NULL, type Pointer, type Value } from './cells';
import { execute, land, refuseStrayJumps, sequence } from './control';
import { adoptType, intoArray, moved } from './pointers';
import { Runtime } from './runtime';

type ExpressionOf<Kind extends Expression['kind']> = Expression & { kind: Kind };

/** Whether two types are held alike. */
function agree(a: CType, b: CType): boolean {
  return a.kind === b.kind && (a.kind === 'struct' ? a === b : sizeOf(a) === sizeOf(b));
}

export class Evaluator extends Runtime {
  private held: readonly Value[] = [];
  private inCount = false;
  /** What was last assigned to, since the last sequence point. */
  private unsettled?: Pointer;

  value(expression: Expression): Value {
    this.log.enter(expression.place);
    const value = this.compute(expression);
    this.log.leave();
    return value;
  }

  call(callee: CFunction, inputs: readonly Value[]): Value {
    const { definition, name, place, type } = callee;
    const { parameters, body } = definition?.() ?? this.log.refuse(unknownFunction(name));
    const { returns } = type;
    this.onRound?.();
    if (returns.kind === 'opaque') refuse(place, notRead(returns.what));
    const region =
      returns.kind === 'void' ? undefined : this.region({ name: `the result of ${name}`, place, type: returns });
    const address: Address = { op: 'address', region, offset: 0 };
    const [outer, from] = [this.frame, this.log.place];
    this.frame = { locals: new Map(), jumps: new Map(), result: region && { address, type: returns } };
    this.scoped(() => {
      parameters.forEach((parameter, at) => this.put(this.create(parameter), parameter.type, inputs[at]));
      execute(this, body);
    });
    land(this, 'return');
    refuseStrayJumps(this);
    this.unsettled = undefined;
    [this.frame, this.log.place] = [outer, from];
    if (!region || returns.kind === 'struct') return address;
    const result = this.memory.load(address, returns);
    this.paths.release(region);
    return result;
  }

  private compute(expression: Expression): Value {
    const { type, place } = expression;
    switch (expression.kind) {
      case 'constant':
        if (this.memory.outside !== this.plainOutside) this.reached.set(expression, this.inCount);
        return this.builder.constant(expression.value, (expression.type as IntegerType).bits);
      case 'variable':
        return this.addressOf(expression.variable);
      case 'literal':
        return this.create(expression.variable);
      case 'function':
        return { op: 'function', function: expression.function };
      case 'target':
        return this.value(expression.of);
      case 'member':
        return moved(this.pointer(expression.of), expression.offset);
      case 'address': {
        const { of } = expression;
        return of.type.kind === 'array' ? intoArray(this.pointer(of), of.type) : this.pointer(of);
      }
      case 'load':
        return this.memory.load(this.pointer(expression.of), type);
      case 'convert':
        return this.convert(this.value(expression.of), expression.of.type, type);
      case 'binary':
        return this.binary(expression);
      case 'conditional': {
        const { test, yes, no } = expression;
        const flag = this.test(test);
        this.unsettled = undefined;
        return this.paths.branch(
          flag,
          () => this.value(yes),
          () => this.value(no),
        );
      }
      case 'comma':
        this.value(expression.first);
        this.unsettled = undefined;
        return this.value(expression.second);
      case 'assign':
        return this.assign(expression);
      case 'held':
        return this.held[expression.index];
      case 'call':
        return this.callThrough(this.pointer(expression.callee), expression, this.arguments(expression));
      case 'builtin': {
        const types = expression.inputs.map((input) => input.type);
        return BUILTIN_CODE[expression.name](this, this.arguments(expression), types);
      }
      case 'statements':
        return this.statements(expression);
      case 'unreadable':
        return refuse(place, expression.reason);
    }
  }

  private pointer(expression: Expression): Pointer {
    return this.value(expression) as Pointer;
  }

  private convert(value: Value, from: CType, to: CType): Value {
    if (from.kind === 'integer' && to.kind === 'integer') return this.integers.convert(value as Node, from, to);
    if (to.kind === 'void' || (to.kind === 'pointer' && value.op === 'const' && value.value === 0n)) return NULL;
    if (from.kind === 'pointer' && to.kind === 'pointer') {
      adoptType(value as Pointer, to.to);
      return value;
    }
    if (to.kind === 'integer' && to.isBool)
      return this.builder.flag(this.pointers.compare('!=', value as Pointer, NULL));
    return this.log.refuse(notAGraph('a conversion between a pointer and a number'));
  }

  /** Computes both, and warns if their order matters. */
  private inOrder<A, B>({ place }: Expression, first: () => A, second: () => B): [A, B] {
    const { log } = this;
    const start = log.mark();
    const [a, middle] = [first(), log.mark()];
    const b = second();
    log.at(place);
    if (log.conflict(start, middle)) this.paths.hazard(UNDEFINED.order);
    return [a, b];
  }

  private count(expression: Expression): Value {
    const outer = this.inCount;
    this.inCount = true;
    const value = this.value(expression);
    this.inCount = outer;
    return value;
  }

  private binary(expression: ExpressionOf<'binary'>): Value {
    const { op, left, right } = expression;
    const isCount = op === '<<' || op === '>>';
    const [a, b] = this.inOrder(
      expression,
      () => this.value(left),
      () => (isCount ? this.count(right) : this.value(right)),
    );
    if (left.type.kind !== 'pointer') return this.integers.binary(op, a as Node, b as Node, left.type as IntegerType);
    const stride = sizeOf(left.type.to);
    if (op !== '+' && op !== '-') return this.pointers.compare(op as Comparison, a as Pointer, b as Pointer);
    if (right.type.kind === 'pointer') return this.pointers.difference(a as Pointer, b as Pointer, stride);
    const steps = this.integers.binary(op, this.zero({ type: LONG }) as Node, b as Node, LONG);
    return this.pointers.advanced(a as Pointer, steps, stride);
  }

  private assign(expression: ExpressionOf<'assign'>): Value {
    const { to, combined, step, type } = expression;
    this.unsettled = undefined;
    const [right, [address, old]] = this.inOrder(
      expression,
      () => this.value(expression.value),
      (): [Pointer, Value] => {
        const pointer = this.pointer(to);
        return [pointer, combined ? this.memory.load(pointer, type) : NULL];
      },
    );
    if (this.unsettled && isSame(this.unsettled, address)) this.paths.hazard(UNDEFINED.order);
    this.held = [old, right];
    const value = combined ? this.value(combined) : right;
    this.put(address, type, value);
    this.unsettled = address;
    return step === 'postfix' ? old : value;
  }

  /** Last first, as gcc does. */
  private arguments(expression: ExpressionOf<'call' | 'builtin'>, from = 0): Value[] {
    const { inputs } = expression;
    if (from === inputs.length) return [];
    this.log.enter(expression.place);
    const [rest, value] = this.inOrder(
      expression,
      () => this.arguments(expression, from + 1),
      () => this.value(inputs[from]),
    );
    this.log.leave();
    return [value, ...rest];
  }

  private callThrough(callee: Pointer, call: ExpressionOf<'call'>, inputs: readonly Value[]): Value {
    if (callee.op === 'either') {
      return this.paths.branch(
        callee.flag,
        () => this.callThrough(callee.yes, call, inputs),
        () => this.callThrough(callee.no, call, inputs),
      );
    }
    if (callee.op !== 'function') return this.log.refuse('this pointer points to no function. --init can set it.');
    const { parameters, returns } = callee.function.type;
    const matches =
      agree(returns, call.type) &&
      parameters.length === inputs.length &&
      parameters.every(({ type }, at) => agree(decayed(type), call.inputs[at].type));
    return matches ? this.call(callee.function, inputs) : this.log.refuse('this function is of another type');
  }

  /** gcc's ({ … }). Its locals live on to the end of the block around it, since its value may be one of them. */
  private statements({ body, last }: ExpressionOf<'statements'>): Value {
    const { jumps } = this.frame;
    this.frame.jumps = new Map();
    sequence(this, body);
    refuseStrayJumps(this, notAGraph('a jump out of an expression'));
    [this.frame.jumps, this.unsettled] = [jumps, undefined];
    return last ? this.value(last) : NULL;
  }
}
