// Which findings a design gets, in their order. That depends on the promise: a formula is judged as a whole, and
// anything else by its parts. What each finding says depends only on the facts.
import type { Promises } from '../../../generators/design/promises';
import type { Design } from '../../../generators/design/spec';
import { type Context, wants } from '../../core/context';
import type { SequenceFigures } from '../../core/figures';
import { type Finding, type Outcome, skipped } from '../../core/finding';
import type { PartsPeriod } from '../../proofs/parts/period';
import type { Facts } from '../facts';
import { proofOf } from '../facts/formula';
import { wantedChecks } from '../judge';
import { BALANCED_ID, MAXIMAL_ID, UPDATE_IDS } from '../judge/decisions';
import type { ExactOptions } from '../options';
import { BAD_STARTS_ID, badStartsFinding } from '../parts/bad-starts';
import { STATE_PERIOD_ID } from '../parts/values';
import { isBlock, type Sequence } from '../sequence/sequence';
import { ownParts } from './period';
import { partFindings, pictures, type Demand, sequenceFindings } from './sequences';
import { balanceFinding, controlFindings, filterFinding, wholeUpdateFindings } from './update';

/** One run of the checks on one design. */
export interface DesignCheck {
  readonly design: Design;
  readonly facts: Facts;
  readonly promises: Promises;
  readonly context: Context;
  readonly options: ExactOptions;
  /** Whether `only` or `expect` names a finding or a group, which is then reported even where it is trivial. */
  isNamed(id: string): boolean;
}

/** Whether there is more to the parts than one T-function, or one formula that has no theory. */
export function areOfNote({ parts: [first, second] }: PartsPeriod, { step }: Promises): boolean {
  return second !== undefined || (!proofOf(first) && (first.hasTheory || step === 'parts'));
}

/** A block is not one word of a sequence, so nothing but its period is promised of it. */
function givesBlocks({ facts, promises }: DesignCheck): boolean {
  return promises.step === 'parts' && isBlock(facts.machine);
}

async function demandOf(check: DesignCheck, name: Sequence['name']): Promise<Demand> {
  const isFormula = (await check.facts.formula()) !== undefined;
  if (name === 'state') return isFormula ? 'promised' : 'period';
  return isFormula && !givesBlocks(check) ? 'promised' : 'welcome';
}

async function ofSequence(
  check: DesignCheck,
  name: Sequence['name'],
): Promise<{ findings: Finding[]; figures?: SequenceFigures }> {
  const { facts, promises, context, options } = check;
  if (wantedChecks(name, context).length === 0) return { findings: [] };
  const [sequence, demand] = [await facts[name](), await demandOf(check, name)];
  const { findings, figures } = await sequenceFindings(sequence, demand, facts, promises, context);
  const isPictured = options.figures && demand !== 'period';
  return { findings, figures: isPictured ? { ...figures, ...(await pictures(sequence)) } : undefined };
}

/** The note, where it was asked for, has a start to name, or goes with a table of parts. */
async function ofBadStarts({ design, facts, promises, context, isNamed }: DesignCheck): Promise<Finding[]> {
  const isAsked = isNamed(BAD_STARTS_ID);
  const mayHaveAny = facts.knownParts !== undefined || facts.machine.control.kind === 'lfsr';
  if (!wants(context, BAD_STARTS_ID) || !(isAsked || mayHaveAny)) return [];
  const proof = await facts.parts();
  const note = await badStartsFinding(design, proof);
  const isOfParts = promises.step === 'parts' && areOfNote(proof, promises);
  return isAsked || isOfParts || note.values.badStarts.length > 0 ? [note] : [];
}

/** A T-function among several parts is judged on whatever has no verdict on the whole. */
async function ofEachPart({ facts, context }: DesignCheck, ofWhole: readonly Finding[]): Promise<Finding[]> {
  const wantsState = wantedChecks('state', context).length > 0;
  if (!wantsState && !wants(context, 'update')) return [];
  const formula = await facts.formula();
  const isOnePart = formula?.machine.words.length === 1 || formula?.decisions.singleCycle.verdict === 'holds';
  if (formula && (isOnePart || !wantsState)) return [];
  const parts = ownParts(facts, await facts.parts());
  if (formula && parts.length === 1) return [];
  const judged = ofWhole.filter(({ status }) => status !== 'note' && status !== 'skipped').map(({ id }) => id);
  const findings: Finding[] = [];
  for (const part of parts) findings.push(...(await partFindings(part, facts, (id) => !judged.includes(id), context)));
  return findings;
}

async function ofBalance(check: DesignCheck): Promise<Finding[]> {
  const { facts, context, options } = check;
  if (!wants(context, BALANCED_ID)) return [];
  return [await (options.filter ? filterFinding(options.filter, options) : balanceFinding(facts, givesBlocks(check)))];
}

/** Those that were asked for by name and found nothing to apply to, and always those of the update. */
function inapplicable({ context, isNamed }: DesignCheck, findings: readonly Finding[]): Finding[] {
  const ofSequences = (['state', 'output'] as const).flatMap((group) =>
    isNamed(group) ? wantedChecks(group, context).map(({ name }) => `${group}/${name}`) : [],
  );
  const reasonFor = (id: string): string =>
    id.startsWith('output/')
      ? 'No theorem covers this output, and it is too large to measure.'
      : 'It applies to no part of this generator.';
  return [UPDATE_IDS.compatible, UPDATE_IDS.singleCycle, ...ofSequences]
    .filter((id) => wants(context, id) && !findings.some((finding) => finding.id === id))
    .map((id) => skipped(id, reasonFor(id)));
}

export async function findingsOf(check: DesignCheck): Promise<Outcome> {
  const { design, facts, context, options, isNamed } = check;
  const hasOutput = facts.machine.outputs !== undefined || isNamed('output');
  const update = await wholeUpdateFindings(design, facts, context, options.suggest);
  const state = await ofSequence(check, 'state');
  const output = hasOutput ? await ofSequence(check, 'output') : undefined;
  const ofParts = await ofEachPart(check, [...update, ...state.findings]);
  const findings = [
    ...update,
    ...(wants(context, MAXIMAL_ID) ? await controlFindings(facts, isNamed('control')) : []),
    ...state.findings.filter(({ id }) => id === STATE_PERIOD_ID),
    ...(await ofBadStarts(check)),
    ...state.findings.filter(({ id }) => id !== STATE_PERIOD_ID),
    ...ofParts,
    ...(hasOutput ? await ofBalance(check) : []),
    ...(output?.findings ?? []),
  ];
  return {
    findings: [...findings, ...inapplicable(check, findings)],
    figures: options.figures ? { state: state.figures, output: output?.figures } : undefined,
  };
}
