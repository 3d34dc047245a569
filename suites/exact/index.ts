import type { Design } from '../../generators/design/spec';
import type { Subject } from '../../generators/subject';
import { type Context, wants } from '../core/context';
import { type Finding, type Outcome, skipped, type Table } from '../core/finding';
import { UPDATE_IDS } from './judge/decisions';
import { checkDesign } from './design';
import { wantedChecks } from './judge';
import type { ExactOptions } from './options';
import { checkStateStep } from './plugin';

export { checkDesign, measureMachine } from './design';
export type { ExactOptions };

/** The findings are about the cores and not about the whole cipher, so a table says what each core is. */
async function checkCores(
  cores: readonly Design[],
  besideState: boolean,
  context: Context,
  options: ExactOptions,
): Promise<Outcome> {
  const outcomes: Outcome[] = [];
  for (const core of cores) outcomes.push(await checkDesign(core, context, options));
  const names = cores.map(({ spec }, index) => spec.name ?? `core ${index + 1}`);
  const findings = outcomes.flatMap((outcome, index) =>
    outcome.findings.map((finding) => ({
      ...finding,
      summary: cores.length > 1 || besideState ? `${names[index]}: ${finding.summary}` : finding.summary,
      values: { ...finding.values, core: names[index] },
    })),
  );
  const about: Table = {
    title: `The findings ${besideState ? 'that name a core ' : ''}are about these parts of the cipher`,
    columns: ['core', 'what it is'],
    rows: cores.map(({ spec }, index) => [names[index], spec.description ?? spec.kind]),
  };
  return {
    findings,
    details: [about, ...outcomes.flatMap(({ details = [] }) => details)],
    figures: outcomes[0].figures,
  };
}

/** Where the state itself fails, a core's pass would only mislead. */
function together(own: Outcome, ofCores: Outcome): Outcome {
  const failed = new Set(own.findings.flatMap(({ id, status }) => (status === 'fail' ? [id] : [])));
  const kept = ofCores.findings.filter(({ id, status }) => status === 'fail' || !failed.has(id));
  return { ...ofCores, ...own, findings: [...own.findings, ...kept] };
}

/** Skipped findings alone would add up to a pass, so the keystream's period is always reported, as unknown. */
function withoutState(context: Context): Outcome {
  const ids = [
    ...Object.values(UPDATE_IDS).filter((id) => wants(context, id)),
    ...wantedChecks('state', context).map(({ name }) => `state/${name}`),
  ];
  const period: Finding = {
    id: 'output/period',
    status: 'unknown',
    evidence: 'sampled',
    summary: 'Nothing exact can be said of a keystream alone; "tcheck battery" tests it.',
    values: {},
  };
  return { findings: [...ids.map((id) => skipped(id, 'The subject does not show its state.')), period] };
}

/** The exact checks of whatever a subject shows of itself. */
export async function checkSubject(subject: Subject, context: Context, options: ExactOptions = {}): Promise<Outcome> {
  const { design, cores = [], state } = subject;
  if (design) return checkDesign(design, context, options);
  const own = state && (await checkStateStep(state, context, options));
  const ofCores = cores.length > 0 ? await checkCores(cores, own !== undefined, context, options) : undefined;
  return own && ofCores ? together(own, ofCores) : (own ?? ofCores ?? withoutState(context));
}
