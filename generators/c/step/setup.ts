// Everything that comes before the first step: its arguments, --init and --set.
import { notRead, refuse } from '../refusal';
import type { Pointer, Value } from '../run/cells';
import { Evaluator } from '../run/evaluator';
import { pointeeType } from '../run/pointers';
import type { CFunction } from '../syntax/tree';
import { type CType, decayed } from '../syntax/types';
import type { Unit } from '../syntax/unit';
import { runInit } from './init';
import { Settings } from './names';

export interface StepSetup {
  readonly run: Evaluator;
  readonly step: CFunction;
  readonly settings: Settings;
  /** Those of --init. */
  readonly warnings: readonly string[];
  inputs(): Value[];
}

export interface Givens {
  readonly values?: ReadonlyMap<string, bigint>;
  readonly init?: string;
  /** Those of the values that no variable takes. */
  readonly forConstants?: readonly string[];
  /** Those of the values that parameters take. */
  readonly forParameters?: ReadonlyMap<string, bigint>;
}

/** What an argument points to. An integer argument is kept outside too, as a parameter. */
function outsideOf(run: Evaluator, { place, name: step }: CFunction, declared: CType, name = 'state'): Pointer {
  if (declared.kind === 'integer') return run.pointee({ name, place, type: declared });
  const pointer = decayed(declared);
  if (pointer.kind !== 'pointer') {
    return refuse(place, notRead(`the argument ${name} of ${step}`, 'Pass the state by a pointer'));
  }
  const type = declared.kind === 'array' && declared.length ? declared : pointeeType(pointer.to);
  const address = run.pointee({ name, place, type });
  if (!type && address.region) address.region.formerName = name;
  return address;
}

export function setUp(
  unit: Unit,
  step: CFunction,
  { values = new Map(), init, forConstants = [], forParameters = new Map() }: Givens = {},
): StepSetup {
  const run = new Evaluator();
  const { log, memory } = run;
  const settings = new Settings(run, values, unit.settable, forConstants);
  // A constant or a parameter has its new value in --init too. A word of the state gets it afterwards.
  run.onStatic = (region) => region.isConst && settings.apply(region);
  const { parameters } = step.type;
  const outside = parameters.map(({ name, type }) => outsideOf(run, step, type, name));
  if (init !== undefined) {
    const [at, usual] = [parameters.findIndex(({ type }) => type.kind !== 'integer'), log.exhausted];
    log.exhausted = '--init runs too long. Give the start with --set, or shorten the warm-up.';
    const state = at < 0 ? undefined : { address: outside[at], type: decayed(parameters[at].type) };
    const early = new Settings(run, forParameters, unit.settable, []);
    run.onPlainRead = (region) => early.apply(region);
    const address = runInit(run, unit, init, state);
    run.onPlainRead = undefined;
    if (address) outside[at] = address;
    [log.exhausted, log.spent] = [usual, 0];
  }
  const inputs = (): Value[] =>
    parameters.map(({ type }, at) => (type.kind === 'integer' ? memory.load(outside[at], type) : outside[at]));
  return { run, step, settings, inputs, warnings: [...log.hazards.keys()] };
}
