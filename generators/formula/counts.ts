// Counts and exponents are whole numbers, not n-bit words: `x >> 8` shifts by 8 even at 3 bits, and `n/2` is half of n.
import { type Path, PlacedError } from '../errors';
import type { Unary } from '../graph/node';
import { rowOf } from '../graph/operators';
import { LIMITS } from '../limits';
import { bitLength, popcount } from '../words';
import type { Scope } from './scope';
import { type Operator, partsOf, type Syntax } from './syntax';

const MAX_BITS = 4096n;
const MAX_DEPTH = 8 * LIMITS.nesting;
const MAX_VISITS = 50 * LIMITS.operations;
const TOO_LARGE = `this is too large to compute: the limit is ${MAX_BITS} bits`;

/** A formula's value in the integers; or, for a constant that has none, the refusal; or undefined if it varies. */
export type Whole = bigint | PlacedError | undefined;

/** In which formula a piece of syntax stands, and inside a function, the value of its argument. */
export interface WholeSite {
  readonly path: Path;
  readonly x?: Whole;
}

function sizeOf(value: bigint): bigint {
  return BigInt(bitLength(value < 0n ? -value : value));
}

/** A text says why there is no value. */
type Rule = (a: bigint, b: bigint, n: number) => bigint | string;

function counted(rule: Rule): Rule {
  return (a, count, n) => (count < 0n ? `a count cannot be negative, and this one is ${count}` : rule(a, count, n));
}

function raised(base: bigint, exponent: bigint): bigint | string {
  if (exponent < 0n && sizeOf(base) !== 1n) return `${base}**${exponent} is not a whole number`;
  if (sizeOf(base) <= 1n) return exponent === 0n ? 1n : base ** (2n - (exponent & 1n));
  return (sizeOf(base) - 1n) * exponent < MAX_BITS ? base ** exponent : TOO_LARGE;
}

const OPERATORS: Readonly<Record<Operator, Rule>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '/': (a, b) => (b !== 0n && a % b === 0n ? a / b : `${a}/${b} is not a whole number`),
  '%': (a, b) => (a >= 0n && b > 0n ? a % b : `the remainder of ${a} and ${b} is ambiguous`),
  '**': raised,
  '<<': counted((a, count) => (a === 0n || count <= MAX_BITS ? a && a << count : TOO_LARGE)),
  '>>': counted((a, count) => a >> (count < MAX_BITS ? count : MAX_BITS + 1n)),
  '==': (a, b) => BigInt(a === b),
  '!=': (a, b) => BigInt(a !== b),
  '<': (a, b) => BigInt(a < b),
  '>': (a, b) => BigInt(a > b),
  '<=': (a, b) => BigInt(a <= b),
  '>=': (a, b) => BigInt(a >= b),
};

function onWord(op: 'rev' | 'clz' | 'ctz' | 'rotl', a: bigint, bits: number, k = 0n): bigint {
  const count = Number(((k % BigInt(bits)) + BigInt(bits)) % BigInt(bits));
  return rowOf<Unary>({ op }).value({ op, bits, k: count }, BigInt.asUintN(bits, a), 0n, 0n);
}

function exactBinomial(value: bigint, index: bigint): bigint | string {
  let result = 1n;
  for (let j = 0n; j < index && result !== 0n; j++) {
    result = (result * (value - j)) / (j + 1n);
    if (sizeOf(result) > MAX_BITS || j > LIMITS.binomialIndex) return TOO_LARGE;
  }
  return result;
}

const FUNCTIONS = new Map<string, Rule>([
  ['bit', counted((a, index) => (a >> (index < MAX_BITS ? index : MAX_BITS + 1n)) & 1n)],
  ['binom', counted(exactBinomial)],
  ['rotl', (a, k, n) => onWord('rotl', a, n, k)],
  ['rotr', (a, k, n) => onWord('rotl', a, n, -k)],
  ['rev', (a, _, n) => onWord('rev', a, n)],
  ['clz', (a, _, n) => onWord('clz', a, n)],
  ['ctz', (a, _, n) => onWord('ctz', a, n)],
  ['popcount', (a, _, n) => BigInt(popcount(BigInt.asUintN(n, a)))],
]);

