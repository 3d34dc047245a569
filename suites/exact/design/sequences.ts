// The findings on a sequence of words, and on the T-functions among several parts.
import type { Promises } from '../../../generators/design/promises';
import { createEngine } from '../../../generators/engine';
import { type Machine, startOf } from '../../../generators/machine';
import { type Context, wants } from '../../core/context';
import { PICTURE_WORDS, type SequenceFigures } from '../../core/figures';
import type { Finding } from '../../core/finding';
import type { DecidedPart } from '../../proofs/parts/period';
import { roundOf } from '../../proofs/round';
import { period } from '../checks/period';
import type { Facts } from '../facts';
import type { SequenceFacts } from '../facts/sequences';
import { type Judgement, judgeSequence, wantedChecks } from '../judge';
import { UPDATE_IDS, updateFindings } from '../judge/decisions';
import { observe, walkMachine } from '../measured/observe';
import { picturesOf } from '../measured/pictures';
import { partName } from '../parts/wording';
import type { SequenceCheck } from '../sequence/check';
import { sequenceOf } from '../sequence/sequence';
import { isWhole } from '../sequence/trial';
import { periodFinding } from './period';

async function judged(
  of: SequenceFacts,
  checks: SequenceCheck[],
  context: Context,
  promisesNothing = false,
): Promise<Judgement> {
  const { bits, sequence, premises } = of;
  if (checks.length === 0) return { findings: [], figures: { bits } };
  const observed = await of.observed();
  const model = isWhole(observed) ? undefined : await of.model();
  return judgeSequence({ bits, sequence, premises, observed, bounds: of, promisesNothing }, model, context, checks);
}

/** What is asked of a sequence besides its period: all the theory promises, what it welcomes, or nothing. */
export type Demand = 'promised' | 'welcome' | 'period';

export async function sequenceFindings(
  of: SequenceFacts,
  demand: Demand,
  facts: Facts,
  promises: Promises,
  context: Context,
): Promise<Judgement> {
  const wanted = wantedChecks(of.sequence.name, context);
  const ofPeriod = wanted.includes(period) ? await periodFinding(of, facts, promises) : undefined;
  const checks = wanted.filter((check) => (check === period ? !ofPeriod : demand !== 'period'));
  const { findings, figures } = await judged(of, checks, context, demand === 'welcome');
  const said = findings.filter(({ status }) => demand === 'promised' || status !== 'skipped');
  return { findings: ofPeriod ? [ofPeriod, ...said] : said, figures };
}

export async function pictures({ machine, sequence }: SequenceFacts): Promise<SequenceFigures> {
  return picturesOf(await createEngine(machine, PICTURE_WORDS), startOf(machine), sequence);
}

/** Those findings on a T-function among the parts that `isLeft` to it. Its bijectivity and its period count in the whole's. */
export async function partFindings(
  part: DecidedPart,
  facts: Facts,
  isLeft: (id: string) => boolean,
  context: Context,
): Promise<Finding[]> {
  const ids = [UPDATE_IDS.compatible, UPDATE_IDS.singleCycle].filter((id) => wants(context, id) && isLeft(id));
  const checks = wantedChecks('state', context).filter((check) => check !== period && isLeft(`state/${check.name}`));
  const own = part.isIndex || ids.length + checks.length === 0 ? undefined : await facts.ofPart(part);
  if (!own) return [];
  const { decisions, machine } = own.formula;
  const ofState = (await judged(own.state, checks, context)).findings;
  const name = partName(part);
  return [
    ...updateFindings(decisions, machine.bits).filter(({ id }) => ids.includes(id)),
    // Of a part, a check that has nothing to go on is left out.
    ...ofState.filter(({ status, evidence }) => status !== 'skipped' && evidence !== 'sampled'),
  ].map((finding) => ({
    ...finding,
    summary: `${name}: ${finding.summary}`,
    values: { ...finding.values, part: name },
  }));
}

/** The `state/` and `output/` findings of a small machine by measurement alone: nothing is proved or derived. */
export async function measureMachine(machine: Machine, context: Context): Promise<Finding[]> {
  const round = roundOf(machine);
  const walk = round && (await walkMachine(machine, round, { limit: Infinity }, context));
  if (!walk) throw new RangeError('the period of the control is out of reach');
  const findings: Finding[] = [];
  for (const name of machine.outputs ? (['state', 'output'] as const) : (['state'] as const)) {
    if (wantedChecks(name, context).length === 0) continue;
    const sequence = sequenceOf(name, machine, round.length);
    const trial = { bits: machine.bits, sequence, observed: observe(walk, sequence, true, context) };
    findings.push(...(await judgeSequence(trial, undefined, context)).findings);
  }
  return findings;
}
