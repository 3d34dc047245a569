// A family in which macros are free. The files are read again, with a variable in the place of each such macro's number.
// One that stands in an #if, or gives an array its length, cannot be read so, and stays fixed.
//
// The type of a number depends on its size: 5 is an int, and 5000000000 a long. The variable has the widest of these
// types, which is right only if each narrower one gives the same formulas on the values that it holds. That is checked.
import { attempt, isInputError } from '../errors';
import { Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import type { Family, NoFamily } from '../machine/family';
import { mask } from '../words';
import type { CodeCall } from './call';
import { driverOf } from './driver';
import { resumedDriver, spelled } from './driver/code';
import type { CSource } from './reading';
import { projectOf, settingsOf } from './sources';
import { familyOf } from './step/family';
import { translated } from './step/graph';
import { Stepper } from './step/setup';
import { expression } from './syntax/expressions';
import type { CFunction } from './syntax/tree';
import { integerType } from './syntax/types';
import { bodyWithValue } from './text/numbers';
import type { OpenMacro } from './text/preprocess';
import { textOf } from './text/tokens';

/** The numbers of up to `bits` bits that are too large for the class before have this type. */
interface TypeClass {
  readonly bits: number;
  readonly type: string;
}

const TYPE_BITS = [31, 32, 63, 64];
const MAX_COMBINATIONS = 16;

/** None if the name is no macro, or is too wide. */
function classesOf({ driver }: CodeCall<CSource>, name: string, width: number): TypeClass[] {
  const unit = driver.project.units.find(({ macros }) => macros.has(name));
  const body = unit?.macros.get(name)?.body;
  if (!unit || !body || width > 64) return [];
  const classes = [...TYPE_BITS.filter((bits) => bits < width), width].map((bits) => {
    const { type } = expression(unit.parserOf(driver.place, textOf(bodyWithValue(body, mask(bits), driver.place))));
    return { bits, type: type.kind === 'integer' ? spelled(type) : '' };
  });
  return classes.filter(({ type }, at) => type !== classes[at + 1]?.type);
}

function haveSameFormulas(...families: readonly (Family | NoFamily)[]): boolean {
  const graph = new Graph(64);
  const [first, second] = families.map((family): Node[] => {
    if ('reason' in family || family.fixed.length > 0) return [];
    const { machine, setup } = family;
    const discard = graph.constant(BigInt(setup.discard));
    const ofStep = graph.substitute([...machine.updates[0], ...(machine.outputs ?? []), ...family.parameters]);
    return [discard, ...ofStep, ...graph.substitute([...setup.parameters, ...setup.words])];
  });
  return first.length > 0 && first.length === second.length && first.every((node, at) => node === second[at]);
}

/** `variables` are free too. Undefined unless all of them, and all the macros, can be. */
function familyWithMacros(
  call: CodeCall<CSource>,
  variables: readonly string[],
  macros: ReadonlyMap<string, number>,
): Family | undefined {
  const { given, driver, packing } = call;
  const [names, widths] = [[...macros.keys()], [...macros.values()]];
  const familyIn = (chosen: readonly TypeClass[]): Family | NoFamily => {
    const open = chosen.map(({ bits, type }, at): [string, OpenMacro] => [
      names[at],
      { type: spelled(integerType(widths[at], false)), body: `((${type})(${names[at]} & ${mask(bits)}u))` },
    ]);
    const project = projectOf(given, undefined, new Map(open));
    const written = driverOf(
      project,
      given,
      'returns' in driver.output ? (project.globals.get(driver.name) as CFunction) : undefined,
    );
    const request = {
      ...call,
      stepper: new Stepper(driver.resumes ? resumedDriver(written) : written, packing.stepBytes),
    };
    const free = [...variables, ...names];
    return familyOf((choices) => translated(given, request, choices), settingsOf(given), free, free);
  };
  const family = attempt(() => {
    const classes = names.map((name, at) => classesOf(call, name, widths[at]));
    const count = classes.reduce((product, { length }) => product * length, 1);
    if (count === 0 || count > MAX_COMBINATIONS) return undefined;
    const combinations = classes.reduce<TypeClass[][]>(
      (all, own) => all.flatMap((some) => own.map((one) => [...some, one])),
      [[]],
    );
    const widest = combinations.pop() as TypeClass[];
    const agrees = (chosen: readonly TypeClass[]): boolean =>
      haveSameFormulas(familyIn(chosen), familyIn(chosen.map(({ bits }, at) => ({ bits, type: widest[at].type }))));
    return combinations.every(agrees) ? familyIn(widest) : undefined;
  });
  return family && !isInputError(family) && !('reason' in family) && family.fixed.length === 0 ? family : undefined;
}

/** The family with as many of the wanted macros free as can be: all, or else those that can on their own. */
export function withOpenMacros(
  call: CodeCall<CSource>,
  family: Family | NoFamily,
  widthOf: (name: string) => number,
): Family | NoFamily {
  if ('reason' in family) return family;
  const [variables, macros] = [
    family.free.map(({ name }) => name),
    family.fixed.filter((name) => call.driver.project.settable.has(name)),
  ];
  const tried = (names: readonly string[]): Family | undefined =>
    names.length === 0
      ? undefined
      : familyWithMacros(call, variables, new Map(names.map((name) => [name, widthOf(name)])));
  const isFew = macros.length > 1 && 2 ** macros.length <= MAX_COMBINATIONS;
  const opened = tried(macros) ?? (isFew ? tried(macros.filter((name) => tried([name]))) : undefined);
  return opened
    ? { ...opened, fixed: family.fixed.filter((name) => !opened.free.some((input) => input.name === name)) }
    : family;
}