function arityOf(builtIn: string): number {
  return ['bit', 'binom', 'rotl', 'rotr'].includes(builtIn) ? 2 : 1;
}

/** Computes the constant parts of a design's formulas exactly. */
export class WholeNumbers {
  private readonly known = new Map<Syntax, Map<Whole, Whole>>();
  private depth = 0;
  private visits = 0;

  /** `width` is called whenever a value depends on n. */
  constructor(
    private readonly scope: Scope,
    private readonly width: () => number,
  ) {}

  of(syntax: Syntax, site: WholeSite): Whole {
    const known = this.known.get(syntax) ?? new Map<Whole, Whole>();
    this.known.set(syntax, known);
    if (known.has(site.x)) return known.get(site.x);
    if (++this.depth > MAX_DEPTH || ++this.visits > MAX_VISITS) {
      throw new PlacedError(site.path, 'definitions are nested too deep', syntax.at);
    }
    // Marked first, so that a circular definition ends here.
    known.set(site.x, undefined);
    known.set(site.x, this.compute(syntax, site));
    this.depth--;
    return known.get(site.x);
  }

  private compute(syntax: Syntax, site: WholeSite): Whole {
    const parts = partsOf(syntax).map((part) => this.of(part, site));
    const apply = (rule: Rule, a: Whole, b: Whole, at: number, n = 0): Whole => {
      if (a === undefined || b === undefined) return undefined;
      if (typeof a !== 'bigint' || typeof b !== 'bigint') return typeof a === 'bigint' ? b : a;
      const value = rule(a, b, n);
      if (typeof value === 'bigint' && sizeOf(value) <= MAX_BITS) return value;
      const reason = typeof value === 'string' ? value : TOO_LARGE;
      return new PlacedError(site.path, `a count or an exponent is computed exactly, and ${reason}`, at);
    };
    switch (syntax.kind) {
      case 'number':
        return apply(OPERATORS['+'], BigInt(syntax.text), 0n, syntax.at);
      case 'name':
        return this.named(syntax.name, site);
      case 'group':
        return parts[0];
      case '-':
      case '~':
        return apply(OPERATORS['-'], syntax.kind === '-' ? 0n : -1n, parts[0], syntax.at);
      case 'chain':
        return syntax.links.reduce<Whole>(
          (left, { operator, at }, index) => apply(OPERATORS[operator], left, parts[index + 1], at),
          parts[0],
        );
      case 'entry':
        return undefined;
      case 'call': {
        const [body, rule] = [this.scope.functions.get(syntax.name), FUNCTIONS.get(syntax.name)];
        // A faulty call is left to be refused where it is built.
        if (parts.length !== (body ? 1 : arityOf(syntax.name)) || parts.includes(undefined)) return undefined;
        if (body) return this.of(body, { path: ['functions', syntax.name], x: parts[0] });
        if (!rule) return undefined;
        const usesWidth = syntax.name !== 'bit' && syntax.name !== 'binom';
        return apply(rule, parts[0], parts[1] ?? 0n, syntax.at, usesWidth ? this.width() : 0);
      }
    }
  }

  private named(name: string, site: WholeSite): Whole {
    if (name === 'x') return site.x;
    if (name === 'n') return BigInt(this.width());
    const { scope } = this;
    // As a word it would wrap where the whole number does not.
    if (scope.free.includes(name)) return new PlacedError(site.path, `this needs the value of ${name}`);
    if (scope.symbols.has(name)) return undefined;
    const body = scope.lets.get(name);
    return body ? this.of(body, { path: scope.pathOf(name) }) : scope.params.get(name);
  }
}
