// The exact checks of a design: as a formula, by its parts, or both; then against what its author claims and expects.
import { listed } from '../../../generators/c/refusal';
import type { Design } from '../../../generators/design/spec';
import { type Context, wants } from '../../core/context';
import { applyExpectations, type Finding, type Outcome } from '../../core/finding';
import { decidePeriod, type PartsPeriod } from '../../proofs/parts/period';
import { QUICK_WALK_BITS } from '../../proofs/parts/walk';
import { suggestPartRepair } from '../../proofs/repair/parts';
import { valuesOfCheck } from '../checks/values';
import { UPDATE_IDS } from '../judge/decisions';
import type { ExactOptions } from '../options';
import { BAD_STARTS_ID, badControlFinding, badStartsFinding } from '../parts/bad-starts';
import { againstClaim, type PeriodRange } from '../parts/claim';
import { OUTPUT_PERIOD_ID } from '../parts/output';
import { partsTable } from '../parts/state';
import { STATE_PERIOD_ID } from '../parts/values';
import { asFormula } from './part-suites';
import { checkFormula } from './formula';
import { refined } from './refine';
import { checkParts } from './source';

export { measureMachine } from './formula';

const VERDICTS_ON_PERIOD: readonly string[] = [STATE_PERIOD_ID, UPDATE_IDS.singleCycle];

interface Examined extends Outcome {
  readonly proof?: PartsPeriod;
  /** Of the state's period. */
  readonly range?: PeriodRange;
}

function asksForBadStarts({ spec }: Design, { only }: Context): boolean {
  return [...only, ...Object.keys(spec.expect ?? {})].includes(BAD_STARTS_ID);
}

async function examineSource(design: Design, context: Context, options: ExactOptions): Promise<Examined> {
  const walks = ['state', OUTPUT_PERIOD_ID, UPDATE_IDS.singleCycle].some((id) => wants(context, id));
  const proof = await decidePeriod(design.machine, context, { ...options, walks });
  const [part, ...others] = proof.parts;
  const isFormula = others.length === 0 && part.type === 't-function' && part.cycle.proof !== undefined;
  const machine = isFormula ? asFormula(design.machine, part) : undefined;
  if (!machine) return { ...(await checkParts(design, proof, context, options)), proof };
  const outcome = await checkFormula({ ...design, machine }, context, { ...options, walkBits: 0 });
  return { ...outcome, findings: await refined(outcome.findings, proof, true, context, options, machine), proof };
}

async function examineFormula(design: Design, context: Context, options: ExactOptions): Promise<Examined> {
  const { spec, machine } = design;
  const { isTFunction, ...outcome } = await checkFormula(design, context, options);
  if (spec.kind === 'wreath' || spec.kind === 'abc') return outcome;
  const periods = outcome.findings.filter(({ id }) => id === STATE_PERIOD_ID || id === OUTPUT_PERIOD_ID);
  const isPlain = isTFunction && machine.words.length === 1;
  const isOpen = (finding: Finding): boolean =>
    finding.status === 'unknown'
      ? !isPlain
      : finding.status === 'fail' && !(isPlain && valuesOfCheck('period', finding).period);
  if (!asksForBadStarts(design, context) && !periods.some(isOpen)) return outcome;
  // A T-function that splits is walked only where that is quick.
  const walkBits = isTFunction ? Math.min(QUICK_WALK_BITS, options.walkBits ?? QUICK_WALK_BITS) : options.walkBits;
  // What --no-proofs asks for has been walked by now.
  const proof = await decidePeriod(machine, context, { ...options, walkBits, proofs: true });
  return { ...outcome, findings: await refined(outcome.findings, proof, isTFunction, context, options), proof };
}

/** A verdict that is quoted alone must not pass for one on the constants that the author chose. */
function withUnsetParameters(finding: Finding, { reading }: Design): Finding {
  const unset = reading?.parameters.filter(({ given }) => !given) ?? [];
  if (unset.length === 0 || !VERDICTS_ON_PERIOD.includes(finding.id) || finding.status === 'skipped') return finding;
  const values = reading?.parametersDrawn ? `${listed(unset)} drawn from the seed` : `0 for ${listed(unset)}`;
  return { ...finding, summary: `${finding.summary} That is with ${values}, for want of a value.` };
}

/** Every `update/`, `control/`, `state/` and `output/` finding that `context.only` asks for. */
export async function checkDesign(design: Design, context: Context, options: ExactOptions = {}): Promise<Outcome> {
  const { spec, machine, reading } = design;
  const {
    proof,
    range,
    details = [],
    ...outcome
  } = await (reading ? examineSource : examineFormula)(design, context, options);
  let findings = [...outcome.findings];
  const showsParts =
    proof &&
    (proof.parts.length > 1 ||
      proof.parts.some(({ type }) => type !== 't-function' && (reading || type !== 'chaotic')));

  if (wants(context, BAD_STARTS_ID)) {
    const note = proof ? await badStartsFinding(design, proof) : badControlFinding(machine);
    const isOfNote = proof !== undefined && (showsParts || reading !== undefined) && note.values.badStarts.length > 0;
    if (isOfNote || (reading && showsParts) || asksForBadStarts(design, context))
      findings.splice(findings.findIndex(({ id }) => id === STATE_PERIOD_ID) + 1, 0, note);
  }
  if (spec.minPeriod !== undefined) {
    const claim = BigInt(spec.minPeriod);
    const known = proof ? { least: proof.multipleOf, most: proof.atMost } : (range as PeriodRange);
    const ranges = new Map([
      [STATE_PERIOD_ID, known],
      [OUTPUT_PERIOD_ID, { ...known, least: 1n }],
    ]);
    findings = findings.map((finding) =>
      ranges.has(finding.id) ? againstClaim(finding, claim, ranges.get(finding.id) as PeriodRange) : finding,
    );
  }
  const failed = findings.findIndex(({ id, status }) => id === STATE_PERIOD_ID && status === 'fail');
  if (options.suggest && showsParts && failed >= 0 && !findings.some(({ suggestion }) => suggestion)) {
    findings[failed] = { ...findings[failed], suggestion: await suggestPartRepair(design, proof) };
  }
  const qualified = findings.map((finding) => withUnsetParameters(finding, design));
  const tables = showsParts && wants(context, STATE_PERIOD_ID) ? [partsTable(proof)] : [];
  return { ...outcome, findings: applyExpectations(qualified, spec.expect), details: [...tables, ...details] };
}
