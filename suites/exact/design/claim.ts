// Holds a period against the one that the design's author claims.
import { exactPeriod, type PeriodFact } from '../sequence/bounds';
import type { Claim } from '../sequence/claim';
import { periodText } from '../parts/wording';

/** `promised` is what would be said without the claim. It gives the cause where the claim does not hold. */
export function againstClaim(promised: Claim, fact: PeriodFact, minPeriod: bigint): Claim {
  const { multipleOf, atMost } = fact;
  const [isExact, claim] = [exactPeriod(fact) !== undefined, `The claim of ${periodText(minPeriod)}`];
  const values = { ...promised.values, minPeriod: String(minPeriod) };
  if (multipleOf >= minPeriod) {
    return {
      holds: true,
      summary: `${claim} holds: the period is ${isExact ? '' : 'at least '}${periodText(multipleOf)}.`,
      values,
    };
  }
  if (atMost >= minPeriod) return { summary: `${claim} is neither proved nor refuted. ${promised.summary}`, values };
  const cause = promised.holds === false ? ` ${promised.summary}` : '';
  return {
    holds: false,
    summary: `${claim} fails: the period is ${isExact ? '' : 'at most '}${periodText(atMost)}.${cause}`,
    values,
    witness: promised.witness ?? { [isExact ? 'repeatsAfter' : 'atMost']: String(atMost) },
  };
}
