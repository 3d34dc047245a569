// Code that runs, but is no graph.
import { attempt, InputError, isInputError } from '../errors';
import { type BackEndResult, type CodeCall, specOf } from './call';
import { compiledCode } from './program/keystream';
import { CompiledDriver } from './program/runner';
import { PlainVariables } from './program/variables';
import type { CGraph, CSource } from './reading';
import { listed } from './refusal';
import { graphOf, translated } from './step/graph';

/** So many bytes are run at once, so that what stops the code is told before any test starts. */
const TRIAL_BYTES = 64;

/** The graph of the words that no large table feeds. */
function besideTables<Spec extends CSource>(call: CodeCall<Spec>, spec: Spec): CGraph<Spec> | undefined {
  const request = { ...call, hidesTables: true };
  const graph = attempt(() => {
    const translation = translated(spec, request);
    return translation.started.words.length === 0 ? undefined : graphOf(() => spec, request, translation);
  });
  return isInputError(graph) ? undefined : graph;
}

export function asProgram<Spec extends CSource>(
  call: CodeCall<Spec>,
  { message: reason }: InputError,
): BackEndResult<Spec> {
  const { given, driver, packing, keying, isOneShot } = call;
  const variables = new PlainVariables(driver, given, keying, packing.stepBytes);
  const set = variables.given();
  if (given.start !== undefined) throw new InputError(`start needs a state of words, but ${reason}`);
  const isStarted = driver.init.length + driver.keyBytes + driver.ivBytes + set.presets.length > 0;
  const drawn = isStarted ? undefined : variables.drawn(given.seed ?? 1);
  const [spec, presets] = [specOf(call, drawn !== undefined), drawn?.presets ?? set.presets];
  const runner = new CompiledDriver(driver, packing, presets);
  const trial = runner.instantiate().start(keying);
  trial.request(runner.unitBytes * Math.ceil(TRIAL_BYTES / runner.unitBytes));
  const ofDrawing = drawn
    ? [
        `nothing gives a value to ${listed(drawn.names)}, so the start is drawn from seed ${spec.seed}. --set and --init give values.`,
      ]
    : [];
  const part = (): CGraph<Spec> | undefined => (isOneShot || drawn ? undefined : besideTables(call, spec));
  return {
    ...{ spec, presets, graph: { reason, part } },
    assumed: { startDrawn: drawn !== undefined, parametersDrawn: drawn !== undefined, warnings: ofDrawing },
    warnings: [...set.warnings, ...ofDrawing, ...trial.instance.warnings()],
    widthOf: (name) => 8 * (variables.given(new Map([[name, 0n]])).presets[0]?.bytes.length ?? 4),
    compile: () => compiledCode(runner, isOneShot),
  };
}
