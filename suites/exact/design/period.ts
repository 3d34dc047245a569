// `state/period` and `output/period`: what is proved of a period, against the strongest promise that covers it. That is
// the author's own claim, or else 2^n·m for a formula, or else the most that the parts can give.
import type { Promises } from '../../../generators/design/promises';
import { stateBits } from '../../../generators/machine';
import { hasControl } from '../../../generators/machine/controls';
import { mask } from '../../../generators/words';
import type { Finding } from '../../core/finding';
import type { DecidedPart, PartsPeriod } from '../../proofs/parts/period';
import { againstExpected } from '../checks/period';
import type { Facts } from '../facts';
import type { SequenceFacts } from '../facts/sequences';
import { againstClaim } from './claim';
import { outputAgainstParts } from './output-of-parts';
import { blameOf, droppedText, obstacleOf, partValues, stateAgainstParts } from './state-of-parts';
import { exactPeriod, type PeriodFact } from '../sequence/bounds';
import type { Claim } from '../sequence/claim';
import { fullPeriod } from '../sequence/sequence';

/** The parts other than a control, which comes after the machine's own words. */
export function ownParts({ machine }: Facts, { parts }: PartsPeriod): DecidedPart[] {
  return parts.filter(({ words }) => words[0] < machine.words.length);
}

/** The parts, if the period is held to them. A register in a formula is, since no step of its type reaches 2^n. */
async function promisedParts(facts: Facts, { step }: Promises): Promise<PartsPeriod | undefined> {
  const formula = await facts.formula();
  if (!formula) return facts.parts();
  const { compatible, singleCycle } = formula.decisions;
  if (step === 'parts' || compatible.verdict === 'holds' || singleCycle.verdict === 'holds') return undefined;
  const proof = await facts.parts();
  const own = ownParts(facts, proof);
  if (!own.some(({ neverFull }) => neverFull) || !own.every(({ hasTheory }) => hasTheory)) return undefined;
  // The parts count the control, and the sequence of the states must show it too.
  const showsControl = async (): Promise<boolean> =>
    proof.exact !== undefined && exactPeriod(await (await facts.state()).period()) === proof.exact.length;
  return !hasControl(facts.machine) || (await showsControl()) ? proof : undefined;
}

/** 2^n·m. The m of an LFSR is the period that it has, unless it has been started at 0, where it has none to speak of. */
function expectedOf({ sequence, machine }: SequenceFacts): bigint {
  const { control } = machine;
  const isAtRest = control.kind === 'lfsr' && control.start === 0n;
  return isAtRest ? mask(control.degree) << BigInt(stateBits(machine)) : fullPeriod(sequence);
}

/** Where the parts are known, they say which of them is at fault, or is in the way. */
function againstFull(fact: PeriodFact, of: SequenceFacts, facts: Facts): Claim {
  const [{ knownParts }, { name }] = [facts, of.sequence];
  const { control } = of.machine;
  const atRest = control.kind === 'lfsr' && control.start === 0n ? 'The LFSR starts at 0 and stays there' : undefined;
  const claim = againstExpected({ ...fact, cause: atRest ?? fact.cause }, expectedOf(of), name);
  const own = knownParts && name === 'state' ? ownParts(facts, knownParts) : [];
  if (!knownParts || claim.holds) return claim;
  if (claim.holds === undefined) return own.length > 1 ? { ...claim, summary: obstacleOf(knownParts) } : claim;
  const blamed = knownParts.shortfall?.parts ?? [];
  if (atRest || blamed.length === 0 || !blamed.every((part) => own.includes(part) && part.hasTheory)) return claim;
  const blame = blameOf(knownParts);
  const { summary } = againstExpected({ ...fact, cause: undefined }, expectedOf(of), name);
  return { ...claim, summary: `${blame.summary} ${summary}`, witness: { ...blame.witness, ...claim.witness } };
}

/** Undefined if nothing is known of a formula that a smaller model would not say better. */
export async function periodFinding(of: SequenceFacts, facts: Facts, promises: Promises): Promise<Finding | undefined> {
  const [fact, { name }] = [await of.period(), of.sequence];
  const held = await promisedParts(facts, promises);
  const ofParts = held && (name === 'state' ? stateAgainstParts(fact, held) : outputAgainstParts(fact, held));
  const promised = ofParts ?? againstFull(fact, of, facts);
  const { minPeriod } = promises;
  const { holds, summary, values, witness } =
    minPeriod === undefined ? promised : againstClaim(promised, fact, minPeriod);
  const parts = name === 'state' ? facts.knownParts : undefined;
  const isSettled = holds !== undefined || minPeriod !== undefined || held || fact.isOnKnownCycle;
  if (!isSettled && !(parts && ownParts(facts, parts).length > 1)) return undefined;

  // Of an output only bounds are promised, unless its author claims more.
  const open = name === 'output' && minPeriod === undefined ? 'note' : 'unknown';
  return {
    id: `${name}/period`,
    status: holds === undefined ? open : holds ? 'pass' : 'fail',
    // Without any other evidence, the size of the state is a proved bound.
    evidence: fact.evidence === 'sampled' && (holds !== undefined || open === 'note') ? 'proved' : fact.evidence,
    bits: of.bits,
    summary: parts ? `${summary}${droppedText(parts)}` : summary,
    values: { ...values, parts: parts && partValues(parts) },
    witness,
    argument: fact.argument,
  };
}
