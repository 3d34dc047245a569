// How the code is called: its driver, its key and IV, and what one step gives. Both back ends start from this.
import { InputError, PlacedError } from '../errors';
import { keyingBytes } from '../machine/keying';
import { type Driver, driverOf, knownCalls } from './driver';
import type { StepPacking, Preset } from './driver/code';
import { type FillBlocks, blocksOf } from './program/blocks';
import { imageOf } from './program/image';
import { CompiledDriver } from './program/runner';
import { PlainVariables } from './program/variables';
import type { Assumptions, CReading, CSource } from './reading';
import type { Project } from './sources';
import { chooseStep } from './step/choose';
import type { GraphRequest } from './step/graph';
import { Stepper } from './step/setup';

export interface CodeCall<Spec> extends GraphRequest {
  readonly given: Spec;
  readonly driver: Driver;
  readonly packing: StepPacking;
  readonly isOneShot: boolean;
  readonly warnings: readonly string[];
}

/** What a back end makes of it. `presets` are undefined if compiled code cannot be given its start. */
export type BackEndResult<Spec> = Pick<CReading<Spec>, 'spec' | 'graph' | 'widthOf' | 'warnings' | 'compile'> & {
  readonly assumed: Omit<Assumptions, 'seeding'>;
  readonly presets?: readonly Preset[];
};

export function callOf<Spec extends CSource>(project: Project, given: Spec): CodeCall<Spec> {
  if (given.function !== undefined && given.fill !== undefined) {
    throw new InputError('--fill stands in the place of a step: leave out --function');
  }
  const fills = given.fill !== undefined || knownCalls(project, given) !== undefined;
  const { step, warnings = [] } = fills ? {} : chooseStep(project, given.function);
  const written = driverOf(project, given, step);
  const { output, name, init, keyBytes, ivBytes } = written;
  const keying = {
    key: keyingBytes('key', keyBytes, given.key, project.name),
    iv: keyingBytes('iv', ivBytes, given.iv, project.name),
  };
  const probed = (): readonly Preset[] => {
    const variables = new PlainVariables(written, given, keying, 1);
    const drawn = init.length + keyBytes === 0 ? variables.drawn(1) : undefined;
    return [...(drawn?.presets ?? []), ...variables.given(undefined, true).presets];
  };
  const blocks: FillBlocks =
    'returns' in output
      ? { driver: written, blockBytes: output.returns.bits / 8, isOneShot: false, warnings: [] }
      : blocksOf(written, output, probed(), given.blockBytes !== undefined);
  const { driver, blockBytes: stepBytes, isOneShot } = blocks;
  const { outputBits = 8 * stepBytes } = given;
  if (isOneShot && given.outputBits)
    throw new PlacedError(['outputBits'], `needs steps, and ${name} writes all in one call`);
  if (outputBits > 8 * stepBytes) {
    throw new PlacedError(
      ['outputBits'],
      `cannot exceed the ${8 * stepBytes} bits that ${name} ${step ? 'returns' : 'writes in a step'}`,
    );
  }
  const packing = { stepBytes, outputBits };
  return {
    ...{ given, driver, keying, isOneShot, packing },
    stepper: new Stepper(driver, stepBytes, (chosen) => imageOf(new CompiledDriver(driver, packing), chosen)),
    stepBits: 8 * stepBytes,
    warnings: [...project.warnings, ...warnings, ...driver.warnings, ...blocks.warnings],
  };
}

/** The design with what was found out about it. */
export function specOf<Spec extends CSource>(
  { given, driver }: CodeCall<Spec>,
  usesSeed: boolean,
  bits?: number,
): Spec {
  const spec: Spec = {
    ...given,
    ...(bits && { bits }),
    ...('returns' in driver.output && { function: driver.name }),
    seed: given.seed ?? 1,
  };
  if (!usesSeed) delete spec.seed;
  return spec;
}
