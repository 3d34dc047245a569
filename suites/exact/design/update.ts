// The findings that hold a decision against a promise: on the update, the control and the output function.
import type { Design } from '../../../generators/design/spec';
import { type Machine, stateBits } from '../../../generators/machine';
import { type Context, wants } from '../../core/context';
import { type Finding, skipped } from '../../core/finding';
import { decideBalance } from '../../proofs/balance';
import type { ProofOptions, UpdateDecisions } from '../../proofs/common/decision';
import { decideMaximal } from '../../proofs/lfsr';
import type { DecidedPart, PartsPeriod } from '../../proofs/parts/period';
import { suggestRepair } from '../../proofs/repair';
import type { Facts } from '../facts';
import { periodOfParts } from '../facts/periods';
import type { DecisionInReach } from '../facts/reach';
import { BALANCED_ID, findingOfDecision, MAXIMAL_ID, UPDATE_IDS, updateFindings } from '../judge/decisions';
import { obstacleOf } from './state-of-parts';
import { partName, partTitle, periodText, wordsOf } from '../parts/wording';

async function withRepair(findings: Finding[], design: Design, decisions: UpdateDecisions): Promise<Finding[]> {
  const broken = findings.findLast(({ id, status }) => status === 'fail' && id !== UPDATE_IDS.compatible);
  const suggestion = broken && (await suggestRepair(design, decisions));
  return findings.map((finding) => (finding === broken ? { ...finding, suggestion } : finding));
}

/** A counterexample among states that may never occur is no failure, and is not shown. */
function findingInReach(
  id: string,
  { decision, unreached }: DecisionInReach,
  bits: number,
  excuse: (names: string) => string,
): Finding {
  const finding = findingOfDecision(id, decision, bits);
  if (!unreached) return finding;
  const summary = excuse(unreached.map(partName).join('; '));
  return {
    id,
    status: 'note',
    evidence: 'proved',
    bits,
    summary,
    values: {},
    holds: finding.status === 'fail' ? false : undefined,
  };
}

/** All three of a formula. Several parts need only permute their states together. */
export async function wholeUpdateFindings(
  design: Design,
  facts: Facts,
  context: Context,
  suggest = false,
): Promise<Finding[]> {
  if (!wants(context, 'update')) return [];
  const formula = await facts.formula();
  if (formula) {
    const findings = updateFindings(formula.decisions, formula.machine.bits).filter(({ id }) => wants(context, id));
    return suggest ? withRepair(findings, { ...design, machine: formula.machine }, formula.decisions) : findings;
  }
  if (!wants(context, UPDATE_IDS.bijective)) return [];
  const open = (await facts.parts()).parts.filter(({ cycle }) => !cycle.permutes);
  const rest = open.length > 0 ? ` Whether ${open.map(partName).join('; ')} loses others is not known.` : '';
  const excuse = (names: string): string =>
    `Not every value of ${names} is used, and the step need permute only those that are.${rest}`;
  return [findingInReach(UPDATE_IDS.bijective, await facts.bijective(), facts.machine.bits, excuse)];
}

/** The registers among the parts that drive a T-function, as the LFSR of a wreath product does. */
function drivers({ parts }: PartsPeriod): DecidedPart[] {
  const drives = (at: number): boolean =>
    parts.some(
      ({ hasMemory, hasTheory, neverFull, reads }) => hasMemory && hasTheory && !neverFull && reads.includes(at),
    );
  return parts.filter(({ neverFull, feeders }, at) => neverFull && feeders.length === 0 && drives(at));
}

function driversFinding(proof: PartsPeriod, parts: readonly DecidedPart[], bits: number): Finding {
  const { evidence, argument, atMost } = periodOfParts(proof, parts);
  const shared = { id: MAXIMAL_ID, evidence, bits, values: {}, argument };
  const short = parts.find(({ cycle }) => cycle.cause);
  if (short) {
    const witness = { words: wordsOf(short), atMost: String(atMost) };
    return { ...shared, status: 'fail', summary: `${partTitle(short)}: ${short.cycle.cause}`, witness };
  }
  const open = parts.find(({ cycle }) => !cycle.exact);
  if (open) return { ...shared, status: 'unknown', summary: obstacleOf({ ...proof, parts: [open], multipleOf: 1n }) };
  const periods = parts.map((part) => `${partName(part)} has the period ${periodText(part.cycle.most)}`);
  return { ...shared, status: 'pass', summary: `The control gives the most that it can: ${periods.join(', and ')}.` };
}

export async function controlFindings(facts: Facts, isNamed: boolean): Promise<Finding[]> {
  const { control, bits, words } = facts.machine;
  if (control.kind === 'lfsr') return [findingOfDecision(MAXIMAL_ID, decideMaximal(control), bits)];
  const proof = isNamed && words.length > 1 ? await facts.parts() : facts.knownParts;
  const parts = proof?.stride === 1n ? drivers(proof) : [];
  if (proof && parts.length > 0) return [driversFinding(proof, parts, bits)];
  return isNamed ? [skipped(MAXIMAL_ID, 'The design has no LFSR for its control.')] : [];
}

/** The verdict on a filter that is declared balanced, which the rest of the output could hide. */
export async function filterFinding(filter: Machine, options: ProofOptions): Promise<Finding> {
  const finding = findingOfDecision(BALANCED_ID, await decideBalance(filter, options), filter.bits);
  return {
    ...finding,
    summary: `Of the filter on ${filter.words.join(', ')}, with the other words fixed: ${finding.summary}`,
  };
}

export async function balanceFinding(facts: Facts, isBlock: boolean): Promise<Finding> {
  const { machine } = facts;
  if (isBlock) {
    const summary = `A block of ${machine.outputBits} bits from ${stateBits(machine)} bits of state cannot take every value.`;
    return skipped(BALANCED_ID, summary);
  }
  const excuse = (names: string): string =>
    `The output function is not balanced over all values of ${names}, but the start is not known to reach them all, and no bit of its own keystream showed a bias.`;
  return findingInReach(BALANCED_ID, await facts.balance(), machine.bits, excuse);
}
