// Reads a generator from C. text/ preprocesses, syntax/ parses, and driver/ says how the code is called. Then there are
// two back ends: run/ and step/ unroll it into a graph, to prove things, and wasm/ and program/ compile it, to run it.
import { attempt, InputError, isInputError, PlacedError } from '../errors';
import { once } from '../once';
import { asGraph } from './as-graph';
import { asProgram } from './as-program';
import { type BackEndResult, callOf, type CodeCall } from './call';
import type { CReading, CSource } from './reading';
import { constantIn, type Project, projectOf } from './sources';
import { seedingCall } from './step/seeding';

function resultOf<Spec extends CSource>(call: CodeCall<Spec>): BackEndResult<Spec> {
  const graph = asGraph(call);
  return isInputError(graph) ? asProgram(call, graph) : graph;
}

/** Only a call that has been tried is advised. */
function seedingOf({ given, driver }: CodeCall<CSource>): string | undefined {
  const { project, name, output } = driver;
  return seedingCall(project, name, (init) => {
    const seeded = attempt(() =>
      resultOf(callOf(project, { ...given, init, ...('returns' in output && { function: name }) })),
    );
    return !isInputError(seeded) && seeded.assumed.warnings.length === 0;
  });
}

/** A step's word, or a short block. A long block is read as words of 32 bits, or as bytes. */
function wordBitsOf({ driver, packing: { outputBits }, isOneShot }: CodeCall<CSource>): number {
  if (isOneShot) return 32;
  return 'returns' in driver.output || outputBits <= 64 ? outputBits : outputBits % 32 === 0 ? 32 : 8;
}

function valueNamed({ units, settable, globals }: Project, name: string): bigint | undefined {
  return settable.has(name) || globals.has(name) ? units.flatMap((unit) => constantIn(unit, name) ?? [])[0] : undefined;
}

export function readC<Spec extends CSource>(
  given: Spec,
): CReading<Spec> & BackEndResult<Spec> & { call: CodeCall<Spec> } {
  const project = projectOf(given);
  const call = callOf(project, given);
  const { driver, packing, keying, isOneShot } = call;
  const [seeding, result] = [once(() => seedingOf(call)), attempt(() => resultOf(call))];
  if (isInputError(result)) {
    const init = driver.init.length === 0 && !(result instanceof PlacedError) && seeding();
    throw init ? new InputError(`${result.message} The code may need its setup: --init '${init}'.`) : result;
  }
  const returns = 'returns' in driver.output ? driver.output.returns : undefined;
  const servesRequests = !returns && !isOneShot && !driver.resumes && packing.outputBits === 8 * packing.stepBytes;
  const outputType = returns?.signed ? 'signed' : 'unsigned';
  return {
    ...result,
    call,
    keying,
    fills: !returns,
    wordBits: wordBitsOf(call),
    blockBytes: servesRequests ? packing.stepBytes : undefined,
    warnings: [...new Set([...call.warnings, ...result.warnings])],
    assumed: {
      ...result.assumed,
      outputType: returns && !given.outputBits ? outputType : undefined,
      get seeding() {
        return result.assumed.startDrawn ? seeding() : undefined;
      },
    },
    valueNamed: (name) => valueNamed(project, name),
  };
}
