// What the parts of a design add to the findings that it has as one formula.
import { type Machine, stateBits } from '../../../generators/machine';
import type { Context } from '../../core/context';
import type { Finding } from '../../core/finding';
import type { PartsPeriod } from '../../proofs/parts/period';
import type { PeriodOptions } from '../../proofs/parts/walk';
import { valuesOfCheck } from '../checks/values';
import { UPDATE_IDS } from '../judge/decisions';
import { outputPeriodFinding, OUTPUT_PERIOD_ID } from '../parts/output';
import { statePeriodFinding } from '../parts/state';
import { STATE_PERIOD_ID } from '../parts/values';
import { periodText } from '../parts/wording';
import { contradiction } from '../sequence/trial';

/** These never reach 2^n, so that is not what they are held to. */
const OWN_MOST = ['linear', 'multiply-with-carry', 'prime-modulus'];

/** `ofParts` says the same as `old`, or more. A failure to reach 2^n stands if `keepsFailure`. */
function merged(old: Finding, ofParts: Finding, keepsFailure: boolean, isOneWord: boolean): Finding {
  if (old.status === 'note') return old;
  if (old.status === 'unknown')
    return ofParts.status === 'note' || (ofParts.status === 'unknown' && isOneWord) ? old : ofParts;
  const [{ period }, { period: found }] = [old, ofParts].map((finding) => valuesOfCheck('period', finding));
  if (period && found && period !== found) throw contradiction(old.id, ofParts.summary, old.summary);
  if (old.status === 'fail' && ofParts.status === 'pass' && !keepsFailure)
    return { ...ofParts, values: { ...old.values, ...ofParts.values } };
  const values = { ...ofParts.values, ...old.values };
  const explains = ofParts.status === old.status && (!isOneWord || (!period && found !== undefined));
  if (explains) return { ...ofParts, values, witness: old.witness && { ...ofParts.witness, ...old.witness } };
  return {
    ...old,
    values,
    summary: !period && found ? `${old.summary} From this start it is ${periodText(BigInt(found))}.` : old.summary,
  };
}

/** A cycle of any other length than 2^n settles it too. */
function withSingleCycle(old: Finding, { exact, atMost, parts }: PartsPeriod, machine: Machine): Finding {
  const states = 1n << BigInt(stateBits(machine));
  if (old.status !== 'unknown' || (!exact && atMost >= states)) return old;
  const settled = {
    ...old,
    evidence: parts.some(({ cycle }) => cycle.walked) ? 'exhaustive' : 'proved',
    bits: machine.bits,
    values: {},
  } as const;
  if (exact?.length === states)
    return { ...settled, status: 'pass', summary: 'One cycle passes through every state (state/period).' };
  const witness = exact ? { returnsAfter: String(exact.length) } : { atMost: String(atMost) };
  return {
    ...settled,
    status: 'fail',
    summary: `The cycle of the start has ${exact ? 'only' : 'at most'} ${periodText(atMost)} states (state/period).`,
    witness,
  };
}

/** `formula` is the machine that the findings are about, which lacks the bits that a design in C masks out. */
export async function refined(
  findings: readonly Finding[],
  proof: PartsPeriod,
  isTFunction: boolean,
  context: Context,
  options?: PeriodOptions,
  formula = proof.machine,
): Promise<Finding[]> {
  const types = proof.parts.map(({ type }) => type);
  const keepsFailure = isTFunction || types.includes('chaotic') || !types.some((type) => OWN_MOST.includes(type));
  const isOneWord = proof.parts.length === 1 && (isTFunction || types[0] === 'chaotic');
  const changed: Finding[] = [];
  for (const finding of findings) {
    const { id, status } = finding;
    const isSettled =
      status === 'pass' || (keepsFailure && status === 'fail' && valuesOfCheck('period', finding).period !== undefined);
    if (id === STATE_PERIOD_ID) changed.push(merged(finding, statePeriodFinding(proof), keepsFailure, isOneWord));
    else if (id === OUTPUT_PERIOD_ID && !isSettled)
      changed.push(merged(finding, await outputPeriodFinding(proof, context, options), keepsFailure, isOneWord));
    else changed.push(id === UPDATE_IDS.singleCycle ? withSingleCycle(finding, proof, formula) : finding);
  }
  return changed;
}
