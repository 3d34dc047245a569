// Holds a period against the one that the design's author claims.
import type { Finding } from '../../core/finding';
import { valuesOfCheck } from '../checks/values';
import { periodText } from './wording';

export interface PeriodRange {
  readonly least: bigint;
  readonly most: bigint;
}

/** `state/period` or `output/period`, judged by `claim`. `range` is what is known apart from the finding's own values. */
export function againstClaim(finding: Finding, claim: bigint, range: PeriodRange): Finding {
  const atFullWidth = finding.evidence === 'proved' || finding.evidence === 'exhaustive';
  const { period, multipleOf, atLeast, atMost } = atFullWidth ? valuesOfCheck('period', finding) : {};
  const [low, high] = [BigInt(period ?? multipleOf ?? atLeast ?? 1), BigInt(period ?? atMost ?? range.most)];
  const [least, most] = [low > range.least ? low : range.least, high < range.most ? high : range.most];
  const values = { ...(atFullWidth && finding.values), minPeriod: String(claim) };
  const settled = {
    ...finding,
    values,
    holds: undefined,
    ...(!atFullWidth && { evidence: 'proved' as const, bits: undefined }),
  };
  const [claimed, reason] = [periodText(claim), atFullWidth ? ` ${finding.summary}` : ''];
  if (least >= claim) {
    return {
      ...settled,
      status: 'pass',
      witness: undefined,
      suggestion: undefined,
      summary: `The claim of ${claimed} holds: the period is ${period ? '' : 'at least '}${periodText(least)}.`,
    };
  }
  if (most < claim) {
    const summary = `The claim of ${claimed} fails: the period is ${period ? '' : 'at most '}${periodText(most)}.${finding.status === 'fail' ? reason : ''}`;
    return {
      ...settled,
      status: 'fail',
      summary,
      witness: finding.witness ?? { [period ? 'repeatsAfter' : 'atMost']: String(most) },
    };
  }
  // Of the output only bounds are promised.
  const status = finding.id.startsWith('output/') ? 'note' : 'unknown';
  return {
    ...finding,
    status,
    values: { ...finding.values, ...values },
    holds: undefined,
    witness: undefined,
    summary: `The claim of ${claimed} is neither proved nor refuted. ${finding.summary}`,
  };
}
