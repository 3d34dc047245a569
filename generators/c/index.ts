// Reads a generator from C. text/ preprocesses, syntax/ parses, and driver/ says how the code is called. Then there are
// two back ends: run/ and step/ unroll it into a graph, to prove things, and wasm/ and program/ compile it, to run it.
import { attempt, InputError, isInputError, PlacedError } from '../errors';
import { LIMITS } from '../limits';
import { keyingBytes } from '../machine/keying';
import { once } from '../once';
import type { CompiledCode } from '../running';
import { type Driver, driverOf, knownCalls } from './driver';
import type { Packing, Preset } from './driver/code';
import { type Blocks, blocksOf } from './program/blocks';
import { imageOf } from './program/image';
import { compiledCode } from './program/keystream';
import { presetsOfGraph } from './program/presets';
import { Runner } from './program/runner';
import { compareBackEnds } from './program/twin';
import { PlainVariables } from './program/variables';
import type { Assumptions, CGraph, CReading, CSource } from './reading';
import { listed, notAGraph, refusal, refuse } from './refusal';
import { constantIn, type Project, projectOf } from './sources';
import { chooseStep } from './step/choose';
import { graphOf, type GraphRequest, translated } from './step/graph';
import { seedingCall } from './step/seeding';
import { Stepper } from './step/setup';
import { valueWarningsOf, warningsOf } from './step/warnings';

/** What both back ends start from. */
interface Call<Spec> extends GraphRequest {
  readonly given: Spec;
  readonly driver: Driver;
  readonly packing: Packing;
  readonly isOneShot: boolean;
  readonly warnings: readonly string[];
}

/** What a back end makes of it. `presets` are undefined if compiled code cannot be given its start. */
type Outcome<Spec> = Pick<CReading<Spec>, 'spec' | 'graph' | 'widthOf' | 'warnings' | 'compile'> & {
  readonly assumed: Omit<Assumptions, 'seeding'>;
  readonly presets?: readonly Preset[];
};

/** So many bytes are run at once, so that what stops the code is told before any test starts. */
const TRIAL_BYTES = 64;

function callOf<Spec extends CSource>(project: Project, given: Spec): Call<Spec> {
  if (given.function !== undefined && given.fill !== undefined) {
    throw new InputError('--fill stands in the place of a step: leave out --function');
  }
  const fills = given.fill !== undefined || knownCalls(project, given) !== undefined;
  const { step, warnings = [] } = fills ? {} : chooseStep(project, given.function);
  const driver = driverOf(project, given, step);
  const { output, name } = driver;
  const keying = {
    key: keyingBytes('key', driver.keyBytes, given.key, project.name),
    iv: keyingBytes('iv', driver.ivBytes, given.iv, project.name),
  };
  const probed = (): readonly Preset[] => {
    const variables = new PlainVariables(driver, given, keying, 1);
    const drawn = driver.init.length + driver.keyBytes === 0 ? variables.drawn(1) : undefined;
    return [...(drawn?.presets ?? []), ...variables.given(undefined, true).presets];
  };
  const blocks: Blocks =
    'returns' in output
      ? { blockBytes: output.returns.bits / 8, isOneShot: false, warnings: [] }
      : blocksOf(driver, output, probed(), given.blockBytes !== undefined);
  const { blockBytes: stepBytes, isOneShot } = blocks;
  const { outputBits = 8 * stepBytes } = given;
  if (isOneShot && given.outputBits)
    throw new PlacedError(['outputBits'], `needs steps, and ${name} writes all in one call`);
  if (outputBits > 8 * stepBytes) {
    throw new PlacedError(
      ['outputBits'],
      `cannot exceed the ${8 * stepBytes} bits that ${name} ${step ? 'returns' : 'writes in a step'}`,
    );
  }
  return {
    ...{ given, driver, keying, isOneShot, packing: { stepBytes, outputBits } },
    ...{
      stepper: new Stepper(driver, stepBytes, (chosen) =>
        imageOf(new Runner(driver, { stepBytes, outputBits }), chosen),
      ),
      stepBits: 8 * stepBytes,
    },
    warnings: [...project.warnings, ...warnings, ...driver.warnings, ...blocks.warnings],
  };
}

/** The design with what was found out about it. */
function specOf<Spec extends CSource>({ given, driver }: Call<Spec>, usesSeed: boolean, bits?: number): Spec {
  const spec: Spec = {
    ...given,
    ...(bits && { bits }),
    ...('returns' in driver.output && { function: driver.name }),
    seed: given.seed ?? 1,
  };
  if (!usesSeed) delete spec.seed;
  return spec;
}

