// Polynomials over GF(2), as BigInts whose bit e is the coefficient of X^e.
import { bitLength, valuation } from '../../../generators/words';

export const X = 2n;

export function degreeOf(polynomial: bigint): number {
  return bitLength(polynomial) - 1;
}

/** As a design file lists them: highest first. */
export function exponentsOf(polynomial: bigint): number[] {
  return [...polynomial.toString(2)].flatMap((digit, index, all) => (digit === '1' ? [all.length - 1 - index] : []));
}

export function polynomialText(polynomial: bigint, maxTerms = Infinity): string {
  const terms = exponentsOf(polynomial).map((exponent) => ['1', 'X'][exponent] ?? `X^${exponent}`);
  return (terms.length > maxTerms ? [...terms.slice(0, 3), '…', ...terms.slice(-2)] : terms).join(' + ');
}

export function multiply(left: bigint, right: bigint): bigint {
  return exponentsOf(right).reduce((product, exponent) => product ^ (left << BigInt(exponent)), 0n);
}

export function divide(dividend: bigint, divisor: bigint): { quotient: bigint; remainder: bigint } {
  let [quotient, remainder] = [0n, dividend];
  for (let shift = BigInt(degreeOf(dividend) - degreeOf(divisor)); shift >= 0n; shift--) {
    // Adding the divisor makes the number smaller exactly when it clears the leading term.
    const reduced = remainder ^ (divisor << shift);
    if (reduced < remainder) [quotient, remainder] = [quotient | (1n << shift), reduced];
  }
  return { quotient, remainder };
}

/** By cancelling the lowest terms, which needs no degrees. */
export function commonDivisor(left: bigint, right: bigint): bigint {
  if (left === 0n || right === 0n) return left | right;
  let [a, b] = [left >> BigInt(valuation(left)), right];
  while (b !== 0n) {
    while ((b & 1n) === 0n) b >>= 1n;
    if (b < a) [a, b] = [b, a];
    b ^= a;
  }
  return a << BigInt(valuation(left | right));
}

/** Every sum of some of the polynomials, at the index whose bits say which. */
function sumsOf(polynomials: readonly bigint[]): bigint[] {
  return polynomials.reduce((sums, next) => [...sums, ...sums.map((sum) => sum ^ next)], [0n]);
}

/** Arithmetic modulo one polynomial. */
export class Residues {
  private readonly top: bigint;
  /** Squaring is linear. For each hexadecimal place, this has the squares of its 16 digits. */
  private readonly squares: bigint[][] = [];

  constructor(private readonly modulus: bigint) {
    this.top = 1n << BigInt(degreeOf(modulus));
    let square = this.timesX(0n, 1n);
    for (let place = 0; 4 * place <= degreeOf(modulus); place++) {
      const four = [square];
      while (four.length < 5) four.push((square = this.timesX(this.timesX(square))));
      this.squares.push(sumsOf(four.slice(0, 4)));
    }
  }

  private timesX(value: bigint, plus = 0n): bigint {
    const shifted = (value << 1n) | plus;
    return shifted >= this.top ? shifted ^ this.modulus : shifted;
  }

  /** Of a reduced value. */
  square(value: bigint): bigint {
    const digits = value.toString(16);
    let sum = 0n;
    for (let place = 0; place < digits.length; place++) {
      sum ^= this.squares[place][parseInt(digits[digits.length - 1 - place], 16)];
    }
    return sum;
  }

  powerOfX(exponent: bigint): bigint {
    let result = this.timesX(0n, 1n);
    for (const digit of exponent.toString(2))
      result = digit === '1' ? this.timesX(this.square(result)) : this.square(result);
    return result;
  }
}

/** For each degree that occurs, the product of the distinct irreducible factors of that degree. */
export function factorsByDegree(polynomial: bigint): Map<number, bigint> {
  const groups = new Map<number, bigint>();
  const residues = new Residues(polynomial);
  let rest = polynomial;
  let frobenius = X;
  for (let degree = 1; 2 * degree <= degreeOf(rest); degree++) {
    // X^(2^d) + X is the product of the irreducible polynomials whose degree divides d.
    frobenius = residues.square(frobenius);
    const group = commonDivisor(rest, frobenius ^ X);
    if (group !== 1n) groups.set(degree, group);
    for (let shared = group; shared !== 1n; shared = commonDivisor(rest, shared)) rest = divide(rest, shared).quotient;
  }
  return rest === 1n ? groups : groups.set(degreeOf(rest), rest);
}
