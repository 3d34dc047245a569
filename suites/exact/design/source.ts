// The exact checks of a design in C: as a formula if it is one T-function, and otherwise part by part.
import type { Design } from '../../../generators/design/spec';
import { createEngine } from '../../../generators/engine';
import { startOf } from '../../../generators/machine';
import { type Context, wants } from '../../core/context';
import { PICTURE_WORDS } from '../../core/figures';
import { type Finding, type Outcome, skipped } from '../../core/finding';
import type { PartsPeriod } from '../../proofs/parts/period';
import { wantedChecks } from '../judge';
import { BALANCED_ID, findingOfDecision, UPDATE_IDS } from '../judge/decisions';
import { picturesOf } from '../measured/pictures';
import type { ExactOptions } from '../options';
import { decidePartsBalance } from '../parts/balance';
import { bijectiveFinding } from '../parts/bijective';
import { outputPeriodFinding, OUTPUT_PERIOD_ID } from '../parts/output';
import { statePeriodFinding } from '../parts/state';
import { STATE_PERIOD_ID } from '../parts/values';
import { partFindings } from './part-suites';
import { sequenceOf } from '../sequence/sequence';
import { controlFindings, isNamed } from './formula';

/** Those that were asked for by name, and always those of the update, whose absence would be a puzzle. */
function meaningless(design: Design, findings: readonly Finding[], context: Context): Finding[] {
  const ofSequences = (['state', 'output'] as const).flatMap((group) =>
    isNamed(group, design, context) ? wantedChecks(group, context).map(({ name }) => `${group}/${name}`) : [],
  );
  return [UPDATE_IDS.compatible, UPDATE_IDS.singleCycle, ...ofSequences]
    .filter((id) => wants(context, id) && !findings.some((finding) => finding.id === id))
    .map((id) =>
      skipped(
        id,
        id.startsWith('output/') ? 'The generator is not one T-function.' : 'It applies to no part of this generator.',
      ),
    );
}

export async function checkParts(
  design: Design,
  proof: PartsPeriod,
  context: Context,
  options: ExactOptions,
): Promise<Outcome> {
  const { machine } = design;
  const findings = [
    ...(wants(context, UPDATE_IDS.bijective) ? [await bijectiveFinding(machine, proof, options)] : []),
    ...controlFindings(design, context),
    ...(wants(context, STATE_PERIOD_ID) ? [statePeriodFinding(proof)] : []),
    ...(await partFindings(design, proof, context, options)),
    ...(wants(context, BALANCED_ID)
      ? [findingOfDecision(BALANCED_ID, await decidePartsBalance(machine, options), machine.bits)]
      : []),
    ...(wants(context, OUTPUT_PERIOD_ID) ? [await outputPeriodFinding(proof, context, options)] : []),
  ];
  const engine = options.figures && wants(context, 'output') ? await createEngine(machine, PICTURE_WORDS) : undefined;
  return {
    findings: [...findings, ...meaningless(design, findings, context)],
    figures: engine && { output: picturesOf(engine, startOf(machine), sequenceOf('output', machine, 1n)) },
  };
}
