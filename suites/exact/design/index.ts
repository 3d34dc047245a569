// The one pipeline: a machine, the facts about it, and each finding made once from a fact and a promise. No step here
// asks which language the generator came in.
import { promisesOf } from '../../../generators/design/promises';
import type { Design } from '../../../generators/design/spec';
import { atWidth } from '../../../generators/design/variants';
import { stateBits } from '../../../generators/machine';
import { type Context, wants } from '../../core/context';
import { applyExpectations, type Finding, type Outcome, withTheorems } from '../../core/finding';
import type { PartsPeriod } from '../../proofs/parts/period';
import { suggestPartRepair } from '../../proofs/repair/parts';
import { Facts } from '../facts';
import type { ExactOptions } from '../options';
import { partsTable } from './state-of-parts';
import { OUTPUT_PERIOD_ID, STATE_PERIOD_ID } from '../parts/values';
import { withCaveats, withMeantOutput } from './caveats';
import { areOfNote, findingsOf } from './findings';

export { measureMachine } from './sequences';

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
    isThorough: !options.forAll && (isNamed(OUTPUT_PERIOD_ID) || promises.minPeriod !== undefined),
    atWidth: (bits: number) => atWidth(design, bits)?.machine,
  };
  const facts = new Facts(machine, approach, context, options);
  const { findings, figures } = await findingsOf({ design, facts, promises, context, options, isNamed });

  const { knownParts } = facts;
  const shown =
    knownParts && wants(context, STATE_PERIOD_ID) && areOfNote(knownParts, promises) ? knownParts : undefined;
  const repaired = shown && options.suggest ? await withPartRepair(design, shown, findings) : findings;
  const isOneCycle = knownParts?.exact?.length === 1n << BigInt(stateBits(machine));
  const circumstances = { outputBits: machine.outputBits, isOneCycle, forAll: options.forAll };
  const worded = repaired.map((finding) => withCaveats(withTheorems(finding), design, circumstances));
  return { findings: applyExpectations(worded, promises.expect), details: shown ? [partsTable(shown)] : [], figures };
}
