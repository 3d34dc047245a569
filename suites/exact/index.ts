import type { Subject } from '../../generators/subject';
import { type Context, wants } from '../core/context';
import { type Finding, type Outcome, skipped } from '../core/finding';
import { checkCores } from './cores';
import { checkDesign } from './design';
import { wantedChecks } from './judge';
import { UPDATE_IDS } from './judge/decisions';
import { checkWithoutGraph } from './no-graph';
import type { ExactOptions } from './options';
import { OUTPUT_PERIOD_ID } from './parts/values';
import { checkStateStep } from './plugin';

export { checkDesign, measureMachine } from './design';
export type { ExactOptions };

/** Where the state itself fails, a core's pass would only mislead. */
function together(own: Outcome, ofCores: Outcome): Outcome {
  const failed = new Set(own.findings.flatMap(({ id, status }) => (status === 'fail' ? [id] : [])));
  const kept = ofCores.findings.filter(({ id, status }) => status === 'fail' || !failed.has(id));
  return { ...ofCores, ...own, findings: [...own.findings, ...kept] };
}

function unknownOfKeystream(id: string): Finding {
  const summary = 'Nothing exact can be said of a keystream that is given as code; "tcheck battery" tests it.';
  return { id, status: 'unknown', evidence: 'sampled', summary, values: {} };
}

/** Skipped findings alone would add up to a pass, so the keystream's period is always reported, as unknown. */
function withoutState(context: Context): Outcome {
  const ids = [
    ...Object.values(UPDATE_IDS).filter((id) => wants(context, id)),
    ...wantedChecks('state', context).map(({ name }) => `state/${name}`),
  ];
  const ofState = ids.map((id) => skipped(id, 'The subject does not show its state.'));
  return { findings: [...ofState, unknownOfKeystream(OUTPUT_PERIOD_ID)] };
}

/** Cores say nothing of the keystream. What was asked of it by name is unknown, and otherwise one line says so. */
function besideCores({ findings }: Outcome, context: Context): Finding[] {
  const ids = wantedChecks('output', context)
    .map(({ name }) => `output/${name}`)
    .filter((id) => !findings.some((finding) => finding.id === id));
  if (context.only.length > 0)
    return ids.filter((id) => id === OUTPUT_PERIOD_ID || context.only.includes(id)).map(unknownOfKeystream);
  const summary = 'What holds of a core is not proved of the keystream; "tcheck battery" tests that.';
  return ids.includes(OUTPUT_PERIOD_ID) ? [skipped(OUTPUT_PERIOD_ID, summary)] : [];
}

/** The exact checks of whatever a subject shows of itself. */
export async function checkSubject(subject: Subject, context: Context, options: ExactOptions = {}): Promise<Outcome> {
  const { design, written, noGraph, cores = [], state } = subject;
  if (design) return checkDesign(design, context, { ...options, filter: subject.outputFunction?.machine });
  if (written && noGraph) return checkWithoutGraph(written, noGraph, context, options);
  const own = state && (await checkStateStep(state, context, options));
  if (cores.length === 0) return own ?? withoutState(context);
  const ofCores = await checkCores(cores, context, options);
  const outcome = own ? together(own, ofCores) : ofCores;
  return { ...outcome, findings: [...outcome.findings, ...besideCores(outcome, context)] };
}
