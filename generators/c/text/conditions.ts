// The expression of an #if, in which every number has 64 bits. A part whose value is not known makes the whole unknown,
// unless `&&`, `||` or `?:` does not need it.
import { refuse, type SourcePlace } from '../refusal';
import { characterValue, numeralOf } from './numbers';
import type { CToken } from './tokens';

interface Intmax {
  readonly value: bigint;
  readonly unsigned: boolean;
}

/** A text says why the value is not known. */
type IntmaxOrDoubt = Intmax | string;

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
/** Of C's infix operators: the higher, the tighter it binds. */
export const PRECEDENCE = new Map(LEVELS.flatMap((ops, level) => ops.split(' ').map((op) => [op, level] as const)));
const MAX_DEPTH = 200;

const shifted = (a: bigint, left: bigint): bigint => (left > 64n ? 0n : a << (left < -64n ? -64n : left));
const OPERATIONS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | boolean>> = {
  ...{ '|': (a, b) => a | b, '^': (a, b) => a ^ b, '&': (a, b) => a & b, '+': (a, b) => a + b, '-': (a, b) => a - b },
  ...{
    '*': (a, b) => a * b,
    '/': (a, b) => a / b,
    '%': (a, b) => a % b,
    '<<': shifted,
    '>>': (a, b) => shifted(a, -b),
  },
  ...{ '==': (a, b) => a === b, '!=': (a, b) => a !== b, '<': (a, b) => a < b, '>': (a, b) => a > b },
  ...{ '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
};

function intmax(value: bigint | boolean, unsigned = false): Intmax {
  return { value: (unsigned ? BigInt.asUintN : BigInt.asIntN)(64, BigInt(value)), unsigned };
}

function applied(op: string, a: IntmaxOrDoubt, b: IntmaxOrDoubt): IntmaxOrDoubt {
  if (op === '&&' || op === '||') {
    const settles = (one: IntmaxOrDoubt): boolean => typeof one !== 'string' && (one.value !== 0n) === (op === '||');
    if (settles(a) || settles(b)) return intmax(op === '||');
    return [a, b].find((one) => typeof one === 'string') ?? intmax(op === '&&');
  }
  if (typeof a === 'string' || typeof b === 'string') return typeof a === 'string' ? a : b;
  if ((op === '/' || op === '%') && b.value === 0n) return 'this divides by zero';
  if (op === '<<' || op === '>>') return intmax(OPERATIONS[op](a.value, b.value), a.unsigned);
  const unsigned = a.unsigned || b.unsigned;
  const result = OPERATIONS[op](intmax(a.value, unsigned).value, intmax(b.value, unsigned).value);
  return intmax(result, unsigned && typeof result === 'bigint');
}

/** Macros are expanded already. A name that is left is 0, unless its token has a doubt. */
export function conditionValue(tokens: readonly CToken[], place: SourcePlace): boolean | string {
  let at = 0;
  const accept = (text: string): boolean => tokens[at]?.text === text && ++at > 0;
  const expected = (what: string): never => refuse(place, `expected ${what} in this condition`);

  function primary(depth: number): IntmaxOrDoubt {
    if (depth > MAX_DEPTH) refuse(place, `the code nests more than ${MAX_DEPTH} deep, which is the limit`);
    const token = tokens[at++] ?? expected('a value');
    if (token.doubt) {
      // It may be a macro that takes arguments.
      for (let open = Number(accept('(')); open > 0 && at < tokens.length; at++) {
        open += Number(tokens[at].text === '(') - Number(tokens[at].text === ')');
      }
      return token.doubt;
    }
    if (token.kind === 'name') return intmax(0n);
    if (token.kind === 'character') return intmax(characterValue(token));
    if (token.kind === 'number') {
      const { value, suffix } = numeralOf(token.text) ?? expected('a whole number');
      return intmax(value, suffix.includes('u') || BigInt.asIntN(64, value) < 0n);
    }
    if (token.text === '(') {
      const inner = choice(depth + 1);
      return accept(')') ? inner : expected('")"');
    }
    if (!/^[-+~!]$/.test(token.text)) expected('a value');
    const operand = primary(depth + 1);
    if (token.text === '!') return applied('==', operand, intmax(0n));
    return applied(token.text === '~' ? '^' : token.text, intmax(token.text === '~' ? -1n : 0n), operand);
  }

  function infix(lowest: number, depth: number): IntmaxOrDoubt {
    for (let left = primary(depth); ;) {
      const level = PRECEDENCE.get(tokens[at]?.text) ?? -1;
      if (level < lowest) return left;
      left = applied(tokens[at++].text, left, infix(level + 1, depth));
    }
  }

  function choice(depth: number): IntmaxOrDoubt {
    const test = infix(0, depth);
    if (!accept('?')) return test;
    const yes = choice(depth + 1);
    const no = accept(':') ? choice(depth + 1) : expected('":"');
    if (typeof test === 'string') return test;
    const chosen = test.value === 0n ? no : yes;
    const unsigned = [yes, no].some((one) => typeof one !== 'string' && one.unsigned);
    return typeof chosen === 'string' ? chosen : intmax(chosen.value, unsigned);
  }

  const whole = choice(0);
  if (at < tokens.length) expected('an operator');
  return typeof whole === 'string' ? whole : whole.value !== 0n;
}
