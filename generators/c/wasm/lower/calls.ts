// Calls of functions and of builtins. A struct is passed as its address, and returned through a hidden first argument.
import { notRead } from '../../refusal';
import type { BuiltinName, CFunction, Expression } from '../../syntax/tree';
import { BOOL, type CType, integerType, type IntegerType, SIZE } from '../../syntax/types';
import { UNDEFINED } from '../../syntax/undefined';
import { apply, not, resized } from '../code/build';
import { get, word } from '../code/terms';
import type { CodeTerm } from '../code/tree';
import { RUN_LIMITS, STOPS } from '../limits';
import type { Frame } from './frame';
import { arithmetic, compare, convert, flagOf } from './integers';
import { pointsToUnknownLayout, UNKNOWN_LAYOUT } from './layouts';
import { write } from './memory';
import { wideCount } from './wide';
import { localsFor, signatureOf, type Terms } from './writer';

export function callFunction(frame: Frame, callee: CFunction, inputs: Terms): Terms {
  const { returns } = callee.type;
  const results = returns.kind === 'struct' ? [] : localsFor(returns);
  frame.add({ kind: 'call', callee: frame.linker.routineOf(callee), inputs, results, place: frame.place });
  return results.map((local) => get(local));
}

/** They are computed last first, as gcc does. */
function argumentsOf(frame: Frame, inputs: readonly Expression[]): Terms[] {
  const { calls } = frame;
  const values = frame.inOrder(inputs.toReversed().map((input) => () => frame.value(input))).reverse();
  frame.checkOrder(inputs, calls);
  return values;
}

export function call(frame: Frame, expression: Expression & { kind: 'call' }): Terms {
  const { callee, type, place } = expression;
  if (type.kind === 'opaque') return frame.refuse(notRead(type.what), type);
  const readsBytes = callee.kind === 'function' && /^(?:__builtin_)?mem(?:cpy|move)$/.test(callee.function.name);
  if (readsBytes && expression.inputs.some((one) => one.kind === 'convert' && pointsToUnknownLayout(one.of.type))) {
    return frame.refuse(UNKNOWN_LAYOUT, type);
  }
  const [[pointer], given] = frame.inOrder([
    () => (callee.kind === 'function' ? [] : frame.value(callee)),
    () => argumentsOf(frame, expression.inputs).flat(),
  ]);
  const hidden = type.kind === 'struct' ? [frame.space(expression, 'the result of a call', type)] : [];
  const inputs = [...hidden, ...given];
  if (callee.kind === 'function') return [...hidden, ...callFunction(frame, callee.function, inputs)];
  const results = type.kind === 'struct' ? [] : localsFor(type);
  const signature = signatureOf(
    type,
    expression.inputs.map((input) => input.type),
  );
  frame.add({ kind: 'dispatch', pointer: frame.shared(pointer), signature, inputs, results, place });
  return [...hidden, ...results.map((local) => get(local))];
}

type BuiltinLowering = (frame: Frame, inputs: readonly Terms[], types: readonly CType[]) => Terms;

function counting(op: 'clz' | 'ctz' | 'popcnt'): BuiltinLowering {
  return (frame, [value]) => (value.length === 2 ? wideCount(frame, op, value) : [apply(op, value[0])]);
}

/** Computes at twice the width, and sees whether the result survives its type. Where that is too wide, the library does. */
function checked(op: '+' | '-' | '*'): BuiltinLowering {
  return (frame, [a, b, [address]], [typeA, typeB, pointer]) => {
    const result = pointer.kind === 'pointer' ? pointer.to : pointer;
    if (result.kind !== 'integer') return frame.refuse('the last argument must point to an integer', BOOL);
    const types = [typeA, typeB, result] as IntegerType[];
    const widest = Math.max(...types.map(({ bits }) => bits));
    const wide = integerType(Math.min(128, Math.max(32, 2 * widest)), true);
    const widened = (value: Terms, type: CType): Terms =>
      convert(frame, value, type, wide).map((term) => frame.copy(term));
    const [left, right] = [widened(a, typeA), widened(b, typeB)];
    const exact = widened(arithmetic(frame, op, left, right, wide), wide);
    const cut = convert(frame, exact, wide, result);
    const kept = widened(cut, result);
    write(frame, { address }, result, cut);
    const signOf = (value: Terms): CodeTerm => apply('ltS', value[value.length - 1], 0);
    if (widest === 128) {
      const inputs = [left, right, kept].flatMap((value, at) => [
        ...value,
        types[at].signed ? signOf(value) : word(32, 0),
      ]);
      return callFunction(frame, frame.linker.libraryFunction('__tcheck_overflows'), [
        word(32, '+-*'.indexOf(op)),
        ...inputs,
      ]);
    }
    // The product of two unsigned words can pass even the signed type of twice their width, and look negative there.
    const canPass = op === '*' && !types[0].signed && !types[1].signed;
    return [apply('or', compare(frame, '!=', exact, kept, true), canPass ? signOf(exact) : word(32, 0))];
  };
}

/** A number of bytes as 32 bits. */
function byteCount(frame: Frame, count: Terms, type: CType, reason: string): CodeTerm {
  const size = frame.shared(convert(frame, count, type, SIZE)[0]);
  frame.check('stop', apply('ltU', word(64, RUN_LIMITS.memoryBytes), size), reason);
  return resized(size, 32);
}

const allocate: BuiltinLowering = (frame, [count], [type]) =>
  frame.service('allocate', [byteCount(frame, count, type, STOPS.memory)], [{ bits: 32 }]);

function bulk(name: 'copy' | 'fill'): BuiltinLowering {
  return (frame, [[to], [from], count], types) => {
    frame.service(name, [to, from, byteCount(frame, count, types[2], STOPS.wild)]);
    return [to];
  };
}

const BUILTIN_LOWERINGS: Readonly<Record<BuiltinName, BuiltinLowering>> = {
  __tcheck_clz: counting('clz'),
  __tcheck_ctz: counting('ctz'),
  __tcheck_popcount: counting('popcnt'),
  __tcheck_nonzero(frame, [value], [type]) {
    frame.check('warn', not(flagOf(value, type)), UNDEFINED.zeroCount);
    return value;
  },
  __tcheck_allocate: allocate,
  __tcheck_borrow(frame, inputs, types) {
    // A declaration that is reached again gives back what it took before.
    const pointer = { bits: 32 } as const;
    frame.borrowed.set(pointer, undefined);
    frame.service('free', [get(pointer)]);
    frame.set([pointer], allocate(frame, inputs, types));
    return [get(pointer)];
  },
  __tcheck_free: (frame, [pointer]) => frame.service('free', pointer),
  __tcheck_size_of_block: (frame, [pointer]) => [resized(frame.service('sizeOfBlock', pointer, [{ bits: 32 }])[0], 64)],
  __tcheck_restore: (frame) => frame.service('restore', []),
  __tcheck_stop(frame, [value], [type]) {
    frame.check('stop', flagOf(value, type), STOPS.aborted);
    return [];
  },
  __tcheck_copy: bulk('copy'),
  __tcheck_fill: bulk('fill'),
  __builtin_add_overflow: checked('+'),
  __builtin_sub_overflow: checked('-'),
  __builtin_mul_overflow: checked('*'),
};

export function builtin(frame: Frame, { name, inputs }: Expression & { kind: 'builtin' }): Terms {
  return BUILTIN_LOWERINGS[name](
    frame,
    argumentsOf(frame, inputs),
    inputs.map(({ type }) => type),
  );
}
