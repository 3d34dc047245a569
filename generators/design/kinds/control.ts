import { type Path, PlacedError } from '../../errors';
import type { Lfsr, Machine } from '../../machine';
import type { Integer, LfsrSpec } from '../spec';

export function lfsrOf({ polynomial: exponents, start = 1 }: LfsrSpec, path: Path): Lfsr {
  const repeated = exponents.findIndex((exponent, index) => exponents.indexOf(exponent) < index);
  if (repeated >= 0) {
    const reason = `the exponent ${exponents[repeated]} occurs twice; list exponents, not coefficients`;
    throw new PlacedError([...path, 'polynomial', repeated], reason);
  }
  const degree = Math.max(...exponents);
  if (degree === 0) throw new PlacedError([...path, 'polynomial'], 'the degree must be at least 1');
  if (BigInt(start) >> BigInt(degree) !== 0n) {
    throw new PlacedError([...path, 'start'], `must be from 0 to 2^${degree} − 1, to fit the register`);
  }
  const polynomial = exponents.reduce((sum, exponent) => sum | (1n << BigInt(exponent)), 0n);
  return { kind: 'lfsr', polynomial, degree, start: BigInt(start) };
}

export function controlOf(control: readonly Integer[] | { lfsr: LfsrSpec }, bits: number): Machine['control'] {
  if ('lfsr' in control) return lfsrOf(control.lfsr, ['control', 'lfsr']);
  return { kind: 'list', values: control.map((word) => BigInt.asUintN(bits, BigInt(word))) };
}
