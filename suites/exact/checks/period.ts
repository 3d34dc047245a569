import type { SequenceCheck } from '../sequence/check';
import type { Derivation, Measurement } from '../sequence/claim';
import { clockPeriod } from '../derived/clock-period';
import type { CycleLengths } from '../sequence/orbit';
import { deriveOutputPeriod } from '../derived/output-period';
import { needsSingleCycle, type Premises, singleCycleLine } from '../sequence/premises';
import { fullPeriod, type Sequence } from '../sequence/sequence';
import { lengthText } from '../sequence/wording';

export type PeriodValues = {
  readonly period: string;
  readonly tail: string;
  /** The most that the generator could have. */
  readonly expected: string;
  /** Where the period is not known: a divisor of it, for the state and for the output, and a bound on it. */
  readonly multipleOf?: string;
  readonly atLeast?: string;
  readonly atMost?: string;
  /** What the author claims. */
  readonly minPeriod?: string;
};

function fromLengths({ period, tail }: CycleLengths, sequence: Sequence): Measurement<PeriodValues> {
  const expected = fullPeriod(sequence);
  const values = { period: String(period), tail: String(tail), expected: String(expected) };
  if (BigInt(period) === expected && tail === 0) {
    return { holds: true, summary: `The period is ${lengthText(period)}.`, values };
  }
  const after = tail > 0 ? `, after a tail of ${tail},` : '';
  return {
    holds: false,
    summary: `The period is ${lengthText(period)}${after} where ${lengthText(expected)} is wanted.`,
    values,
    witness: { index: String(tail), repeatsAfter: String(period) },
  };
}

/** For a round that is a single cycle. */
function deriveStatePeriod(premises: Premises, sequence: Sequence): Derivation | undefined {
  const { stateBits, round } = sequence;
  const full = fullPeriod(sequence);
  const clock = clockPeriod(premises.machine, premises.round);
  const lines = [singleCycleLine(sequence)];
  const method = round === 1n ? 'single cycle' : 'Theorem 7.3';
  if (round > 1n) lines.push('So the shortest period of x_i is 2^n times that of the clock functions g_i.');
  if (clock.length < round) {
    const period = String(clock.length << BigInt(stateBits));
    return {
      holds: false,
      summary: `The clock functions repeat within a round, so the period ${clock.shortest ? 'is' : 'divides'} ${lengthText(BigInt(period))} where ${lengthText(full)} is wanted.`,
      values: clock.shortest ? { period, tail: '0' } : { atMost: period, tail: '0' },
      witness: { clockFunctionsRepeatAfter: String(clock.length), repeatsAfter: period },
      method,
      lines: [...lines, `The formulas of g_i and g_(i+${clock.length}) are the same for every i.`],
    };
  }
  if (!clock.shortest) return undefined;
  if (round > 1n) {
    lines.push(
      'Theirs is m: the square of a map is never a single cycle, and for each odd prime p of m a state was found at ' +
        'which some g_i and g_(i+m/p) differ.',
    );
  }
  const values = { period: String(full), tail: '0' };
  return { holds: true, summary: `The period is ${lengthText(full)}.`, values, method, lines, allWidths: round === 1n };
}

function derive(premises: Premises, sequence: Sequence): Derivation | undefined {
  const { singleCycle } = premises;
  if (singleCycle.verdict === 'unknown') return undefined;
  if (singleCycle.verdict === 'refuted') {
    const summary = `The update is not a single cycle, so the period is less than ${lengthText(fullPeriod(sequence))}.`;
    return needsSingleCycle(singleCycle, summary, 'So no cycle holds all 2^n·m pairs (x_i, i mod m).');
  }
  // The period is a matter of the whole state, also where the output shows only a run of its bits.
  const whole = { ...sequence, lowestBit: undefined };
  const ofState = deriveStatePeriod(premises, whole);
  return sequence.name === 'state' ? ofState : deriveOutputPeriod(premises, whole, ofState);
}

export const period: SequenceCheck<'period', PeriodValues> = {
  name: 'period',
  requirement: () => 'promised',
  measure: fromLengths,
  fromLengths,
  derive(premises, sequence) {
    const derived = derive(premises, sequence);
    return derived && { ...derived, values: { ...derived.values, expected: String(fullPeriod(sequence)) } };
  },
};
