// The one pipeline: a machine, the facts about it, and each finding made once from a fact and a promise. Which findings
// there are depends on the promise. A formula is judged as a whole, and anything else by its parts.
import { type Promises, promisesOf } from '../../../generators/design/promises';
import type { Design } from '../../../generators/design/spec';
import { atWidth } from '../../../generators/design/variants';
import { stateBits } from '../../../generators/machine';
import { type Context, wants } from '../../core/context';
import { applyExpectations, type Finding, type Outcome, skipped, withTheorems } from '../../core/finding';
import type { PartsPeriod } from '../../proofs/parts/period';
import { suggestPartRepair } from '../../proofs/repair/parts';
import { Facts } from '../facts';
import { proofOf } from '../facts/formula';
import { type Judgement, wantedChecks } from '../judge';
import { BALANCED_ID, MAXIMAL_ID, UPDATE_IDS } from '../judge/decisions';
import type { ExactOptions } from '../options';
import { BAD_STARTS_ID, badStartsFinding } from '../parts/bad-starts';
import { partsTable } from '../parts/state';
import { OUTPUT_PERIOD_ID, STATE_PERIOD_ID } from '../parts/values';
import { isBlock } from '../sequence/sequence';
import { withCaveats, withMeantOutput } from './caveats';
import { ownParts } from './period';
import { partFindings, pictures, sequenceFindings } from './sequences';
import { balanceFinding, controlFindings, wholeUpdateFindings } from './update';

export { measureMachine } from './sequences';

/** One run of the checks on one design. */
interface DesignCheck {
  readonly design: Design;
  readonly facts: Facts;
  readonly promises: Promises;
  readonly context: Context;
  readonly options: ExactOptions;
  /** Whether `only` or `expect` names a finding or a group, which is then reported even where it is trivial. */
  isNamed(id: string): boolean;
}

/** Whether there is more to the parts than one T-function, or one formula that has no theory. */
function areOfNote({ promises }: DesignCheck, proof: PartsPeriod): boolean {
  const [first, second] = proof.parts;
  return second !== undefined || (!proofOf(first) && (first.hasTheory || promises.step === 'parts'));
}

/** The note, where it was asked for, has a start to name, or goes with a table of parts. */
async function badStarts(check: DesignCheck): Promise<Finding[]> {
  const { design, facts, context } = check;
  const isAsked = check.isNamed(BAD_STARTS_ID);
  if (!wants(context, BAD_STARTS_ID) || !(isAsked || facts.knownParts || facts.machine.control.kind === 'lfsr'))
    return [];
  const proof = await facts.parts();
  const note = await badStartsFinding(design, proof);
  const isOfParts = check.promises.step === 'parts' && areOfNote(check, proof);
  return isAsked || isOfParts || note.values.badStarts.length > 0 ? [note] : [];
}

