import type { Task } from '../../core/context';
import type { Bits } from '../../math/bits';
import { errorLinearComplexity as complexityWithErrors } from '../../math/linear';
import type { SequenceCheck } from '../sequence/check';
import { deriveFromNegation, indicesWhere, isPowerOfTwo, lagText, requirementOnBits } from '../derived/per-bit';
import { halfPeriodOf, type Sequence } from '../sequence/sequence';
import { bitsText } from '../sequence/wording';

/** The most errors that Proposition 8.9 allows: fewer than half of the shortest period. */
function errorsAllowed({ length }: Bits): number {
  return Math.ceil(length / 2) - 1;
}

/** Null for a period that is not a power of 2, to which the algorithm does not apply. */
export const errorsTask: Task<Bits, number | null> = {
  module: __filename,
  name: 'errorsTask',
  run: (plane) => (isPowerOfTwo(BigInt(plane.length)) ? complexityWithErrors(plane, errorsAllowed(plane)) : null),
};

function stable(sequence: Sequence): string {
  return `Changing under half of bit j leaves its complexity above ${lagText(sequence)}.`;
}

export type ErrorComplexityValues = Readonly<{ perBit: readonly (number | null)[] }>;

export const errorLinearComplexity: SequenceCheck<'error-linear-complexity', ErrorComplexityValues> = {
  name: 'error-linear-complexity',
  onLowBits: 'per-bit',

  requirement(sequence) {
    if (isPowerOfTwo(sequence.round)) return requirementOnBits(sequence);
    return { skipped: 'Proposition 8.9 needs a control whose length is a power of 2.' };
  },

  async measure(orbit, sequence, workers) {
    const planes = orbit.planes();
    const perBit = await Promise.all(planes.map((plane) => workers.run(errorsTask, plane)));
    const values = { perBit };
    const failing = indicesWhere(perBit, (complexity, bit) => (complexity ?? 0) <= halfPeriodOf(sequence, bit));
    if (failing.length === 0) return { holds: true, summary: stable(sequence), values };
    const [bit] = failing;
    const { length: period } = planes[bit];
    if (perBit[bit] === null) {
      const summary = `Bit ${bit} has the period ${period}, where Proposition 8.9 needs a power of 2.`;
      return { holds: false, summary, values, witness: { bit, period: String(period) } };
    }
    const excuse = sequence.lowestBit === undefined ? '; only a one-word state promises more' : '';
    return {
      holds: false,
      summary: `${bitsText(failing)}: changing under half of bit j can leave a complexity of ${lagText(sequence)} or less${excuse}.`,
      values,
      witness: {
        bit,
        errors: errorsAllowed(planes[bit]),
        complexity: perBit[bit],
        shouldExceed: String(halfPeriodOf(sequence, bit)),
      },
    };
  },

  derive(premises, sequence) {
    const half = lagText(sequence);
    return deriveFromNegation(premises, sequence, {
      method: 'Proposition 8.9',
      pass: {
        summary: stable(sequence),
        lines: [
          `So it takes ${half} changes to make the two halves of its period agree.`,
          `With fewer, the shortest period stays a power of 2 above ${half}, and the linear complexity exceeds half of it.`,
        ],
      },
      fail: {
        summary: `bit j has a linear complexity of ${half} or less with nothing changed.`,
        line: 'The linear complexity of a sequence is at most its period.',
      },
    });
  },
};
