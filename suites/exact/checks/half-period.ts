import { bitAt } from '../../math/bits';
import { negationFailure } from '../../math/period';
import type { SequenceCheck } from '../sequence/check';
import { deriveFromNegation, indicesWhere, lagText, splitBits, requirementOnBits } from '../derived/per-bit';
import { needsSingleCycle } from '../sequence/premises';
import { halfPeriodOf, type Sequence } from '../sequence/sequence';
import { bitsText } from '../sequence/wording';

function negated(sequence: Sequence): string {
  return `Each bit j is negated after ${lagText(sequence)} steps.`;
}

export type HalfPeriodValues = Readonly<{ failingBits: readonly number[] }>;

export const halfPeriod: SequenceCheck<'half-period', HalfPeriodValues> = {
  name: 'half-period',
  onLowBits: 'per-bit',
  requirement: requirementOnBits,

  measure(orbit, sequence) {
    const planes = orbit.planes();
    const failures = planes.map((plane, bit) => negationFailure(plane, halfPeriodOf(sequence, bit)));
    const failingBits = indicesWhere(failures, (failure) => failure !== undefined);
    if (failingBits.length === 0) return { holds: true, summary: negated(sequence), values: { failingBits } };
    const [bit] = failingBits;
    const offset = failures[bit] ?? 0;
    const index = BigInt(orbit.tail + offset);
    const excuse = sequence.lowestBit === undefined ? ', which only a one-word state promises' : '';
    return {
      holds: false,
      summary: `${bitsText(failingBits)}: bit j is not always negated after ${lagText(sequence)} steps${excuse}.`,
      values: { failingBits },
      witness: {
        bit,
        index: String(index),
        laterIndex: String(index + halfPeriodOf(sequence, bit)),
        bothAre: bitAt(planes[bit], offset),
      },
    };
  },

  derive(premises, sequence) {
    const derived = deriveFromNegation(premises, sequence, {
      method: 'Proposition 8.5',
      pass: { summary: negated(sequence), lines: [] },
      fail: {
        summary: `bit j is repeated after ${lagText(sequence)} steps, not negated.`,
        line: 'Below there the round is a single cycle, and Proposition 8.5 holds.',
      },
    });
    if (derived) return { ...derived, values: { failingBits: splitBits(premises, sequence) } };
    const { singleCycle } = premises;
    if (singleCycle.verdict !== 'refuted' || sequence.name !== 'state' || sequence.lowestBit !== 0) return undefined;
    return needsSingleCycle(
      singleCycle,
      'The update is not a single cycle, so some bit is not negated at its half period.',
      'If every bit j were negated after 2^j rounds, 2^n rounds would pass through all words.',
    );
  },
};
