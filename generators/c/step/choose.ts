// Which function is the step.
import { didYouMean, InputError, isInputError, quoted } from '../../errors';
import { driverOf } from '../driver';
import { listed, notRead, refuse } from '../refusal';
import type { Project } from '../sources';
import type { CFunction } from '../syntax/tree';
import { decayed } from '../syntax/types';
import { Stepper } from './setup';
import { traceStep } from './trace';

const MAX_TRIED = 8;

/** Undefined if it cannot be read. */
function changesState(project: Project, candidate: CFunction): boolean | undefined {
  try {
    return traceStep(new Stepper(driverOf(project, {}, candidate)).setUp()).words.length > 0;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** The functions that have a prototype here, and their code in another file. */
function onlyDeclared(project: Project): CFunction[] {
  return [...project.globals.values()].filter((one) => one.kind === 'function').filter(({ tokens }) => !tokens);
}

function hasStepShape({ name, type }: CFunction): boolean {
  const takesPointers = type.parameters.every((one) => decayed(one.type).kind === 'pointer');
  return name !== 'main' && type.returns.kind === 'integer' && takesPointers;
}

function refuseDeclared(file: string, declared: readonly CFunction[]): void {
  if (declared.length === 0) return;
  throw new InputError(`${file} only declares ${listed(declared)}. Give the file or the folder that holds the code.`);
}

function named(project: Project, file: string, name: string, functions: readonly CFunction[]): CFunction {
  const step = functions.find((one) => one.name === name);
  if (!step) {
    if (!project.faults.has(name))
      refuseDeclared(
        file,
        onlyDeclared(project).filter((one) => one.name === name),
      );
    const hint =
      didYouMean(
        name,
        functions.map((one) => one.name),
      ) || (functions.length > 0 ? ` It has ${listed(functions)}.` : '');
    throw project.faults.get(name) ?? new InputError(`${file}: no function is called ${quoted(name)}.${hint}`);
  }
  const { returns } = step.type;
  if (returns.kind === 'opaque') refuse(step.place, notRead(returns.what, 'Name a step that returns an integer'));
  if (returns.kind === 'integer') return step;
  return refuse(step.place, `${name} returns no integer, as a step does. If it writes keystream, call it with --fill.`);
}

function noStep(project: Project, file: string, functions: readonly CFunction[]): never {
  const [fault] = project.faults.values();
  const others = functions.filter(({ name }) => name !== 'main');
  const opaque = others.find(({ type }) => type.returns.kind === 'opaque');
  if (fault) throw fault;
  if (others.length === 0) refuseDeclared(file, onlyDeclared(project).filter(hasStepShape));
  if (opaque) named(project, file, opaque.name, others);
  const wanted = 'no function is a step, which changes a state and returns an integer';
  const returning = others.filter(({ type }) => type.returns.kind === 'integer');
  const taking = others.filter(({ type }) => type.parameters.some((one) => decayed(one.type).kind === 'pointer'));
  const remedies = [
    returning.length > 0 && `If one of ${listed(returning)} is, name it with --function.`,
    taking.length > 0 &&
      `If one of ${listed(taking)} writes keystream, give its call, such as --fill 'f(s, OUT, LEN)'.`,
  ];
  throw new InputError(`${file}: ${wanted}. ${remedies.filter(Boolean).join(' ') || 'Add one.'}`);
}

export function chooseStep(project: Project, name?: string): { step: CFunction; warnings: string[] } {
  const file = project.name;
  const functions = [...project.globals.values()]
    .filter((one) => one.kind === 'function')
    .filter(({ tokens }) => tokens);
  if (name !== undefined) return { step: named(project, file, name, functions), warnings: [] };
  const shaped = functions.filter(hasStepShape);
  const own = shaped.filter(({ place }) => project.units.some((unit) => unit.name === place.file));
  const pool = own.length > 0 ? own : shaped;
  const changes = new Map(
    pool.map((one) => [one, pool.length === 1 || pool.length > MAX_TRIED || changesState(project, one)]),
  );
  const candidates = pool.filter((one) => changes.get(one) !== false);
  if (candidates.length === 0) noStep(project, file, functions);
  if (candidates.length === 1) return { step: candidates[0], warnings: [] };
  const isHelper = (one: CFunction): boolean =>
    one.isStatic &&
    functions.some((user) => user.name !== 'main' && user.tokens?.some(({ text }) => text === one.name));
  const [step, other] = candidates.length > MAX_TRIED ? [] : candidates.filter((one) => !isHelper(one));
  if (!step || other) {
    throw new InputError(
      `${file}: several functions could be the step: ${listed(candidates)}. Name one with --function.`,
    );
  }
  const helpers = listed(candidates.filter((one) => one !== step));
  return { step, warnings: [`${file}: ${step.name} is taken as the step, not ${helpers}. --function names another.`] };
}
