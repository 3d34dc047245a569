// Arithmetic on whole numbers of any size, and modulo any of them.
import { gcd } from '../euclid';

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** From 0 to modulus − 1, also for a negative value. */
export function residue(value: bigint, modulus: bigint): bigint {
  const rest = value % modulus;
  return rest < 0n ? rest + modulus : rest;
}

/** Rounded down, for a positive divisor. */
export function floorQuotient(value: bigint, divisor: bigint): bigint {
  return (value - residue(value, divisor)) / divisor;
}

export function lcmOf(values: readonly bigint[]): bigint {
  return values.reduce((multiple, value) => (multiple / gcd(multiple, value)) * value, 1n);
}

export function productOf(values: readonly bigint[]): bigint {
  return values.reduce((product, value) => product * value, 1n);
}

export function powerModulo(base: bigint, exponent: bigint, modulus: bigint): bigint {
  const reduced = residue(base, modulus);
  let result = 1n;
  for (const digit of exponent.toString(2)) result = (result * result * (digit === '1' ? reduced : 1n)) % modulus;
  return result;
}

/** For a value that is coprime to the modulus. */
export function inverseModulo(value: bigint, modulus: bigint): bigint {
  let [a, b, u, v] = [residue(value, modulus), modulus, 1n, 0n];
  while (b !== 0n) [a, b, u, v] = [b, a % b, v, u - (a / b) * v];
  return residue(u, modulus);
}

/** The Jacobi symbol, for an odd positive modulus. Of a prime it is 1 for the squares and −1 for the others. */
export function jacobi(value: bigint, modulus: bigint): number {
  let [top, bottom, sign] = [residue(value, modulus), modulus, 1];
  while (top !== 0n) {
    for (; top % 2n === 0n; top /= 2n) if (bottom % 8n === 3n || bottom % 8n === 5n) sign = -sign;
    if (top % 4n === 3n && bottom % 4n === 3n) sign = -sign;
    [top, bottom] = [bottom % top, top];
  }
  return bottom === 1n ? sign : 0;
}

export function isSquare(value: bigint): boolean {
  if (value < 2n) return value >= 0n;
  let root = 1n << BigInt(2 * value.toString(16).length);
  while (root * root > value) root = (root + value / root) / 2n;
  return root * root === value;
}
