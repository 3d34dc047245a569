// Runs a drawn design through the code that `tcheck check` uses.
import { resolveDesign } from '../../../generators/design/resolve';
import type { DesignSpec } from '../../../generators/design/spec';
import { interpretedEngine } from '../../../generators/engine';
import { type ClockFamily, specOf } from '../arbitraries/families';
import { quietContext } from '../../core/context';
import { measureMachine } from '../../exact';
import type { Finding } from '../../core/finding';
import type { CheckName, CheckValues } from '../../exact/checks/values';

type MeasuredFindings<Ids> = {
  [Index in keyof Ids]: Ids[Index] extends `${string}/${infer Name extends CheckName}`
    ? Finding<CheckValues<Name>>
    : never;
};

/** The findings with these ids, in their order. They are measured: a proof would lean on the laws under test. */
export async function measure<Ids extends `${'state' | 'output'}/${CheckName}`[]>(
  spec: DesignSpec,
  ...ids: Ids
): Promise<MeasuredFindings<Ids>> {
  const findings = await measureMachine(resolveDesign(spec).machine, quietContext({ only: ids }));
  return ids.map((id) => {
    const finding = findings.find((candidate) => candidate.id === id);
    if (finding?.evidence !== 'exhaustive') throw new Error(`${id} was not measured on ${JSON.stringify(spec)}`);
    return finding;
  }) as MeasuredFindings<Ids>;
}

export const passes = ({ status }: Finding): boolean => status === 'pass';

/** 2^n·m. */
export const periodOf = ({ bits, control }: ClockFamily): number => 2 ** bits * control.length;

export function statesOf(family: ClockFamily, count = periodOf(family)): Uint32Array {
  return interpretedEngine(resolveDesign(specOf(family)).machine).states(count);
}

/** A counterexample that can be saved as a design file. */
export const showFamily = (family: ClockFamily): object => ({ design: specOf(family) });
