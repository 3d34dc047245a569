// The period against 2^n·m, the number of positions. What is proved of it comes from facts/, and not from this row.
import { periodText } from '../parts/wording';
import { exactPeriod, type PeriodFact, periodOfWalk } from '../sequence/bounds';
import type { SequenceCheck } from '../sequence/check';
import type { Claim, Measurement } from '../sequence/claim';
import type { CycleLengths } from '../sequence/orbit';
import { fullPeriod, type Sequence } from '../sequence/sequence';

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

export function periodValues(fact: PeriodFact, name: Sequence['name'], expected?: bigint): Partial<PeriodValues> {
  const period = exactPeriod(fact);
  const bounds = {
    [name === 'state' ? 'multipleOf' : 'atLeast']: String(fact.multipleOf),
    atMost: String(fact.atMost),
  };
  return {
    ...(period ? { period: String(period) } : {}),
    // A program that reads the bounds of a derived keystream still finds them where they meet.
    ...(!period || (name === 'output' && fact.evidence === 'proved') ? bounds : {}),
    tail: fact.tail?.toString(),
    expected: expected?.toString(),
  };
}

/** Completes "The period …", for one that is read from a known cycle. */
export function boundsText({ multipleOf, atMost, neededBits }: PeriodFact, text = periodText): string {
  const search = neededBits ? `; --only output/period tries the 2^${neededBits} candidates that could settle it` : '';
  const multiple = multipleOf > 1n ? `is a multiple of ${periodText(multipleOf)} and ` : '';
  return `${multiple}divides ${text(atMost)}; its exact value is not known${search}`;
}

/** Holds a period against the one that is wanted, which allows no tail. */
export function againstExpected(
  fact: PeriodFact,
  expected: bigint,
  name: Sequence['name'],
): Claim<Partial<PeriodValues>> {
  const { atMost, tail = 0, cause } = fact;
  const [period, values, wanted] = [exactPeriod(fact), periodValues(fact, name, expected), periodText(expected)];
  if (period === expected && tail === 0) return { holds: true, summary: `The period is ${wanted}.`, values };
  if (!period && atMost >= expected) return { summary: `The period ${boundsText(fact)}.`, values };
  const after = tail > 0 ? `, after a tail of ${tail},` : '';
  const size = period
    ? `${periodText(period)}${after} where ${wanted} is wanted`
    : fact.isOnKnownCycle
      ? `at most ${periodText(atMost)} where ${wanted} is wanted`
      : `less than ${wanted}`;
  const witness = {
    ...fact.witness,
    ...(period ? { repeatsAfter: String(period) } : !fact.witness && { atMost: String(atMost) }),
  };
  return { holds: false, summary: `${cause ? `${cause}, so the` : 'The'} period is ${size}.`, values, witness };
}

function fromLengths(lengths: CycleLengths, sequence: Sequence): Measurement<PeriodValues> {
  return againstExpected(periodOfWalk(lengths), fullPeriod(sequence), sequence.name) as Measurement<PeriodValues>;
}

export const period: SequenceCheck<'period', PeriodValues> = {
  name: 'period',
  requirement: () => 'promised',
  measure: fromLengths,
  fromLengths,
};
