// Code that runs but is no graph. Its proofs are unknown, with the line that stopped them. Words that depend on nothing
// else, such as a counter, still have a period, which divides that of the whole state.
import { promisesOf } from '../../generators/design/promises';
import type { NoGraph, WrittenDesign } from '../../generators/design/spec';
import { type Context, wants } from '../core/context';
import { applyExpectations, type Finding, type Outcome, withTheorems } from '../core/finding';
import { decidePeriod, type PartsPeriod } from '../proofs/parts/period';
import { periodOfParts } from './facts/periods';
import { wantedChecks } from './judge';
import { BALANCED_ID, UPDATE_IDS } from './judge/decisions';
import type { ExactOptions } from './options';
import { partsTable, partValues } from './design/state-of-parts';
import { OUTPUT_PERIOD_ID, STATE_PERIOD_ID } from './parts/values';
import { partName, periodText } from './parts/wording';

const ALWAYS_REPORTED = [UPDATE_IDS.bijective, STATE_PERIOD_ID, BALANCED_ID, OUTPUT_PERIOD_ID];

function withDivisor(open: Finding, proof: PartsPeriod, minPeriod?: bigint): Finding {
  const { multipleOf, evidence, argument } = periodOfParts(proof);
  if (multipleOf === 1n) return open;
  const divisor = `a multiple of ${periodText(multipleOf)}, which is proved of ${proof.parts.map(partName).join('; ')}`;
  const isMet = minPeriod !== undefined && multipleOf >= minPeriod;
  return withTheorems({
    ...open,
    status: isMet ? 'pass' : 'unknown',
    evidence,
    bits: proof.machine.bits,
    summary: isMet
      ? `The claim of ${periodText(minPeriod)} holds: the period is ${divisor}.`
      : `${open.summary} The period is ${divisor}.`,
    values: { ...open.values, multipleOf: String(multipleOf), parts: partValues(proof) },
    argument,
  });
}

export async function checkWithoutGraph(
  written: WrittenDesign,
  { reason, part }: NoGraph,
  context: Context,
  options: ExactOptions,
): Promise<Outcome> {
  const { minPeriod, expect } = promisesOf(written);
  const ofSequences = (['state', 'output'] as const).flatMap((group) =>
    wantedChecks(group, context).map(({ name }) => `${group}/${name}`),
  );
  const named = [...context.only, ...Object.keys(expect)];
  const ids = [...Object.values(UPDATE_IDS), ...ofSequences, BALANCED_ID].filter(
    (id) => wants(context, id) && (ALWAYS_REPORTED.includes(id) || named.includes(id)),
  );
  const proof = part && ids.includes(STATE_PERIOD_ID) ? await decidePeriod(part.machine, context, options) : undefined;
  const findings = ids.map((id): Finding => {
    const summary = `The proofs stop at ${reason.replace(/\.?$/, '.')}`;
    const values = id.endsWith('/period') ? { minPeriod: minPeriod?.toString() } : {};
    const open = { id, status: 'unknown', evidence: 'sampled', summary, values } as const;
    return proof && id === STATE_PERIOD_ID ? withDivisor(open, proof, minPeriod) : open;
  });
  return { findings: applyExpectations(findings, expect), details: proof && [partsTable(proof)] };
}