/** A T-function among several parts is judged on whatever has no verdict on the whole. */
async function ofEachPart({ facts, context }: DesignCheck, ofWhole: readonly Finding[]): Promise<Finding[]> {
  if (!wants(context, 'update') && wantedChecks('state', context).length === 0) return [];
  const formula = await facts.formula();
  if (formula && (formula.machine.words.length === 1 || formula.decisions.singleCycle.verdict === 'holds')) return [];
  const isLeft = (id: string): boolean =>
    ofWhole.every((one) => one.id !== id || ['note', 'skipped'].includes(one.status));
  const parts = formula && !wants(context, 'state') ? [] : ownParts(facts, await facts.parts());
  const findings: Finding[] = [];
  for (const part of formula && parts.length === 1 ? [] : parts)
    findings.push(...(await partFindings(part, facts, isLeft, context)));
  return findings;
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

async function examine(check: DesignCheck): Promise<Outcome> {
  const { design, facts, promises, context, options, isNamed } = check;
  const hasOutput = facts.machine.outputs !== undefined || isNamed('output');
  const isOfBlocks = promises.step === 'parts' && isBlock(facts.machine);
  const update = await wholeUpdateFindings(design, facts, context, options.suggest);
  const judge = async (name: 'state' | 'output'): Promise<Partial<Judgement> & Pick<Judgement, 'findings'>> => {
    if (wantedChecks(name, context).length === 0) return { findings: [] };
    const [of, isFormula] = [await facts[name](), (await facts.formula()) !== undefined];
    const scope =
      name === 'state' ? (isFormula ? 'promised' : 'period') : isFormula && !isOfBlocks ? 'promised' : 'welcome';
    const { findings, figures } = await sequenceFindings(of, scope, facts, promises, context);
    return {
      findings,
      figures: options.figures && scope !== 'period' ? { ...figures, ...(await pictures(of)) } : undefined,
    };
  };
  const state = await judge('state');
  const output = hasOutput ? await judge('output') : undefined;
  const [ofPeriod, ofRest] = [true, false].map((is) =>
    state.findings.filter(({ id }) => (id === STATE_PERIOD_ID) === is),
  );
  const ofParts = await ofEachPart(check, [...update, ...state.findings]);
  const findings = [
    ...update,
    ...(wants(context, MAXIMAL_ID) ? controlFindings(facts, isNamed('control')) : []),
    ...ofPeriod,
    ...(await badStarts(check)),
    ...ofRest,
    ...ofParts,
    ...(hasOutput && wants(context, BALANCED_ID) ? [await balanceFinding(facts, isOfBlocks)] : []),
    ...(output?.findings ?? []),
  ];
  return {
    findings: [...findings, ...inapplicable(check, findings)],
    figures: options.figures ? { state: state.figures, output: output?.figures } : undefined,
  };
}

async function withPartRepair(
  design: Design,
  proof: PartsPeriod,
  findings: readonly Finding[],
): Promise<readonly Finding[]> {
  const failed = findings.find(({ id, status }) => id === STATE_PERIOD_ID && status === 'fail');
  if (!failed || findings.some(({ suggestion }) => suggestion)) return findings;
  const suggestion = await suggestPartRepair(design, proof);
  return findings.map((finding) => (finding === failed ? { ...finding, suggestion } : finding));
}

/** Every `update/`, `control/`, `state/` and `output/` finding that `context.only` asks for. */
export async function checkDesign(design: Design, context: Context, options: ExactOptions = {}): Promise<Outcome> {
  const promises = promisesOf(design);
  const named = [...context.only, ...Object.keys(promises.expect)];
  const isNamed = (id: string): boolean => named.some((name) => name === id || name.startsWith(`${id}/`));
  const machine = wants(context, 'output') ? withMeantOutput(design) : design.machine;
  const approach = {
    asOneFormula: promises.step === 'single-cycle',
    isThorough: isNamed(OUTPUT_PERIOD_ID) || promises.minPeriod !== undefined,
    atWidth: (bits: number) => (promises.step === 'single-cycle' ? atWidth(design, bits)?.machine : undefined),
  };
  const facts = new Facts(machine, approach, context, options);
  const check = { design, facts, promises, context, options, isNamed };
  const { findings, figures } = await examine(check);

  const { knownParts } = facts;
  const shown = knownParts && wants(context, STATE_PERIOD_ID) && areOfNote(check, knownParts) ? knownParts : undefined;
  const repaired = shown && options.suggest ? await withPartRepair(design, shown, findings) : findings;
  const isOneCycle = knownParts?.exact?.length === 1n << BigInt(stateBits(machine));
  const circumstances = { outputBits: machine.outputBits, isOneCycle, forAll: options.forAll };
  const worded = repaired.map((finding) => withCaveats(withTheorems(finding), design, circumstances));
  return { findings: applyExpectations(worded, promises.expect), details: shown ? [partsTable(shown)] : [], figures };
}
