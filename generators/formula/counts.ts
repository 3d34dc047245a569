// Counts and exponents are whole numbers, not n-bit words: `x >> 8` shifts by 8 even at 3 bits, and `n/2` is half of n.
import { bitLength } from '../words';
import { applyBinary } from '../graph/evaluate';
import type { Operator, Syntax } from './syntax';

const MAX_BITS = 4096n;

export const PLAIN_OPERATORS = { '+': 'add', '-': 'sub', '*': 'mul', '&': 'and', '|': 'or', '^': 'xor' } as const;

function sizeOf(value: bigint): bigint {
  return BigInt(bitLength(value < 0n ? -value : value));
}

function combine(operator: Operator, a: bigint, b: bigint): bigint | undefined {
  if (operator === '/') return b !== 0n && a % b === 0n ? a / b : undefined;
  if (operator === '**') return b >= 0n && sizeOf(a) * b <= MAX_BITS ? a ** b : undefined;
  if (operator === '<<') return b >= 0n && b <= MAX_BITS ? a << b : undefined;
  if (operator === '>>') return b >= 0n ? a >> b : undefined;
  return sizeOf(a) + sizeOf(b) <= 2n * MAX_BITS ? applyBinary(PLAIN_OPERATORS[operator], a, b, 0) : undefined;
}

/** The formula's value in the integers; undefined if it has a variable, a call, or a quotient with a remainder. */
export function wholeNumber(syntax: Syntax, valueOf: (name: string) => bigint | undefined): bigint | undefined {
  if (syntax.kind === 'number') return BigInt(syntax.text);
  if (syntax.kind === 'name') return valueOf(syntax.name);
  if (syntax.kind === 'call') return undefined;
  if (syntax.kind !== 'chain') {
    const value = wholeNumber(syntax.operand, valueOf);
    if (value === undefined || syntax.kind === 'group') return value;
    return syntax.kind === '-' ? -value : ~value;
  }
  let result = wholeNumber(syntax.first, valueOf);
  for (const { operator, operand } of syntax.links) {
    const value = wholeNumber(operand, valueOf);
    if (result === undefined || value === undefined) return undefined;
    result = combine(operator, result, value);
  }
  return result;
}