/** Undefined results say why the code is no graph. What is wrong with the flags is thrown. */
function asGraph<Spec extends CSource>(call: Call<Spec>): Outcome<Spec> | InputError {
  const { given, driver, packing, keying } = call;
  const { place, project } = driver;
  if (call.isOneShot)
    return refusal(
      place,
      notAGraph(
        `${driver.name}, which makes its whole keystream in one call,`,
        'Give calls that keep a state with --init and --fill',
      ),
    );
  if (packing.outputBits > LIMITS.bits * LIMITS.words)
    return refusal(place, notAGraph(`a block of ${packing.stepBytes} bytes`));
  const translation = attempt(() => translated(given, call));
  if (isInputError(translation)) return translation;
  const { setup, trace, started, names } = translation;
  if (trace.words.length === 0) {
    const remedy = 'returns' in driver.output ? '--function names another.' : 'Pass it the state that --init sets.';
    refuse(place, `${driver.name} changes nothing that outlives it, so it is no step. ${remedy}`);
  }
  const unused = setup.settings.check([...trace.words, ...trace.parameters], names, new Set(project.globals.keys()));
  const graph: CGraph<Spec> | InputError = attempt(() => graphOf(() => spec, call, translation));
  if (isInputError(graph)) return graph;
  const { machine } = graph;
  if ((given.bits ?? machine.bits) !== machine.bits) {
    throw new PlacedError(['bits'], `in C the types give the widths, and the widest word has ${machine.bits} bits`);
  }
  const spec: Spec = specOf(call, started.usesSeed, machine.bits);
  const assumed = {
    startDrawn: started.startDrawn,
    parametersDrawn: started.usesSeed,
    warnings: valueWarningsOf(started, spec.seed),
  };
  const { undefinedness, others } = warningsOf(
    trace,
    started,
    { outputBits: machine.outputBits, place },
    'returns' in driver.output,
  );
  const presets = presetsOfGraph(translation);
  const compile = (): CompiledCode | undefined => {
    const runner = presets && new Runner(driver, packing, presets);
    if (!runner || isInputError(attempt(() => runner.program()))) return undefined;
    // Where C leaves the result open, the two may differ.
    if (setup.warnings.length + undefinedness.length === 0) compareBackEnds(machine, runner, keying);
    return compiledCode(runner, false);
  };
  const warnings = [...unused, ...setup.warnings, ...assumed.warnings, ...undefinedness, ...others];
  return { spec, graph, widthOf: graph.widthOf, assumed, warnings, presets, compile };
}

function asProgram<Spec extends CSource>(call: Call<Spec>, { message: reason }: InputError): Outcome<Spec> {
  const { given, driver, packing, keying, isOneShot } = call;
  const variables = new PlainVariables(driver, given, keying, packing.stepBytes);
  const set = variables.given();
  if (given.start !== undefined) throw new InputError(`start needs a state of words, but ${reason}`);
  const isStarted = driver.init.length + driver.keyBytes + driver.ivBytes + set.presets.length > 0;
  const drawn = isStarted ? undefined : variables.drawn(given.seed ?? 1);
  const [spec, presets] = [specOf(call, drawn !== undefined), drawn?.presets ?? set.presets];
  const runner = new Runner(driver, packing, presets);
  const trial = runner.instantiate().start(keying);
  trial.request(runner.unitBytes * Math.ceil(TRIAL_BYTES / runner.unitBytes));
  const ofDrawing = drawn
    ? [
        `nothing gives a value to ${listed(drawn.names)}, so the start is drawn from seed ${spec.seed}. --set and --init give values.`,
      ]
    : [];
  const part = (): CGraph<Spec> | undefined => {
    const request = { ...call, hidesTables: true };
    const translation = isOneShot || drawn ? undefined : attempt(() => translated(given, request));
    if (
      !translation ||
      isInputError(translation) ||
      translation.started.words.length === 0 ||
      translation.started.usesSeed
    )
      return undefined;
    const graph = attempt(() => graphOf(() => spec, request, translation));
    return isInputError(graph) ? undefined : graph;
  };
  return {
    ...{ spec, presets, graph: { reason, part } },
    assumed: { startDrawn: drawn !== undefined, parametersDrawn: drawn !== undefined, warnings: ofDrawing },
    warnings: [...set.warnings, ...ofDrawing, ...trial.instance.warnings()],
    widthOf: (name) => 8 * (variables.given(new Map([[name, 0n]])).presets[0]?.bytes.length ?? 4),
    compile: () => compiledCode(runner, isOneShot),
  };
}

function outcomeOf<Spec extends CSource>(call: Call<Spec>): Outcome<Spec> {
  const graph = asGraph(call);
  return isInputError(graph) ? asProgram(call, graph) : graph;
}

export function readC<Spec extends CSource>(
  given: Spec,
): CReading<Spec> & Pick<Call<Spec>, 'driver' | 'packing' | 'isOneShot'> & Pick<Outcome<Spec>, 'presets'> {
  const project = projectOf(given);
  const call = callOf(project, given);
  const { driver, packing, keying, isOneShot } = call;
  const seeding = once(() =>
    seedingCall(project, driver.name, (init) => {
      const seeded = attempt(() =>
        outcomeOf(callOf(project, { ...given, init, ...('returns' in driver.output && { function: driver.name }) })),
      );
      return !isInputError(seeded) && seeded.assumed.warnings.length === 0;
    }),
  );
  const outcome = attempt(() => outcomeOf(call));
  if (isInputError(outcome)) {
    const init = driver.init.length === 0 && !(outcome instanceof PlacedError) && seeding();
    throw init ? new InputError(`${outcome.message} The code may need its setup: --init '${init}'.`) : outcome;
  }
  const { outputBits } = packing;
  const fills = !('returns' in driver.output);
  const isWord = !fills || (outputBits <= 64 && !isOneShot);
  return {
    ...outcome,
    ...{ keying, driver, packing, isOneShot, fills },
    wordBits: isWord ? outputBits : isOneShot || outputBits % 32 === 0 ? 32 : 8,
    blockBytes: fills && !isOneShot && outputBits === 8 * packing.stepBytes ? packing.stepBytes : undefined,
    warnings: [...new Set([...call.warnings, ...outcome.warnings])],
    assumed: {
      ...outcome.assumed,
      outputType:
        'returns' in driver.output && !given.outputBits
          ? driver.output.returns.signed
            ? 'signed'
            : 'unsigned'
          : undefined,
      get seeding() {
        return outcome.assumed.startDrawn ? seeding() : undefined;
      },
    },
    valueNamed: (name) =>
      project.units
        .map((unit) => (project.settable.has(name) || project.globals.has(name) ? constantIn(unit, name) : undefined))
        .find((value) => value !== undefined),
  };
}
