// Code as a graph, with the compiled code as its twin.
import { attempt, type InputError, isInputError, PlacedError } from '../errors';
import { LIMITS } from '../limits';
import type { CompiledCode } from '../running';
import { type BackEndResult, type CodeCall, specOf } from './call';
import { withOpenMacros } from './open-macros';
import { compiledCode } from './program/keystream';
import { presetsOfGraph } from './program/presets';
import { CompiledDriver } from './program/runner';
import { compareBackEnds } from './program/twin';
import type { CGraph, CSource } from './reading';
import { notAGraph, refusal, refuse } from './refusal';
import { graphOf, translated } from './step/graph';
import { valueWarningsOf, warningsOf } from './step/warnings';

/** An error that is returned says why the code is no graph. One that is thrown says what is wrong with the flags. */
export function asGraph<Spec extends CSource>(call: CodeCall<Spec>): BackEndResult<Spec> | InputError {
  const { given, driver, packing, keying } = call;
  const { place, project } = driver;
  if (call.isOneShot) {
    const construct = `${driver.name}, which makes its whole keystream in one call,`;
    return refusal(place, notAGraph(construct, 'Give calls that keep a state with --init and --fill'));
  }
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
    const runner = presets && new CompiledDriver(driver, packing, presets);
    if (!runner || isInputError(attempt(() => runner.program()))) return undefined;
    // Where C leaves the result open, the two may differ.
    if (setup.warnings.length + undefinedness.length === 0) compareBackEnds(machine, runner, keying);
    return compiledCode(runner, false);
  };
  const warnings = [...unused, ...setup.warnings, ...assumed.warnings, ...undefinedness, ...others];
  const family: CGraph<Spec>['family'] = (free) => withOpenMacros(call, graph.family(free), graph.widthOf);
  return { spec, graph: { ...graph, family }, widthOf: graph.widthOf, assumed, warnings, presets, compile };
}
