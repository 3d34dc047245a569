// Integers of 128 bits, as two words of 64.
import { apply, not, resized, truth } from '../code/build';
import { word } from '../code/terms';
import type { CodeTerm } from '../code/tree';
import type { CodeWriter, Terms } from './writer';

const ZERO = word(64, 0);

/** Wasm has no instruction for it. Of the four products of 32-bit halves, the lowest shows only as a carry in `bottom`. */
function topOfProduct(out: CodeWriter, a: CodeTerm, b: CodeTerm, bottom: CodeTerm): CodeTerm {
  const low = (term: CodeTerm): CodeTerm => apply('and', term, 0xffffffff);
  const high = (term: CodeTerm): CodeTerm => apply('shrU', term, 32);
  const [a1, b1] = [out.shared(high(a)), out.shared(high(b))];
  const crossed = out.shared(apply('mul', low(a), b1));
  const middle = apply('add', apply('add', apply('mul', a1, low(b)), low(crossed)), high(apply('xor', bottom, -1)));
  return apply('add', apply('add', apply('mul', a1, b1), high(crossed)), high(middle));
}

export function wideArithmetic(
  out: CodeWriter,
  op: 'add' | 'sub' | 'mul' | 'and' | 'or' | 'xor',
  left: Terms,
  right: Terms,
): Terms {
  if (op === 'and' || op === 'or' || op === 'xor') return left.map((half, at) => apply(op, half, right[at]));
  const [a, b] = [out.shared(left[0]), out.shared(right[0])];
  const low = out.shared(apply(op, a, b));
  if (op === 'mul') {
    const crossed = apply('add', apply('mul', a, right[1]), apply('mul', left[1], b));
    return [low, apply('add', topOfProduct(out, a, b, low), crossed)];
  }
  const carry = op === 'add' ? apply('ltU', low, b) : apply('ltU', a, b);
  return [low, apply(op, apply(op, left[1], right[1]), resized(carry, 64))];
}

/** `written` is a count of 32 bits, which is taken modulo 128. */
export function wideShift(out: CodeWriter, op: 'shl' | 'shrU' | 'shrS', value: Terms, written: CodeTerm): Terms {
  const [low, high, count] = [...value, resized(written, 64)].map((term) => out.shared(term));
  // Bits leave one half and enter the other. Two shifts make that right for a count of 0 too.
  const [leaves, enters, along, against] =
    op === 'shl' ? ([low, high, 'shl', 'shrU'] as const) : ([high, low, 'shrU', 'shl'] as const);
  const moved = out.shared(apply(op, leaves, count));
  const crossing = apply(against, apply(against, leaves, 1), apply('xor', count, 63));
  const isFar = truth(apply('and', count, 64));
  const halves = [
    apply('select', op === 'shrS' ? apply('shrS', high, 63) : ZERO, moved, isFar),
    apply('select', moved, apply('or', apply(along, enters, count), crossing), isFar),
  ];
  return op === 'shl' ? halves : halves.reverse();
}

export function wideComparison(out: CodeWriter, op: 'eq' | 'ltU' | 'ltS', left: Terms, right: Terms): CodeTerm {
  if (op === 'eq') return not(apply('or', apply('xor', left[0], right[0]), apply('xor', left[1], right[1])));
  const [a, b] = [out.shared(left[1]), out.shared(right[1])];
  return apply('select', apply('ltU', left[0], right[0]), apply(op, a, b), apply('eq', a, b));
}

export function wideCount(out: CodeWriter, op: 'clz' | 'ctz' | 'popcnt', value: Terms): Terms {
  const [first, second] = (op === 'clz' ? value.toReversed() : value).map((half) => out.shared(half));
  const more = op === 'popcnt' ? apply(op, second) : apply('select', apply(op, second), ZERO, not(first));
  return [apply('add', apply(op, first), more), ZERO];
}
