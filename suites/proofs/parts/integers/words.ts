// Steps that are affine modulo 2^n.
import type { Machine } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { mask } from '../../../../generators/words';
import { commonMultiple } from '../../../math/primes/order';
import { mersenneFactors } from '../../lfsr/mersenne';
import { type AffineMap, type AffineOrbit, affineOrbit } from './affine';
import { affineRow, arithmeticStep } from './step';

/** A power of the matrix takes the cube of this. */
const MAX_WORDS = 17;

/** For a machine that reads nothing else. */
export function affineWords(machine: Machine): AffineMap | undefined {
  const { widths, bits } = machine;
  if (widths.length > MAX_WORDS || widths.some((width) => width !== bits)) return undefined;
  const [step, modulus] = [arithmeticStep(machine, widths.map(mask)), 1n << BigInt(bits)];
  const rows = step?.next.map((form) => affineRow(form, step.words, modulus));
  return rows?.every((row) => row !== undefined) ? { modulus, rows } : undefined;
}

/** The order of a map of r words divides a power of 2 times the lcm of 2^d − 1 for d up to r. */
export function wordOrbit(map: AffineMap, start: readonly bigint[]): AffineOrbit | undefined {
  const twos = { value: map.modulus * BigInt(2 ** start.length), primes: [2n], composites: [] };
  return affineOrbit(map, start, commonMultiple([twos, ...range(start.length).map((d) => mersenneFactors(d + 1))]));
}
