// Polynomials over GF(2), as BigInts whose bit e is the coefficient of X^e.
import { range } from '../../../generators/range';
import { bitLength, limbsOf, readWord, valuation, writeWord } from '../../../generators/words';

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

/** The square of each hexadecimal digit, which has a 0 between its bits. */
const SPREAD = range(16).map((digit) => parseInt(digit.toString(2), 4));

const PLACES_AT_ONCE = 4;

/** Arithmetic modulo one polynomial. Inside, a residue is an array of limbs. */
export class Residues {
  private readonly degree: number;
  private readonly limbs: number;
  private readonly modulus: Uint32Array;
  /** So many hexadecimal places have squares that need no reduction. */
  private readonly lowPlaces: number;
  /** Squaring is linear. For each higher place, this has the squares of its 16 digits. */
  private readonly squares: Uint32Array;

  constructor(modulus: bigint) {
    const degree = (this.degree = degreeOf(modulus));
    const limbs = (this.limbs = limbsOf(degree + 1));
    this.modulus = this.split(modulus);
    this.lowPlaces = PLACES_AT_ONCE * Math.floor(degree / 8 / PLACES_AT_ONCE);
    const places = PLACES_AT_ONCE * Math.ceil(degree / 4 / PLACES_AT_ONCE);
    const squares = (this.squares = new Uint32Array((places - this.lowPlaces) * 16 * limbs));
    const square = this.reduced(this.split(1n << BigInt(8 * this.lowPlaces)));
    for (let place = 0; place < squares.length; place += 16 * limbs) {
      for (let below = limbs; below < 16 * limbs; below *= 2) {
        for (let at = 0; at < below; at++) squares[place + below + at] = squares[place + at] ^ square[at % limbs];
        this.timesX(this.timesX(square));
      }
    }
  }

  /** Of a reduced value. */
  square(value: bigint): bigint {
    return readWord(this.squareInto(new Uint32Array(this.limbs), this.split(value)), 0, this.limbs);
  }

  powerOfX(exponent: bigint): bigint {
    let [power, spare] = [this.reduced(this.split(1n)), this.split(0n)];
    for (const digit of exponent.toString(2)) {
      [power, spare] = [this.squareInto(spare, power), power];
      if (digit === '1') this.timesX(power);
    }
    return readWord(power, 0, this.limbs);
  }

  private split(value: bigint): Uint32Array {
    const limbs = new Uint32Array(this.limbs);
    writeWord(limbs, 0, this.limbs, value);
    return limbs;
  }

  /** In place, for a value of no higher degree than the modulus. */
  private reduced(value: Uint32Array): Uint32Array {
    const { degree, limbs, modulus } = this;
    if ((value[degree >> 5] >>> (degree & 31)) & 1) for (let at = 0; at < limbs; at++) value[at] ^= modulus[at];
    return value;
  }

  private timesX(value: Uint32Array): Uint32Array {
    for (let at = this.limbs - 1; at > 0; at--) value[at] = (value[at] << 1) | (value[at - 1] >>> 31);
    value[0] <<= 1;
    return this.reduced(value);
  }

  private squareInto(sum: Uint32Array, value: Uint32Array): Uint32Array {
    const { degree, limbs, lowPlaces, squares } = this;
    sum.fill(0);
    const digitAt = (place: number): number => (value[place >> 3] >>> (4 * (place & 7))) & 15;
    const rowAt = (place: number): number => (16 * (place - lowPlaces) + digitAt(place)) * limbs;
    for (let place = 0; place < lowPlaces; place++) sum[place >> 2] ^= SPREAD[digitAt(place)] << (8 * (place & 3));
    for (let place = lowPlaces; 4 * place < degree; place += PLACES_AT_ONCE) {
      const [a, b, c, d] = [rowAt(place), rowAt(place + 1), rowAt(place + 2), rowAt(place + 3)];
      for (let at = 0; at < limbs; at++)
        sum[at] ^= squares[a + at] ^ squares[b + at] ^ squares[c + at] ^ squares[d + at];
    }
    return sum;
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
