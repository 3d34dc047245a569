// The exact checks of a design as one formula: settle the update, the control and the output function, then judge the sequences.
import type { Design } from '../../../generators/design/spec';
import { createEngine } from '../../../generators/engine';
import { type Machine, startOf, stateBits } from '../../../generators/machine';
import { mask } from '../../../generators/words';
import { type Context, wants } from '../../core/context';
import { PICTURE_WORDS } from '../../core/figures';
import { type Finding, type Outcome, skipped } from '../../core/finding';
import { decideBalance } from '../../proofs/balance';
import { decideMaximal } from '../../proofs/lfsr';
import { BALANCED_ID, findingOfDecision, MAXIMAL_ID } from '../judge/decisions';
import { type Judgement, judgeSequence, wantedChecks } from '../judge';
import { smallModel } from '../measured/models';
import { observe, walkMachine } from '../measured/observe';
import type { ExactOptions } from '../options';
import { picturesOf } from '../measured/pictures';
import { roundOf } from '../../proofs/round';
import { soundBits } from '../sequence/premises';
import type { PeriodRange } from '../parts/claim';
import { type Sequence, sequenceOf } from '../sequence/sequence';
import { standInTables } from '../tables';
import { isWhole } from '../sequence/trial';
import { type SettledUpdate, settleUpdate } from './update';

/** Whether `only` or `expect` names a group of findings, which is then reported even where it is trivial. */
export function isNamed(group: string, { spec }: Design, { only }: Context): boolean {
  return [...only, ...Object.keys(spec.expect ?? {})].some((id) => id.split('/')[0] === group);
}

export function controlFindings(design: Design, context: Context): Finding[] {
  const { control, bits } = design.machine;
  if (!wants(context, MAXIMAL_ID)) return [];
  if (control.kind === 'lfsr') return [findingOfDecision(MAXIMAL_ID, decideMaximal(control), bits)];
  return isNamed('control', design, context) ? [skipped(MAXIMAL_ID, 'The design has no LFSR.')] : [];
}

/** m. An LFSR whose period is out of reach is taken at its word, since nothing will be derived from it. */
function roundLength(machine: Machine): bigint {
  const { control } = machine;
  return control.kind === 'list' ? BigInt(control.values.length) : (roundOf(machine)?.length ?? mask(control.degree));
}

async function checkSequence(
  name: Sequence['name'],
  design: Design,
  { premises, walk }: SettledUpdate,
  context: Context,
  options: ExactOptions,
): Promise<Judgement> {
  const { machine } = design;
  const sequence = sequenceOf(name, machine, roundLength(machine));
  const observed = walk && observe(walk, sequence, options.proofs === false, context);
  const model = isWhole(observed) ? undefined : await smallModel(design, name, premises, context);
  const { findings, figures } = await judgeSequence(
    { bits: machine.bits, sequence, premises, observed },
    model,
    context,
  );
  if (!options.figures) return { findings, figures };
  const engine = walk?.engine ?? (await createEngine(machine, PICTURE_WORDS));
  return { findings, figures: { ...figures, ...picturesOf(engine, startOf(machine), sequence) } };
}

export interface FormulaOutcome extends Outcome {
  /** Whether the update is proved a T-function. */
  readonly isTFunction: boolean;
  /** Of the state's period, by the decisions on the update alone. */
  readonly range: PeriodRange;
}

function rangeOf(machine: Machine, { premises }: SettledUpdate): PeriodRange {
  const full = roundLength(machine) << BigInt(stateBits(machine));
  if (!premises) return { least: 1n, most: full };
  const least = 1n << BigInt(soundBits(premises) * machine.words.length);
  if (premises.singleCycle.verdict !== 'refuted') return { least, most: full };
  // In a T-function of one word, every cycle lasts a power of 2 of rounds.
  return { least, most: premises.compatible.verdict === 'holds' && machine.words.length === 1 ? full / 2n : full - 1n };
}

/** The machine must have one width, except in its output. */
export async function checkFormula(design: Design, context: Context, options: ExactOptions): Promise<FormulaOutcome> {
  const { machine } = design;
  const hasOutput = machine.outputs !== undefined || isNamed('output', design, context);
  const ofState = wantedChecks('state', context).length > 0;
  const ofOutput = hasOutput && wantedChecks('output', context).length > 0;
  const ofBalance = hasOutput && wants(context, BALANCED_ID);

  const update = await settleUpdate(design, ofState || ofOutput, context, options);
  const balanced = ofOutput || ofBalance ? await decideBalance(machine, options) : undefined;
  const settled = { ...update, premises: update.premises && { ...update.premises, balanced } };
  const state = ofState ? await checkSequence('state', design, settled, context, options) : undefined;
  const output = ofOutput ? await checkSequence('output', design, settled, context, options) : undefined;

  const findings = [
    ...update.findings,
    ...controlFindings(design, context),
    ...(state?.findings ?? []),
    ...(balanced && ofBalance ? [findingOfDecision(BALANCED_ID, balanced, machine.bits)] : []),
    ...(output?.findings ?? []),
  ];
  return {
    findings,
    isTFunction: update.premises?.compatible.verdict === 'holds',
    range: rangeOf(machine, update),
    details: standInTables(findings),
    figures: options.figures ? { state: state?.figures, output: output?.figures } : undefined,
  };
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
