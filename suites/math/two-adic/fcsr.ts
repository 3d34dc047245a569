// The feedback with carry shift register of a fraction u/v, after Klapper and Goresky. Its taps are the 1 bits of
// v + 1. At each step it adds the tapped cells to its carry, shifts in the low bit of the sum and keeps the rest.
import { bitLength } from '../../../generators/words';
import { bitAt, type Bits, countOnes, fromBigInt, toBigInt, trailingZeros, zeroBits } from '../bits';
import { type Fraction, heightOf } from './fractions';

export interface Fcsr {
  readonly fraction: Fraction;
  /** Bit j is set if the cell that is j steps old is tapped. */
  readonly taps: Bits;
  readonly tapCount: number;
  readonly cells: number;
  readonly carryCells: number;
}

/** Running a register cell by cell takes a step for each tap and bit. */
const MAX_TAP_STEPS = 2 ** 18;

/** The least k with 2^k ≥ value. */
export function ceilLog2(value: bigint): number {
  return bitLength(value - 1n);
}

export function buildFcsr(fraction: Fraction): Fcsr {
  const { numerator, denominator } = fraction;
  const taps = fromBigInt(denominator + 1n, bitLength(denominator + 1n));
  const tapCount = countOnes(taps);
  const periodic = -denominator <= numerator && numerator <= 0n;
  const constant = periodic && denominator === 1n;
  return {
    fraction,
    taps,
    tapCount,
    cells: constant ? 0 : Math.max(ceilLog2(heightOf(fraction)), taps.length - 1),
    // With w taps the carry stays within 0..w − 1 on a cycle, and within −1..w on the way to one.
    carryCells: ceilLog2(BigInt(periodic ? tapCount : tapCount + 2)),
  };
}

function tapPositions({ words }: Bits): number[] {
  const positions: number[] = [];
  words.forEach((word, index) => {
    for (let rest = word; rest !== 0; rest &= rest - 1) positions.push(32 * index + trailingZeros(rest));
  });
  return positions;
}

/** The first `length` output bits. The register is loaded by subtracting u, a bit at each of its first steps. */
export function runFcsr({ fraction, taps, cells }: Fcsr, length: number): Bits {
  const positions = tapPositions(taps);
  const load = fromBigInt(fraction.numerator, cells);
  const output = zeroBits(length);
  let carry = 0;
  for (let step = 0; step < length; step++) {
    if (step < cells) carry -= bitAt(load, step);
    else if (step === cells) carry -= Number(fraction.numerator >> BigInt(cells));
    for (let tap = 0; tap < positions.length && positions[tap] <= step; tap++) {
      carry += bitAt(output, step - positions[tap]);
    }
    output.words[step >>> 5] |= (carry & 1) << step;
    carry >>= 1;
  }
  return output;
}

/** Whether the register's output starts with these bits. A long run takes all its steps in one multiplication. */
export function generates(fcsr: Fcsr, bits: Bits): boolean {
  if (bits.length * fcsr.tapCount <= MAX_TAP_STEPS) {
    return runFcsr(fcsr, bits.length).words.every((word, index) => word === bits.words[index]);
  }
  const { numerator, denominator } = fcsr.fraction;
  return BigInt.asUintN(bits.length, toBigInt(bits) * denominator - numerator) === 0n;
}
