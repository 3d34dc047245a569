import { bitLength } from '../../../generators/words';
import type { Bits } from '../bits';
import { buildFcsr, ceilLog2, generates } from './fcsr';
import { approximatingFraction } from './approximation';
import { type Fraction, heightOf, periodicFractions } from './fractions';
import { shortestPeriod } from '../period';

/** The reduced fraction u/v whose 2-adic expansion is the sequence, and the size of its FCSR. */
export interface TwoAdic extends Fraction {
  /** log2 max(|u|, |v|). */
  readonly complexity: number;
  /** The exact ceiling of `complexity`. */
  readonly registerCells: number;
  /** The cells of the register and of its carry. */
  readonly span: number;
}

function log2(value: bigint): number {
  const dropped = Math.max(0, bitLength(value) - 1000);
  return dropped + Math.log2(Number(value >> BigInt(dropped)));
}

function measure(fraction: Fraction, bits: Bits): TwoAdic {
  const fcsr = buildFcsr(fraction);
  if (!generates(fcsr, bits)) throw new Error(`the FCSR found for ${bits.length} bits does not generate them`);
  const height = heightOf(fraction);
  return { ...fraction, complexity: log2(height), registerCells: ceilLog2(height), span: fcsr.cells + fcsr.carryCells };
}

/** The 2-adic measures of sequences with these periods. Much quicker than one at a time where lengths agree. */
export function twoAdicComplexities(cycles: readonly Bits[]): TwoAdic[] {
  const shortest = cycles.map(shortestPeriod);
  return periodicFractions(shortest).map((fraction, index) => measure(fraction, shortest[index]));
}

/** The 2-adic measures of the sequence with this period. */
export function twoAdicComplexity(cycle: Bits): TwoAdic {
  return twoAdicComplexities([cycle])[0];
}

/** The least 2-adic complexity of any sequence that starts with these bits. */
export function prefixTwoAdicComplexity(bits: Bits): TwoAdic {
  return measure(approximatingFraction(bits), bits);
}
