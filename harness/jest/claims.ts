// What a finding settles about a matcher's claim: true, false, or undefined where it settles nothing.
import { verdictOf, type Finding } from '../../suites/core/finding';
import { valuesOfCheck } from '../../suites/exact/checks/values';

export type Answer = boolean | undefined;

function coversFullWidth({ status, evidence }: Finding): boolean {
  return (evidence === 'proved' || evidence === 'exhaustive') && status !== 'unknown' && status !== 'skipped';
}

/** Whether the finding's own property holds. What the design expects of it plays no part. */
export function holds(finding: Finding): Answer {
  if (finding.holds !== undefined) return coversFullWidth(finding) ? finding.holds : undefined;
  if (finding.status === 'fail') return false;
  return finding.status === 'pass' && coversFullWidth(finding) ? true : undefined;
}

/** Whether it speaks of one T-function among the parts of a generator. */
export function isOfPart({ values }: Finding): boolean {
  return values.part !== undefined;
}

export function hasPeriod(finding: Finding, period: bigint): Answer {
  const values = valuesOfCheck('period', finding);
  if (coversFullWidth(finding) && values.period !== undefined) return values.period === String(period);
  return values.expected === String(period) && holds(finding) === false ? false : undefined;
}

export function isKDistributed(finding: Finding, k: number): Answer {
  const { maxK, atLeast } = valuesOfCheck('k-distribution', finding);
  if (!coversFullWidth(finding)) return undefined;
  if (finding.evidence === 'exhaustive' && maxK !== undefined) return k <= maxK;
  // A theorem gives only a lower bound.
  return atLeast !== undefined && k <= atLeast ? true : undefined;
}

/** Of one bit, or of any. A wide design is measured in its low bits only, and the others have proved lower bounds. */
export function hasSpan(finding: Finding, cells: number, bit?: number): Answer {
  const { span: listed = [], atLeast = [], someBitAtLeast = '0' } = valuesOfCheck('two-adic-span', finding);
  if (!coversFullWidth(finding)) return undefined;
  // The spans of a smaller model say nothing of the real ones.
  const span = finding.values.model === undefined ? listed : [];
  const spans = bit === undefined ? span : span.slice(bit, bit + 1);
  const proved = bit === undefined ? someBitAtLeast : (atLeast[bit] ?? '0');
  if (spans.some((measured) => measured >= cells) || (proved !== '0' && Number(proved) >= cells)) return true;
  const complete = spans.length > 0 && (bit !== undefined || finding.evidence === 'exhaustive');
  return complete ? false : undefined;
}

/** As the exit status of `tcheck check`, except that notes and skipped findings alone pass nothing. */
export function passes(findings: readonly Finding[]): Answer {
  const verdict = verdictOf(findings);
  if (verdict === 'fail') return false;
  return verdict !== 'unknown' && findings.some(({ status }) => status === 'pass' || status === 'fail')
    ? true
    : undefined;
}
