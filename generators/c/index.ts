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

/** gcc defines these on x86-64, and code asks for them before it uses assembly or vectors. */
const MACHINE_MACROS = ['__SSE2__', '__SSE__', '__MMX__', '__x86_64__', '__amd64__'];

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

/** Adds a flag under which the code has been seen to be read: one for its portable branch, or for its setup. */
function withRemedy(error: InputError, given: CSource, seeding?: () => string | undefined): InputError {
  if (error instanceof PlacedError) return error;
  const text = [given.code, ...Object.values({ ...given.files, ...given.headers })].join();
  const asked = /assembly|intrinsic|__m\d/.test(error.message)
    ? MACHINE_MACROS.filter((name) => text.includes(name))
    : [];
  const portable = { ...given, undefine: [...(given.undefine ?? []), ...asked] };
  if (asked.length > 0 && !isInputError(attempt(() => resultOf(callOf(projectOf(portable), portable))))) {
    return new InputError(
      `${error.message} Its portable branch is read with ${asked.map((name) => `-U ${name}`).join(' ')}.`,
    );
  }
  const init = seeding?.();
  return init ? new InputError(`${error.message} The code may need its setup: --init '${init}'.`) : error;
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
  const call = attempt(() => callOf(project, given));
  if (isInputError(call)) throw withRemedy(call, given);
  const { driver, packing, keying, isOneShot } = call;
  const [seeding, result] = [once(() => seedingOf(call)), attempt(() => resultOf(call))];
  if (isInputError(result)) throw withRemedy(result, given, driver.init.length === 0 ? seeding : undefined);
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
