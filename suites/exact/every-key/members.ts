// The ordinary check of single members of a family.
import type { Design } from '../../../generators/design/spec';
import type { Context } from '../../core/context';
import { applyExpectations, type Finding, ownerOf } from '../../core/finding';
import { cached } from '../../proofs/common/nodes';
import { checkDesign } from '..';
import { designOf, type FamilyMember, keyingText } from './free-values';

export interface CheckedMember {
  readonly member: FamilyMember;
  /** Absent if the member has no such finding. */
  readonly finding?: Finding;
}

export interface BrokenMember extends CheckedMember {
  readonly finding: Finding;
}

interface KnownMember {
  readonly design?: Design;
  /** By id. */
  readonly findings: Map<string, readonly Finding[]>;
}

export class Members {
  private readonly known = new Map<string, KnownMember>();

  constructor(
    private readonly design: Design,
    private readonly context: Context,
  ) {}

  /** All the findings that are asked for, of the first member that is a design. */
  async firstValid(members: readonly FamilyMember[]): Promise<{ member: FamilyMember; findings: readonly Finding[] }> {
    const member = members.find((one) => this.of(one).design) as FamilyMember;
    return { member, findings: await this.check(this.of(member), this.context.only) };
  }

  /** Values that make no design are left out. */
  async outcomes(like: Finding, members: readonly FamilyMember[]): Promise<CheckedMember[]> {
    const outcomes: CheckedMember[] = [];
    for (const member of members.filter((one) => this.of(one).design)) {
      this.context.progress(`${like.id}, value by value`, outcomes.length, members.length);
      outcomes.push({ member, finding: await this.findingOf(like, member) });
    }
    return outcomes;
  }

  async firstFailing(like: Finding, members: readonly FamilyMember[]): Promise<BrokenMember | undefined> {
    for (const member of members) {
      const finding = await this.findingOf(like, member);
      if (finding?.status === 'fail') return { member, finding };
    }
    return undefined;
  }

  /** How many members were checked for the finding. */
  triedFor({ id }: Finding): number {
    return [...this.known.values()].filter(({ findings }) => findings.has(id)).length;
  }

  private of(member: FamilyMember): KnownMember {
    const key = JSON.stringify([member.set, keyingText(member)]);
    return cached(this.known, key, () => ({ design: designOf(this.design, member), findings: new Map() }));
  }

  private async findingOf(like: Finding, member: FamilyMember): Promise<Finding | undefined> {
    const known = this.of(member);
    if (!known.findings.has(like.id)) await this.check(known, [like.id]);
    const found = applyExpectations(known.findings.get(like.id) ?? [], this.design.spec.expect);
    return found.find((finding) => ownerOf(finding).part === ownerOf(like).part);
  }

  private async check({ design, findings }: KnownMember, only: readonly string[]): Promise<readonly Finding[]> {
    if (!design) return [];
    const options = { forAll: true, figures: false };
    const outcome = await checkDesign(
      design,
      { ...this.context, only, warn: () => undefined, progress: () => undefined },
      options,
    );
    const found = outcome.findings.map((finding) => ({ ...finding, expected: undefined }));
    for (const id of new Set([...only, ...found.map((finding) => finding.id)]))
      findings.set(
        id,
        found.filter((finding) => finding.id === id),
      );
    return found;
  }
}
