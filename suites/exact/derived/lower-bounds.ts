// Lower bounds at the full width for a measure of single bits, from what is known to divide the period of each.
import { lcmOf } from '../../math/primes/modular';
import { periodText } from '../parts/wording';
import type { SequenceCheck } from '../sequence/check';

/** As decimal strings: a bound for each bit, and one that some bit reaches. */
export type LowerBounds = Readonly<{ atLeast: readonly string[]; someBitAtLeast: string }>;

interface Measure {
  /** With its article. */
  readonly noun: string;
  /** The least that it can be for a bit whose period is a multiple of this. */
  of(divisor: bigint): bigint;
  /** Why. */
  readonly line: string;
  /** Whether it counts as a pass that the number of states divides the period of every bit (Proposition 9.1). */
  readonly isWelcome?: boolean;
}

function least(values: readonly bigint[]): bigint {
  return values.reduce((low, value) => (value < low ? value : low));
}

function most(values: readonly bigint[]): bigint {
  return values.reduce((high, value) => (value > high ? value : high));
}

/** A bound that is a little above a power of 2 is given as that. */
export function boundText(bound: bigint): string {
  const rounded = (bound >> 16n) << 16n;
  return periodText(rounded > 1n << 20n && (rounded & (rounded - 1n)) === 0n ? rounded : bound);
}

export function lowerBound({ noun, of, line, isWelcome }: Measure): NonNullable<SequenceCheck['bound']> {
  return async (bounds, { stateBits, lowestBit }, derived) => {
    const periods = await bounds.bitPeriods();
    if (!periods) return undefined;
    const { divisors, primePowers, computations } = periods;
    const perBit = divisors.map(of);
    // Which bit has a prime power is not known, so the bound is that of the one where it would count least.
    const distinct = [...new Set(divisors)];
    const some = most([
      ...perBit,
      ...primePowers.map((power) => least(distinct.map((divisor) => of(lcmOf([divisor, power]))))),
    ]);
    const values = { atLeast: perBit.map(String), someBitAtLeast: String(some), ...derived?.values };
    if (derived?.holds === false) return { ...derived, values };

    const every = least(perBit);
    const ofSome = `some bit has ${every > 1n ? 'one' : noun} of at least ${boundText(some)}`;
    const ofEvery = `Every bit has ${noun} of at least ${boundText(every)}${boundText(some) === boundText(every) ? '' : `, and ${ofSome}`}.`;
    const summary = every > 1n ? ofEvery : `Not every bit has a bound, but ${ofSome}.`;
    const lines = [...new Set([...(derived?.lines ?? []), ...periods.lines]), line];
    if (derived) {
      const allWidths = derived.allWidths && computations.length === 0;
      // The theorems on periods and on linear complexity state their own lower bounds.
      const both = isWelcome ? derived.summary : `${derived.summary} ${summary}`;
      return { ...derived, summary: both, values, lines, computations, allWidths };
    }
    const isLong = divisors.every((divisor) => BigInt.asUintN(stateBits, divisor) === 0n);
    const holds = (isWelcome && isLong && lowestBit === undefined) || undefined;
    return { holds, summary, values, method: holds ? 'Proposition 9.1' : 'jumps ahead', lines, computations };
  };
}
