// C's conversions and operators on integers and pointers, with the meaning that docs/c.md gives to what C leaves open.
import type { Comparison } from '../../../formula/syntax';
import type { ArithmeticOperator } from '../../syntax/tree';
import { type CType, type IntegerType, SIZE } from '../../syntax/types';
import { UNDEFINED } from '../../syntax/undefined';
import { apply, not, resized, truth } from '../code/build';
import { ALL_ONES, NULL_ADDRESS, word } from '../code/terms';
import type { CodeTerm } from '../code/tree';
import { STOPS } from '../limits';
import { wideArithmetic, wideComparison, wideShift } from './wide';
import type { CodeWriter, Terms } from './writer';

const PLAIN = { '+': 'add', '-': 'sub', '*': 'mul', '&': 'and', '|': 'or', '^': 'xor' } as const;

export function pointerAsNumber(pointer: CodeTerm): CodeTerm {
  return resized(apply('xor', apply('expose', pointer), NULL_ADDRESS), 64);
}

export function numberAsPointer(number: CodeTerm): CodeTerm {
  return apply('xor', resized(number, 32), NULL_ADDRESS);
}

/** A word of 32 bits that is 0 if and only if the value is 0, or the null pointer. */
export function flagOf([low, high]: Terms, type: CType): CodeTerm {
  if (type.kind === 'pointer') return not(apply('eq', low, NULL_ADDRESS));
  return low.bits === 32 ? low : truth(high ? apply('or', low, high) : low);
}

/** Cuts a word of 32 bits to a narrower type. */
export function narrowed(term: CodeTerm, { bits, signed }: IntegerType): CodeTerm {
  if (bits >= 32) return term;
  return signed ? apply(bits === 8 ? 'extend8' : 'extend16', term) : apply('and', term, 2 ** bits - 1);
}

export function convert(out: CodeWriter, value: Terms, from: CType, to: CType): Terms {
  if (to.kind === 'void') return [];
  if (to.kind === 'integer' && to.isBool) return [truth(flagOf(value, from))];
  if (from.kind !== 'integer')
    return to.kind === 'integer' ? convert(out, [pointerAsNumber(value[0])], SIZE, to) : value;
  if (to.kind !== 'integer') {
    const number = out.shared(convert(out, value, from, SIZE)[0]);
    out.check('stop', apply('ltU', word(64, ALL_ONES[32]), number), STOPS.noAddress);
    return [numberAsPointer(number)];
  }
  const [first] = value;
  if (to.bits <= 32) return [narrowed(resized(first, 32), to)];
  const low = first.bits === 32 && from.signed ? apply('extendS', first) : resized(first, 64);
  if (to.bits === 64) return [low];
  if (from.bits === 128) return value;
  if (!from.signed) return [low, word(64, 0)];
  const kept = out.shared(low);
  return [kept, apply('shrS', kept, 63)];
}

export function compare(out: CodeWriter, op: Comparison, left: Terms, right: Terms, signed: boolean): CodeTerm {
  const [a, b] = op === '>' || op === '<=' ? [right, left] : [left, right];
  const name = op === '==' || op === '!=' ? 'eq' : signed ? 'ltS' : 'ltU';
  const flag = a.length === 2 ? wideComparison(out, name, a, b) : apply(name, a[0], b[0]);
  return op === '!=' || op === '<=' || op === '>=' ? not(flag) : flag;
}

/** Uses a term twice. A small one is repeated, so that the idioms of rotation can still be seen in it. */
function repeatable(out: CodeWriter, term: CodeTerm): CodeTerm {
  const isSmall = (one: CodeTerm, depth: number): boolean =>
    'inputs' in one ? depth > 0 && one.inputs.every((input) => isSmall(input, depth - 1)) : one.op !== 'load';
  return isSmall(term, 3) ? term : out.shared(term);
}

function shift(out: CodeWriter, op: '<<' | '>>', value: Terms, written: Terms, { bits, signed }: IntegerType): Terms {
  const count = written[0].max < bits ? written[0] : repeatable(out, written[0]);
  out.check('warn', not(apply('ltU', count, bits)), UNDEFINED.shift(bits));
  const name = op === '<<' ? 'shl' : signed ? 'shrS' : 'shrU';
  return bits === 128
    ? wideShift(out, name, value, resized(count, 32))
    : [apply(name, value[0], resized(count, value[0].bits))];
}

/** Wasm traps where C leaves the result undefined, so those cases divide by 1. */
function divide(out: CodeWriter, op: '/' | '%', dividend: CodeTerm, divisor: CodeTerm, signed: boolean): CodeTerm {
  const name = op === '/' ? (signed ? 'divS' : 'divU') : signed ? 'remS' : 'remU';
  const { bits } = divisor;
  if (divisor.min > 0n && (!signed || divisor.max < ALL_ONES[bits])) return apply(name, dividend, divisor);
  const [a, b] = [out.shared(dividend), out.shared(divisor)];
  const overflows = signed ? apply('and', apply('eq', a, 1n << BigInt(bits - 1)), apply('eq', b, -1)) : word(32, 0);
  out.check('warn', not(b), UNDEFINED.divisor);
  out.check('warn', overflows, UNDEFINED.quotient);
  const result = apply(name, a, apply('select', word(bits, 1), b, apply('or', not(b), overflows)));
  return apply('select', op === '/' ? word(bits, 0) : a, result, not(b));
}

/** `type` is that of the left operand. Division at 128 bits is the library's. */
export function arithmetic(out: CodeWriter, op: ArithmeticOperator, a: Terms, b: Terms, type: IntegerType): Terms {
  if (op === '<<' || op === '>>') return shift(out, op, a, b, type);
  if (op === '/' || op === '%') return [divide(out, op, a[0], b[0], type.signed)];
  return type.bits === 128 ? wideArithmetic(out, PLAIN[op], a, b) : [apply(PLAIN[op], a[0], b[0])];
}

/**
 * A pointer has only 32 bits here, so a step of 64 bits that would wrap around them is stopped first. A wild step of 32
 * bits is left to the check of the access, which it passes only by a rare chance.
 */
export function advance(
  out: CodeWriter,
  op: 'add' | 'sub',
  pointer: CodeTerm,
  steps: CodeTerm,
  stride: number,
): CodeTerm {
  const reach = BigInt(Math.floor(NULL_ADDRESS / Math.max(1, stride)));
  const isShort = steps.op !== 'const' && (steps.op === 'extendS' || steps.max <= ALL_ONES[32]);
  const count = isShort ? steps : repeatable(out, steps);
  if (!isShort) out.check('stop', not(apply('ltU', apply('add', count, reach), 2n * reach)), STOPS.wild);
  return apply(op, pointer, apply('mul', resized(count, 32), stride));
}
