// `check --for-all`: each finding for every key, IV and free value at once.
//
// One member shows which findings there are. A finding passes if it passes there and every input meets its criterion.
// It fails if the ordinary check of some member fails it, so a counterexample never rests on the criterion alone.
import { promisesOf } from '../../../generators/design/promises';
import type { Design } from '../../../generators/design/spec';
import type { Bindings } from '../../../generators/graph/evaluate';
import type { NoFamily } from '../../../generators/machine/family';
import { range } from '../../../generators/range';
import { type Context, wants } from '../../core/context';
import { applyExpectations, type Finding, ownerOf } from '../../core/finding';
import { FALSE } from '../../math/bdd';
import { attempt, unlessGivenUp } from '../../math/budget';
import { allOf } from '../../math/estimate';
import { FamilyProver } from '../../proofs/every-key';
import type { Criterion } from '../../proofs/every-key/clause';
import { BAD_STARTS_ID } from '../parts/bad-starts';
import { claimOf, type FamilyClaim } from './claims';
import { memberOfInputs, openFamily, withForcedParities } from './family';
import {
  assumedText,
  failing,
  type KnownFailures,
  listedFor,
  provedFor,
  type Quantified,
  scopeOf,
  undecided,
} from './findings';
import { drawnMember, type FamilyMember, type FreeValues, memberAt, memberCount } from './free-values';
import { Members } from './members';
import { failuresOf, type FamilyRuling, rule, suggestMasks } from './ruling';
import { ConditionWording } from '../../proofs/every-key/wording';

export type { FreeValues };

/** A family of at most so many members is checked one by one where no proof decides it. */
const MAX_LISTED = 256n;
const DRAWN = 8;

export interface EveryKeyOptions {
  /** False tries only the members that a proof points to. */
  readonly draws?: boolean;
}

interface FamilyProof {
  readonly prover: FamilyProver;
  readonly claim: FamilyClaim;
  readonly ruling: FamilyRuling;
}

/** Of these a member that has no proof gets a note, since nothing is promised. So does the family. */
const WELCOME = /^(?:output\/(?!balanced|uniform)|state\/(?:k-distribution|knuth-q1))/;

class EveryKey {
  private readonly members: Members;
  private readonly scope: string;

  constructor(
    private readonly design: Design,
    private readonly free: FreeValues,
    private readonly context: Context,
    private readonly proving: FamilyProver | NoFamily,
    private readonly options: EveryKeyOptions,
  ) {
    this.members = new Members(design, context);
    this.scope = scopeOf(design, free);
  }

  async findings(sample: FamilyMember): Promise<Finding[]> {
    const own = { set: {}, keying: this.design.keying };
    const candidates = [(await this.soundMember()) ?? sample, memberAt(this.design, this.free, 0), own];
    const shown = await this.members.firstValid(candidates);
    const findings: Finding[] = [];
    for (const finding of shown.findings) findings.push(...(await this.reported(finding, shown.member)));
    return findings;
  }

  /** The notes of one member are left out, unless they are asked for by name or another member fails them. */
  private async reported(finding: Finding, shown: FamilyMember): Promise<Finding[]> {
    const { id, status } = finding;
    const { expect, minPeriod } = promisesOf(this.design);
    const isNamed = this.context.only.includes(id) || id in expect;
    if (status === 'skipped') return [finding];
    if (id === BAD_STARTS_ID) return isNamed ? [finding] : [];
    if (status === 'note' && !isNamed && !id.startsWith('update/')) return [];
    const decided = await this.decide(finding, shown);
    const isClaimed = isNamed || (minPeriod !== undefined && id.endsWith('/period'));
    if (decided.status !== 'unknown' || isClaimed) return [decided];
    return status === 'note' ? [] : [WELCOME.test(id) ? { ...decided, status: 'note' } : decided];
  }

  /** The criteria that the other findings rest on, as far as they are asked for. */
  private async premises(): Promise<Criterion> {
    if ('reason' in this.proving) return [];
    const prover = this.proving;
    const needsCycle = ['state', 'output', 'update/single-cycle'].some((id) => wants(this.context, id));
    return [
      ...((needsCycle && prover.criteria?.alike()) || []),
      ...(wants(this.context, 'output') ? await prover.balanced() : []),
    ];
  }

  /** A member that meets them, and so shows what the design can give. */
  private async soundMember(): Promise<FamilyMember | undefined> {
    if ('reason' in this.proving) return undefined;
    const { atoms, pullback } = this.proving;
    const known = (await this.premises()).flatMap(({ holds }) => (holds.surely === FALSE ? [] : [holds]));
    const sound = attempt(() => allOf(atoms.space, known).surely) ?? FALSE;
    const inputs = pullback.drawn(sound) ?? (await pullback.find(sound));
    return inputs && inputs !== 'none' ? this.memberOf(inputs) : undefined;
  }

