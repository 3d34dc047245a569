import { bitLength } from '../../../generators/words';
import type { Task } from '../../core/context';
import type { Bits } from '../../math/bits';
import { isLinearComplexityQuick, linearComplexity as complexityOf } from '../../math/linear';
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
import { bitsText } from '../sequence/wording';

export const linearTask: Task<Bits, number> = { module: __filename, name: 'linearTask', run: complexityOf };

/** Theorem 8.8. */
function boundsOf(sequence: Sequence, bit: number): Bounds {
  const half = halfPeriodOf(sequence, bit);
  return { lower: twoPart(half) + 1n, upper: half + 1n };
}

function withinTheorem(sequence: Sequence): string {
  const upper = `${lagText(sequence)} + 1`;
  return isPowerOfTwo(sequence.round)
    ? `Bit j has the linear complexity ${upper}.`
    : `Bit j has a linear complexity above ${lagText({ ...sequence, round: 1n })} and at most ${upper}.`;
}

function allHigh({ stateBits }: Sequence): string {
  return `Every bit has a linear complexity above 2^${stateBits - 1}.`;
}

function againstTheorem(perBit: number[], sequence: Sequence): Omit<Measurement, 'values'> {
  const figures = { linearComplexity: perBitFigure(perBit, (bit) => boundsOf(sequence, bit)) };
  const failing = indicesWhere(perBit, (complexity, bit) => {
    const { lower, upper } = boundsOf(sequence, bit);
    return complexity < lower || complexity > upper;
  });
  if (failing.length === 0) return { holds: true, summary: withinTheorem(sequence), figures };
  const [bit] = failing;
  const { lower, upper } = boundsOf(sequence, bit);
  const wanted = lower === upper ? lower : `${lower} to ${upper}`;
  return {
    holds: false,
    summary: `${bitsText(failing)}: the linear complexity is wrong; bit ${bit} has ${perBit[bit]} where ${wanted} is wanted.`,
    witness: { bit, complexity: perBit[bit], lowerBound: String(lower), upperBound: String(upper) },
    figures,
  };
}

/** Proposition 9.1 is the yardstick where the bits are mixed. */
function againstStateSize(perBit: number[], sequence: Sequence): Omit<Measurement, 'values'> {
  const figures = { linearComplexity: perBitFigure(perBit) };
  const least = Math.min(...perBit);
  const half = 1n << BigInt(sequence.stateBits - 1);
  if (least > half) return { holds: true, summary: allHigh(sequence), figures };
  return {
    holds: false,
    summary: `The bits have linear complexities from ${least} to ${Math.max(...perBit)}.`,
    witness: { bit: perBit.indexOf(least), complexity: least, lowerBound: String(half + 1n) },
    figures,
  };
}

/** The least linear complexity of a sequence whose period is a multiple of this. */
export function leastLinearComplexity(divisor: bigint): bigint {
  return divisor === 1n ? 0n : twoPart(divisor) / 2n + BigInt(bitLength(divisor / twoPart(divisor)));
}

export type LinearComplexityValues = Readonly<{ perBit: readonly number[] } & Partial<LowerBounds>>;

export const linearComplexity: SequenceCheck<'linear-complexity', LinearComplexityValues> = {
  name: 'linear-complexity',
  onLowBits: 'per-bit',
  requirement: (sequence) => requirementOnBits(sequence, 'welcome'),

  async measure(orbit, sequence, workers) {
    const planes = orbit.planes();
    const firstSlow = planes.findIndex(({ length }) => !isLinearComplexityQuick(length));
    const coveredBits = firstSlow < 0 ? undefined : firstSlow;
    const perBit = await Promise.all(planes.slice(0, coveredBits).map((plane) => workers.run(linearTask, plane)));
    const compare = sequence.lowestBit === undefined ? againstStateSize : againstTheorem;
    return { ...compare(perBit, sequence), values: { perBit }, coveredBits };
  },

  derive(premises, sequence) {
    const half = lagText(sequence);
    const fail = {
      summary: `bit j has a linear complexity of at most ${half} where ${half} + 1 is wanted.`,
      line: 'The linear complexity of a sequence is at most its period.',
    };
    return deriveFromNegation(premises, sequence, {
      method: 'Theorem 8.8',
      pass: {
        summary: withinTheorem(sequence),
        lines: [
          `So with H = ${half} its minimal polynomial divides (X^H + 1)(X + 1) but not X^H + 1.`,
          'Its degree is then at most H + 1, and more than the largest power of 2 that divides H.',
        ],
      },
      // An odd factor of m can make up the complexity that the split takes away.
      fail: isPowerOfTwo(sequence.round) ? fail : undefined,
    });
  },

  bound: lowerBound({
    noun: 'a linear complexity',
    of: leastLinearComplexity,
    line:
      'A period 2^a·r with r odd needs a minimal polynomial with a factor that is repeated more than 2^(a−1) times, and ' +
      'with distinct factors whose degrees sum to more than log2 r.',
    isWelcome: true,
  }),
};
