import type { SequenceCheck } from '../sequence/check';
import type { Measurement } from '../sequence/claim';
import {
  type Bounds,
  deriveFromNegation,
  indicesWhere,
  isPowerOfTwo,
  lagText,
  perBitFigure,
  requirementOnBits,
  twoPart,
} from '../derived/per-bit';
import { type LowerBounds, lowerBound } from '../derived/lower-bounds';
import { halfPeriodOf, type Sequence } from '../sequence/sequence';
import { bitsText, lengthText } from '../sequence/wording';

/** Theorem 8.8: the period is a multiple of the lower bound and a divisor of the upper. */
function boundsOf(sequence: Sequence, bit: number): Bounds {
  const upper = 2n * halfPeriodOf(sequence, bit);
  return { lower: twoPart(upper), upper };
}

function withinTheorem(sequence: Sequence): string {
  const period = lagText(sequence, 1);
  return isPowerOfTwo(sequence.round)
    ? `Bit j has the period ${period}.`
    : `Bit j has the period ${period}, or that over an odd factor of m.`;
}

function allLong({ stateBits }: Sequence): string {
  return `Every bit has a period of at least 2^${stateBits}.`;
}

function againstTheorem(periods: number[], sequence: Sequence): Omit<Measurement, 'values'> {
  const figures = { periods: perBitFigure(periods, (bit) => boundsOf(sequence, bit)) };
  const failing = indicesWhere(periods, (period, bit) => {
    const { lower, upper } = boundsOf(sequence, bit);
    return BigInt(period) % lower !== 0n || upper % BigInt(period) !== 0n;
  });
  if (failing.length === 0) return { holds: true, summary: withinTheorem(sequence), figures };
  const [bit] = failing;
  const { lower, upper } = boundsOf(sequence, bit);
  return {
    holds: false,
    summary: `${bitsText(failing)}: the period is wrong; bit ${bit} has ${lengthText(periods[bit])} where ${lengthText(upper)} is wanted.`,
    witness: { bit, period: String(periods[bit]), shouldBeMultipleOf: String(lower), shouldDivide: String(upper) },
    figures,
  };
}

/** Proposition 9.1 is the yardstick where the bits are mixed. */
function againstStateSize(periods: number[], sequence: Sequence): Omit<Measurement, 'values'> {
  const figures = { periods: perBitFigure(periods) };
  const bit = periods.findIndex((period) => period % 2 ** sequence.stateBits !== 0);
  if (bit < 0) return { holds: true, summary: allLong(sequence), figures };
  const [least, most] = [Math.min(...periods), Math.max(...periods)].map(lengthText);
  return {
    holds: false,
    summary: least === most ? `Every bit has the period ${most}.` : `The bits have periods from ${least} to ${most}.`,
    witness: { bit, period: String(periods[bit]), shouldBeMultipleOf: String(1n << BigInt(sequence.stateBits)) },
    figures,
  };
}

export type BitPeriodValues = Readonly<{ perBit: readonly string[] } & Partial<LowerBounds>>;

export const bitPeriods: SequenceCheck<'bit-periods', BitPeriodValues> = {
  name: 'bit-periods',
  onLowBits: 'per-bit',
  requirement: (sequence) => requirementOnBits(sequence, 'welcome'),

  measure(orbit, sequence) {
    const periods = orbit.planes().map(({ length }) => length);
    const compare = sequence.lowestBit === undefined ? againstStateSize : againstTheorem;
    return { ...compare(periods, sequence), values: { perBit: periods.map(String) } };
  },

  derive(premises, sequence) {
    const [half, whole] = [lagText(sequence), lagText(sequence, 1)];
    return deriveFromNegation(premises, sequence, {
      method: 'Theorem 8.8',
      pass: { summary: withinTheorem(sequence), lines: [`So its shortest period divides ${whole} but not ${half}.`] },
      fail: {
        summary: `bit j has a period of at most ${half} where ${whole} is wanted.`,
        line: 'So its period has fewer factors 2 than Theorem 8.8 gives.',
      },
    });
  },

  bound: lowerBound({
    noun: 'a period',
    of: (divisor) => divisor,
    line: 'A period is no shorter than a divisor of it.',
    isWelcome: true,
  }),
};
