import { bitLength, valuation } from '../../../generators/words';
import type { Task, Workers } from '../../core/context';
import { type Bits, prefix, toBigInt } from '../../math/bits';
import { type TwoAdic, twoAdicComplexities } from '../../math/two-adic';
import type { SequenceCheck } from '../sequence/check';
import {
  type Bounds,
  deriveFromNegation,
  indicesWhere,
  isPowerOfTwo,
  lagText,
  perBitFigure,
  requirementOnBits,
} from '../derived/per-bit';
import { type LowerBounds, lowerBound } from '../derived/lower-bounds';
import { halfPeriodOf, type Sequence } from '../sequence/sequence';
import { bitsText } from '../sequence/wording';

interface Coordinate {
  readonly bit: number;
  readonly plane: Bits;
  /** Where a theorem speaks of this bit: its half period, modulo its actual period. */
  readonly half?: number;
}

interface BitSpan extends Pick<TwoAdic, 'complexity' | 'registerCells' | 'span'> {
  readonly bit: number;
  /** Set if the measured fraction is not the theorem's. */
  readonly mismatch?: { readonly measuredFraction?: string; readonly theoremFraction?: string };
}

const LONGEST_SHOWN = 128;

function fractionText(numerator: bigint, denominator: bigint): string | undefined {
  return bitLength(denominator) > LONGEST_SHOWN ? undefined : `${numerator}/${denominator}`;
}

/** Theorem 8.12 gives (γ + 1)/(2^H + 1) − 1, where γ is the first H bits. The measured side comes from a gcd. */
function mismatchOf({ numerator, denominator }: TwoAdic, plane: Bits, half: number): BitSpan['mismatch'] {
  const power = 1n << BigInt(half);
  const predicted = toBigInt(prefix(plane, half)) - power;
  if ((numerator << BigInt(half)) + numerator === predicted * denominator) return undefined;
  return {
    measuredFraction: fractionText(numerator, denominator),
    theoremFraction: fractionText(predicted, power + 1n),
  };
}

export const spansTask: Task<readonly Coordinate[], BitSpan[]> = {
  module: __filename,
  name: 'spansTask',
  run: (coordinates) =>
    twoAdicComplexities(coordinates.map(({ plane }) => plane)).map((measured, index) => {
      const { bit, plane, half } = coordinates[index];
      const { complexity, registerCells, span } = measured;
      const mismatch = half === undefined ? undefined : mismatchOf(measured, plane, half);
      return { bit, complexity, registerCells, span, mismatch };
    }),
};

/** Bits with the same period share one gcd, so they make one task. The longest go first. */
async function spansOf(planes: readonly Bits[], sequence: Sequence, workers: Workers): Promise<BitSpan[]> {
  const coordinates = planes.map((plane, bit) => {
    const half = Number(halfPeriodOf(sequence, bit) % BigInt(plane.length));
    return { bit, plane, half: sequence.lowestBit === undefined ? undefined : half };
  });
  const periods = [...new Set(planes.map(({ length }) => length))].sort((left, right) => right - left);
  const groups = periods.map((period) => coordinates.filter(({ plane }) => plane.length === period));
  const spans = await Promise.all(groups.map((group) => workers.run(spansTask, group)));
  return spans.flat().sort((left, right) => left.bit - right.bit);
}

/** Of the register's cells. Each prime of 2^H + 1 is 1 modulo twice the power of 2 in H. */
function boundsOf(sequence: Sequence, bit: number): Bounds {
  const half = halfPeriodOf(sequence, bit);
  return { lower: BigInt(valuation(half) + 2), upper: half + 1n };
}

function asTheorem(sequence: Sequence): string {
  return `Bit j has the theory's fraction, with at most ${lagText(sequence)} + 1 FCSR cells.`;
}

/** The fewest register cells of an FCSR whose sequence has a period that is a multiple of this. */
export function leastCells(divisor: bigint): bigint {
  if (divisor === 1n) return 0n;
  // The period is then this one, which takes a prime of a Fermat number, or at least twice as long.
  const isFermat = isPowerOfTwo(divisor) && divisor >= 8n;
  return BigInt(bitLength(divisor) + Number(isFermat));
}

export type SpanValues = Readonly<
  Record<'complexity' | 'registerCells' | 'span', readonly number[]> & Partial<LowerBounds>
>;

export const twoAdicSpan: SequenceCheck<'two-adic-span', SpanValues> = {
  name: 'two-adic-span',
  onLowBits: 'per-bit',
  requirement: requirementOnBits,

  async measure(orbit, sequence, workers) {
    const spans = await spansOf(orbit.planes(), sequence, workers);
    const registerCells = spans.map((measured) => measured.registerCells);
    const span = spans.map((measured) => measured.span);
    const values = { complexity: spans.map(({ complexity }) => complexity), registerCells, span };
    if (sequence.lowestBit === undefined) {
      const summary = `The bits have 2-adic spans from ${Math.min(...span)} to ${Math.max(...span)}.`;
      return { summary, values, figures: { twoAdicComplexity: perBitFigure(registerCells) } };
    }
    const figures = { twoAdicComplexity: perBitFigure(registerCells, (bit) => boundsOf(sequence, bit)) };
    const failing = indicesWhere(spans, ({ mismatch }) => mismatch !== undefined);
    if (failing.length === 0) return { holds: true, summary: asTheorem(sequence), values, figures };
    const [bit] = failing;
    return {
      holds: false,
      summary: `${bitsText(failing)}: the 2-adic fraction is not the one that a single cycle gives.`,
      values,
      witness: { bit, registerCells: registerCells[bit], ...spans[bit].mismatch },
      figures,
    };
  },

  derive(premises, sequence) {
    const fermat = sequence.round === 1n && sequence.lowestBit === 0;
    return deriveFromNegation(premises, sequence, {
      method: 'Theorem 8.12',
      pass: {
        summary: asTheorem(sequence),
        lines: [
          `So with H = ${lagText(sequence)} and γ its first H terms, it is the 2-adic number (γ + 1)/(2^H + 1) − 1.`,
          'The reduced denominator is above 1 and divides 2^H + 1, so the register has at most H + 1 cells.',
          fermat
            ? 'For j ≥ 2 each prime of that Fermat number is 1 modulo 2^(j+2), so the register has at least j + 3.'
            : 'Each prime of 2^H + 1 is 1 modulo 2^(j+1), so the register has at least j + 2.',
        ],
      },
      fail: {
        summary: 'the 2-adic fraction is not the one that a single cycle gives.',
        line: 'The fraction of Theorem 8.12 belongs only to sequences that are negated there.',
      },
    });
  },

  bound: lowerBound({
    noun: 'a 2-adic span',
    of: leastCells,
    line:
      'The period T of a fraction is the order of 2 modulo its denominator, which is therefore above T, and above 2T if T ' +
      'is a power of 2 from 8 up. The register has a cell for each bit of the denominator.',
  }),
};
