// One flaw fails many findings. Reports for people show the flaw, and fold the rest under it.
import { type Finding, ownerOf } from '../../suites/core/finding';

export interface Cause {
  readonly finding: Finding;
  readonly consequences: readonly Finding[];
}

const SEQUENCES = /^(state|output)\/(?!balanced|bad-starts)/;

/** What each finding is a premise of, the most basic first. */
const PREMISES: readonly { readonly id: string; readonly of: RegExp; readonly onlyUndecided?: true }[] = [
  { id: 'update/bijective', of: /^update\/single-cycle/ },
  { id: 'update/single-cycle', of: SEQUENCES },
  { id: 'update/compatible', of: /^update\/(?!compatible)/, onlyUndecided: true },
  { id: 'output/balanced', of: /^output\/(uniform|k-distribution|knuth-q1)/ },
  { id: 'state/period', of: /^(state\/(?!period|bad-starts)|output\/(?!balanced))/ },
  { id: 'output/period', of: /^output\/(?!balanced|period)/ },
];

type JobFinding = Finding & { readonly job?: string };

/** Findings explain each other only within one job, and one core or part of its generator. */
function scopeOf(finding: JobFinding, part = ownerOf(finding).part): string {
  return JSON.stringify([finding.job, ownerOf(finding).core, part ?? '']);
}

/** What is undecided explains no failure. */
function explains(premise: Finding, finding: Finding): boolean {
  return premise.status === 'fail' || finding.status === 'unknown';
}

/** The findings in their order, without those that follow from another. One that is expected stands alone. */
export function causesOf(findings: readonly Finding[]): Cause[] {
  const open = findings.filter(({ status, expected }) => !expected && (status === 'fail' || status === 'unknown'));
  const byName = new Map(open.map((finding) => [`${scopeOf(finding)} ${finding.id}`, finding]));
  const rootOf = (finding: Finding): Finding => {
    const premise = PREMISES.filter(
      ({ of, onlyUndecided }) => of.test(finding.id) && (!onlyUndecided || finding.status === 'unknown'),
    )
      .map(({ id }) => byName.get(`${scopeOf(finding)} ${id}`))
      .find((other) => other && explains(other, finding));
    // Where the period of the whole blames a part, it has already told that part's flaw, with its line.
    const { part } = ownerOf(finding);
    const whole = part === undefined ? undefined : byName.get(`${scopeOf(finding, '')} state/period`);
    const cause = premise ?? (whole && [whole.witness?.words].flat().join(', ') === part ? whole : undefined);
    return cause ? rootOf(cause) : finding;
  };
  const consequences = new Map(findings.map((finding): [Finding, Finding[]] => [finding, []]));
  for (const finding of open) {
    const root = rootOf(finding);
    if (root === finding) continue;
    consequences.get(root)?.push(finding);
    consequences.delete(finding);
  }
  return [...consequences].map(([finding, following]) => ({ finding, consequences: following }));
}