  private memberOf(inputs: Bindings): FamilyMember {
    return memberOfInputs(this.design, this.free, (this.proving as FamilyProver).open, inputs);
  }

  private async prove(finding: Finding): Promise<FamilyProof | undefined> {
    if ('reason' in this.proving) return undefined;
    const prover = this.proving;
    const { step, minPeriod } = promisesOf(this.design);
    const grounds = {
      prover,
      machine: prover.open.family.machine,
      promisesWhole: step === 'single-cycle',
      hasMinPeriod: minPeriod !== undefined,
    };
    const claim = await claimOf(finding, grounds);
    prover.atoms.space.budget.chargeTo(`${finding.id} ${ownerOf(finding).part}`);
    return claim && { prover, claim, ruling: await rule(prover, claim.criterion) };
  }

  private async decide(finding: Finding, shown: FamilyMember): Promise<Finding> {
    const { design, free, members } = this;
    const proof = await this.prove(finding).catch(unlessGivenUp);
    const about: Quantified = { finding, scope: this.scope, claim: proof?.claim, everyKey: free.everyKey };
    const holdsForOne = finding.status === 'pass' || (finding.status === 'note' && proof?.claim.standsAlone);
    if (proof?.ruling.open.length === 0 && holdsForOne) return provedFor(about, proof.claim);

    const suspects = proof?.ruling.suspects.map((inputs) => this.memberOf(inputs)) ?? [];
    const count = memberCount(design, free);
    const canFail = finding.id.endsWith('/period') || (finding.status !== 'note' && !WELCOME.test(finding.id));
    const draws = this.options.draws !== false && (canFail || finding.id in promisesOf(design).expect);
    const broken = await members.firstFailing(finding, [...suspects, shown]);
    const known =
      broken && proof && proof.ruling.open.length > 0
        ? await this.explained(proof, finding).catch(unlessGivenUp)
        : undefined;
    if (draws && !known?.share && count !== undefined && count <= MAX_LISTED) {
      const all = range(Number(count)).map((index) => memberAt(design, free, index));
      return listedFor(about, await members.outcomes(finding, all), known);
    }
    if (broken) return failing(about, broken, known);
    const drawn = draws
      ? [
          memberAt(design, free, 0),
          ...range(DRAWN - 1).map((index) => drawnMember(design, free, `every key ${this.context.seed}`, index + 1)),
        ]
      : [];
    const found = await members.firstFailing(finding, drawn);
    if (found) return failing(about, found);
    return undecided(about, members.triedFor(finding), 'reason' in this.proving ? this.proving.reason : undefined);
  }

  private async explained({ prover, ruling }: FamilyProof, { status }: Finding): Promise<KnownFailures> {
    const { words, origins } = prover.open.family.machine;
    const nameOf = (name: string): string => origins?.[words.indexOf(name)]?.name ?? name;
    const failures = await failuresOf(prover, ruling, new ConditionWording(prover.atoms, nameOf));
    // A criterion that is not exact only makes members alike, so one of those must be seen to pass.
    if (status !== 'pass' && !failures.share) return failures;
    const kept = [
      ...(prover.criteria?.bijective() ?? []),
      ...(prover.criteria?.alike() ?? []),
      ...(await prover.balanced()),
    ];
    return { ...failures, repair: await suggestMasks(prover, ruling, kept, nameOf).catch(unlessGivenUp) };
  }
}

/** Every finding of `check` that `context.only` asks for and that promises something, for all members at once. */
export async function checkEveryKey(
  design: Design,
  given: FreeValues,
  context: Context,
  options: EveryKeyOptions = {},
): Promise<Finding[]> {
  const free = withForcedParities(design, given);
  const sample = drawnMember(design, free, `every key ${context.seed}`, 0);
  const open = openFamily(design, free, sample, promisesOf(design).step === 'single-cycle');
  const tooLarge = { reason: 'The design is too large for the provers.' };
  const proving = 'reason' in open ? open : ((await FamilyProver.of(open).catch(unlessGivenUp)) ?? tooLarge);
  const findings = await new EveryKey(design, free, context, proving, options).findings(sample);
  const assumed = assumedText(design, free);
  const worded = findings.map((one) => (one.status === 'pass' ? { ...one, summary: one.summary + assumed } : one));
  return applyExpectations(worded, design.spec.expect);
}
