// The T-functions that a plug-in declares inside its cipher. They are taken on trust, and nothing ties its keystream to
// them. So every finding names its core, and none speaks of a core's outputs as if they were the keystream.
import type { Design } from '../../generators/design/spec';
import { type Context, wants } from '../core/context';
import type { Outcome, Table } from '../core/finding';
import { checkDesign } from './design';
import { BALANCED_ID } from './judge/decisions';
import type { ExactOptions } from './options';

const GROUPS = ['update', 'control', 'state'];

/** What `context.only` asks for of a core. */
function selectionFor({ machine }: Design, context: Context): string[] {
  const { only } = context;
  const ofGroups = GROUPS.flatMap((group) => {
    const finer = only.filter((id) => id.startsWith(`${group}/`));
    return only.length === 0 || only.some((prefix) => group.startsWith(prefix)) ? [group] : finer;
  });
  // A control is named only where there is one, so that a core without it has nothing skipped.
  const kept = ofGroups.filter((id) => only.length > 0 || id !== 'control' || machine.control.kind === 'lfsr');
  return machine.outputs && wants(context, BALANCED_ID) ? [...kept, BALANCED_ID] : kept;
}

export async function checkCores(cores: readonly Design[], context: Context, options: ExactOptions): Promise<Outcome> {
  const names = cores.map(({ spec }, index) => spec.name ?? `core ${index + 1}`);
  const outcomes: Outcome[] = [];
  for (const core of cores) {
    const only = selectionFor(core, context);
    outcomes.push(only.length > 0 ? await checkDesign(core, { ...context, only }, options) : { findings: [] });
  }
  const findings = outcomes.flatMap((outcome, index) => {
    const core = names[index];
    const label = /\bcore\b/i.test(core) ? core : `core ${core}`;
    return outcome.findings.map((finding) => ({
      ...finding,
      summary: `${label}: ${finding.summary}`,
      values: { ...finding.values, core },
    }));
  });
  const about: Table = {
    title: 'The findings that name a core are about these parts of the cipher, and not about its keystream',
    columns: ['core', 'what it is'],
    rows: cores.map(({ spec, machine }, index) => [
      names[index],
      spec.description ?? `an update of ${machine.words.join(', ')}`,
    ]),
  };
  return {
    findings,
    details: [about, ...outcomes.flatMap(({ details = [] }) => details)],
    figures: { state: outcomes[0].figures?.state },
  };
}
