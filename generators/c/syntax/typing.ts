// Builds expressions by C's rules for types. What breaks them is refused only if it is reached.
import type { Comparison } from '../../formula/syntax';
import { notRead, type SourcePlace } from '../refusal';
import { extracted, inserted, unitOfField } from './bit-fields';
import type { ArithmeticOperator, Expression, ExpressionForm } from './tree';
import {
  commonType,
  type CType,
  decayed,
  INT,
  LONG,
  membersTo,
  type OpaqueType,
  pointerTo,
  promoted,
  VOID,
} from './types';

const COMPARISONS = ['==', '!=', '<', '>', '<=', '>='];

export function isComparison(op: string): op is Comparison {
  return COMPARISONS.includes(op);
}

export function typed(place: SourcePlace, type: CType, form: ExpressionForm): Expression {
  return Object.assign(form, { type, place });
}

export function constant(place: SourcePlace, value: bigint, type: CType = INT): Expression {
  return { kind: 'constant', value, type, place };
}

export function unreadable(place: SourcePlace, reason: string): Expression {
  return { kind: 'unreadable', reason, type: { kind: 'opaque', what: 'this value' }, place };
}

export function opaqueReason({ what, remedy }: OpaqueType): string {
  return remedy === undefined ? notRead(what) : `${what} cannot be read. ${remedy}`;
}

/** The fault of an operand, if it has one, and else that of the operation. */
export function misuse(place: SourcePlace, reason: string, ...operands: readonly Expression[]): Expression {
  for (const operand of operands) {
    if (operand.kind === 'unreadable') return operand;
    if (operand.type.kind === 'opaque') return unreadable(place, opaqueReason(operand.type));
  }
  return unreadable(place, reason);
}

export function isObject({ kind }: Expression): boolean {
  return kind === 'variable' || kind === 'literal' || kind === 'target' || kind === 'member';
}

function isScalar({ kind }: CType): boolean {
  return kind === 'integer' || kind === 'pointer';
}

/** An expression where its value is wanted. */
export function valueOf(of: Expression): Expression {
  const { type, place } = of;
  if (type.kind === 'opaque') return misuse(place, '', of);
  if (of.kind === 'member' && of.field) return extracted({ kind: 'load', of, type, place }, of.field);
  if (of.kind === 'target' && type.kind === 'function') return of.of;
  if (type.kind === 'array') return { kind: 'address', of, type: decayed(type), place };
  return isObject(of) && isScalar(type) ? { kind: 'load', of, type, place } : of;
}

export function converted(operand: Expression, type: CType, place = operand.place): Expression {
  const of = valueOf(operand);
  const from = of.type;
  if (from === type) return of;
  if (type.kind === 'opaque') return unreadable(place, opaqueReason(type));
  if (type.kind === 'void' || (isScalar(from) && isScalar(type))) return { kind: 'convert', of, type, place };
  return misuse(place, 'this value cannot be converted to the type that is needed', of);
}

export function condition(operand: Expression): Expression {
  const test = valueOf(operand);
  return isScalar(test.type) ? test : misuse(test.place, 'a condition must be a number or a pointer', test);
}

export function addressOf(place: SourcePlace, of: Expression): Expression {
  if (of.kind === 'function') return of;
  if (!isObject(of) || (of.kind === 'member' && of.field)) return misuse(place, '"&" needs a variable', of);
  return { kind: 'address', of, type: pointerTo(of.type), place };
}

export function targetOf(place: SourcePlace, operand: Expression): Expression {
  const of = valueOf(operand);
  if (of.type.kind !== 'pointer') return misuse(place, 'this is not a pointer or an array', of);
  return { kind: 'target', of, type: of.type.to, place };
}

export function memberOf(place: SourcePlace, of: Expression, name: string): Expression {
  const path = of.type.kind === 'struct' && membersTo(of.type, name);
  if (!path) return misuse(place, `there is no member "${name}" here`, of);
  const offset = path.reduce((sum, member) => sum + member.offset, 0);
  const { type, field } = path[path.length - 1];
  if (field) return { kind: 'member', of, offset: offset + field.unit, field, type: unitOfField(field), place };
  return { kind: 'member', of, offset, type, place };
}

export function binary(
  place: SourcePlace,
  op: ArithmeticOperator | Comparison,
  first: Expression,
  second: Expression,
): Expression {
  const [a, b] = [valueOf(first), valueOf(second)];
  const made = (type: CType, left: Expression, right: Expression): Expression =>
    typed(place, type, { kind: 'binary', op, left, right });
  const compares = isComparison(op);
  if (a.type.kind === 'integer' && b.type.kind === 'integer') {
    const shifts = op === '<<' || op === '>>';
    const type = shifts ? promoted(a.type) : commonType(a.type, b.type);
    return made(compares ? INT : type, converted(a, type), converted(b, shifts ? promoted(b.type) : type));
  }
  if (isScalar(a.type) && isScalar(b.type)) {
    if (compares) return made(INT, converted(a, pointerTo(VOID)), converted(b, pointerTo(VOID)));
    if (op === '-' && a.type.kind === b.type.kind) return made(LONG, a, b);
    if (op === '+' && a.type.kind === 'integer') return made(b.type, b, converted(a, LONG));
    if ((op === '+' || op === '-') && b.type.kind === 'integer') return made(a.type, a, converted(b, LONG));
  }
  return misuse(place, `"${op}" cannot take these operands`, a, b);
}

export function conditional(place: SourcePlace, test: Expression, first: Expression, second: Expression): Expression {
  const [a, b] = [valueOf(first), valueOf(second)];
  const types = [a.type, b.type];
  if (types.some(({ kind }) => kind === 'opaque')) return misuse(place, '', a, b);
  const type =
    a.type.kind === 'integer' && b.type.kind === 'integer'
      ? commonType(a.type, b.type)
      : (types.find(({ kind }) => kind === 'void') ??
        types.find((one) => one.kind === 'pointer' && one.to.kind !== 'void') ??
        types.find(({ kind }) => kind === 'pointer') ??
        a.type);
  const [yes, no] = [converted(a, type), converted(b, type)];
  return { kind: 'conditional', test: condition(test), yes, no, type, place };
}

export function assigned(
  place: SourcePlace,
  to: Expression,
  operand: Expression,
  op?: ArithmeticOperator,
  step?: 'prefix' | 'postfix',
): Expression {
  const { type } = to;
  if (!isObject(to) || !(isScalar(type) || type.kind === 'struct')) {
    return misuse(place, 'this cannot be assigned to', to);
  }
  const field = to.kind === 'member' ? to.field : undefined;
  if (!op && !field) return { kind: 'assign', to, value: converted(operand, type), type, place };
  const value = valueOf(operand);
  if (value.kind === 'unreadable') return value;
  const held = [type, value.type].map((of, index) => typed(place, of, { kind: 'held', index: index ? 1 : 0 }));
  const result = op ? binary(place, op, field ? extracted(held[0], field) : held[0], held[1]) : held[1];
  const combined = converted(result, field?.type ?? type);
  if (!field) return { kind: 'assign', to, value, combined, step, type, place };
  if (combined.kind === 'unreadable') return combined;
  return extracted(
    { kind: 'assign', to, value, combined: inserted(combined, field, held[0]), step, type, place },
    field,
  );
}
