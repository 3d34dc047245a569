// Compatible functions as trees, which can be shrunk, printed as formulas and read modulo any prime power.

/** `/` is a / (1 + p·b) and `**` is (1 + p·a)^b, so that every tree is defined everywhere (section 4.2). */
export type BinaryOperator = '+' | '-' | '*' | '&' | '|' | '^' | '/' | '**';
/** `<<` multiplies by p^k and `power` raises to k; the others ignore k. `table` only marks a formula that spells one. */
export type UnaryOperator = 'neg' | '~' | '<<' | 'power' | 'table';
export type TermOperator = BinaryOperator | UnaryOperator;

export type Term =
  | { readonly op: 'var'; readonly name: string }
  | { readonly op: 'const'; readonly value: bigint }
  | { readonly op: UnaryOperator; readonly a: Term; readonly k: number }
  | { readonly op: BinaryOperator; readonly a: Term; readonly b: Term };

export const variable = (name: string): Term => ({ op: 'var', name });
export const constant = (value: bigint | number): Term => ({ op: 'const', value: BigInt(value) });
export const binary = (op: BinaryOperator, a: Term, b: Term): Term => ({ op, a, b });
export const X = variable('x');

export function isConstant(term: Term, value: bigint): boolean {
  return term.op === 'const' && term.value === value;
}

export function sum(...terms: Term[]): Term {
  const kept = terms.filter((term) => !isConstant(term, 0n));
  return kept.length === 0 ? constant(0) : kept.reduce((a, b) => binary('+', a, b));
}

export function times(factor: bigint | number, term: Term): Term {
  if (term.op === 'const') return constant(BigInt(factor) * term.value);
  if (BigInt(factor) === 0n) return constant(0);
  return BigInt(factor) === 1n ? term : binary('*', constant(factor), term);
}

/** `outer` with `inner` in the place of a variable. */
export function compose(outer: Term, inner: Term, name = 'x'): Term {
  if (outer.op === 'var') return outer.name === name ? inner : outer;
  if (outer.op === 'const') return outer;
  const a = compose(outer.a, inner, name);
  return 'b' in outer ? { ...outer, a, b: compose(outer.b, inner, name) } : { ...outer, a };
}

export const shifted = (g: Term): Term => compose(g, sum(X, constant(1)));

export function difference(a: Term, b: Term): Term {
  if (a.op === 'const' && b.op === 'const') return constant(a.value - b.value);
  return isConstant(b, 0n) ? a : binary('-', a, b);
}

/** c + x + p·Δg, a single cycle whenever p does not divide c (Theorem 6.18). */
export function deltaForm(g: Term, c = constant(1), p = 2): Term {
  return sum(c, X, times(p, difference(shifted(g), g)));
}

export function partsOf(term: Term): Term[] {
  if ('b' in term) return [term.a, term.b];
  return 'a' in term ? [term.a] : [];
}

export function depthOf(term: Term): number {
  return term.op === 'table' ? 0 : Math.max(-1, ...partsOf(term).map(depthOf)) + 1;
}

export function operatorsOf(term: Term, found = new Set<TermOperator>()): Set<TermOperator> {
  if ('a' in term) found.add(term.op);
  if (term.op !== 'table') for (const part of partsOf(term)) operatorsOf(part, found);
  return found;
}

function variablesOf(term: Term): string[] {
  return term.op === 'var' ? [term.name] : partsOf(term).flatMap(variablesOf);
}

function isProduct({ op }: Term): boolean {
  return op === '*' || op === 'power';
}

/** The term in the expression language. For an odd p, `<<` and the bitwise operators stand for those on digits. */
export function formulaOf(term: Term, p = 2): string {
  const operand = (part: Term, bare = false): string => {
    const atom = part.op === 'var' || (part.op === 'const' && part.value >= 0n);
    return atom || bare ? print(part) : `(${print(part)})`;
  };
  const unit = (part: Term): string => `(1 + ${p}*${operand(part)})`;
  const print = (part: Term): string => {
    switch (part.op) {
      case 'var':
        return part.name;
      case 'const':
        return part.value > 0xffffn ? `0x${part.value.toString(16)}` : String(part.value);
      case 'table':
        return print(part.a);
      case 'neg':
        return `-${operand(part.a)}`;
      case '~':
        return `~${operand(part.a)}`;
      case '<<':
        return `${operand(part.a)} << ${part.k}`;
      case 'power':
        return `${operand(part.a)}**${part.k}`;
      case '/':
        return `${operand(part.a)} / ${unit(part.b)}`;
      case '**':
        // A constant exponent must be a small whole number, while one that has a variable is a word.
        return `${unit(part.a)}**${part.b.op === 'const' || variablesOf(part.b).length > 0 ? operand(part.b) : `(0*${variablesOf(term)[0] ?? 'x'} + ${operand(part.b)})`}`;
      case '*':
        return `${operand(part.a, isProduct(part.a))}*${operand(part.b, part.b.op === 'power')}`;
      case '+':
      case '-': {
        const left = operand(part.a, isProduct(part.a) || part.a.op === '+' || part.a.op === '-');
        return `${left} ${part.op} ${operand(part.b, isProduct(part.b))}`;
      }
      default:
        return `${operand(part.a, part.a.op === part.op)} ${part.op} ${operand(part.b)}`;
    }
  };
  return print(term);
}
