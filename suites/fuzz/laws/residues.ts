// Terms evaluated on all residues at once. The engines know only powers of 2; this knows any modulus below 46,341.
import type { ResidueRing } from '../arbitraries/ring';
import type { BinaryOperator, Term } from '../arbitraries/term';

const { floor, max, min } = Math;

function raise(base: number, exponent: number, modulus: number): number {
  let result = 1;
  for (let square = base, rest = exponent; rest > 0; rest >>= 1) {
    if (rest & 1) result = (result * square) % modulus;
    square = (square * square) % modulus;
  }
  return result;
}

function byDigits(a: number, b: number, { p, modulus }: ResidueRing, digit: (a: number, b: number) => number): number {
  let result = 0;
  for (let place = 1; place < modulus; place *= p) result += digit(floor(a / place) % p, floor(b / place) % p) * place;
  return result;
}

/** For an odd p the bitwise operators become the minimum, the maximum and the sum without carry of digits. */
function operate(op: BinaryOperator, a: number, b: number, ring: ResidueRing): number {
  const { p, modulus } = ring;
  switch (op) {
    case '+':
      return (a + b) % modulus;
    case '-':
      return (a + modulus - b) % modulus;
    case '*':
      return (a * b) % modulus;
    case '/':
      // The units 1 + p·b form a group of order modulus / p.
      return (a * raise((1 + p * b) % modulus, modulus / p - 1, modulus)) % modulus;
    case '**':
      return raise((1 + p * a) % modulus, b, modulus);
    case '&':
      return p === 2 ? a & b : byDigits(a, b, ring, min);
    case '|':
      return p === 2 ? a | b : byDigits(a, b, ring, max);
    case '^':
      return p === 2 ? a ^ b : byDigits(a, b, ring, (left, right) => (left + right) % p);
  }
}

function operateAlone(term: Extract<Term, { k: number }>, a: number, { p, modulus }: ResidueRing): number {
  switch (term.op) {
    case 'neg':
      return (modulus - a) % modulus;
    case '~':
      return modulus - 1 - a;
    case '<<':
      return (a * raise(p, term.k, modulus)) % modulus;
    case 'power':
      return raise(a, term.k, modulus);
    case 'table':
      return a;
  }
}

/** The term's values. With several variables the index is x + modulus·y + ... */
export function valuesOf(term: Term, ring: ResidueRing, variables: readonly string[] = ['x']): Int32Array {
  const { modulus } = ring;
  const values = 'a' in term ? valuesOf(term.a, ring, variables) : new Int32Array(modulus ** variables.length);
  if (term.op === 'const') return values.fill((Number(term.value % BigInt(modulus)) + modulus) % modulus);
  if (term.op === 'var') {
    const stride = modulus ** variables.indexOf(term.name);
    for (let i = 0; i < values.length; i++) values[i] = floor(i / stride) % modulus;
  } else if ('b' in term) {
    const right = valuesOf(term.b, ring, variables);
    for (let i = 0; i < values.length; i++) values[i] = operate(term.op, values[i], right[i], ring);
  } else {
    for (let i = 0; i < values.length; i++) values[i] = operateAlone(term, values[i], ring);
  }
  return values;
}

/** The values of Σ a_i·binom(x, i), by running sums: the differences of binom(x, i) are binom(x, i − 1). */
export function mahlerValues(coefficients: readonly number[], modulus: number): Int32Array {
  const differences = coefficients.map((coefficient) => coefficient % modulus);
  return new Int32Array(modulus).map(() => {
    const value = differences[0];
    for (let i = 1; i < differences.length; i++) differences[i - 1] = (differences[i - 1] + differences[i]) % modulus;
    return value;
  });
}
