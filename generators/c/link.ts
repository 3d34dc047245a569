// Joins files as a linker does: a name that is not `static` means one function or variable in all of them.
// Bodies are parsed only when they are reached, so it is enough to put the definition in the place of each declaration.
import { InputError } from '../errors';
import { placeText } from './refusal';
import type { CFunction, CVariable } from './syntax/tree';
import { decayed, INT } from './syntax/types';
import type { Unit } from './syntax/unit';

type Global = CFunction | CVariable;

function isExternal(one: Global): boolean {
  return one.kind === 'function' ? !one.isStatic : one.linkage !== 'internal';
}

/** 2 for a body or an initialiser, 1 for a variable without one, 0 for a mere declaration. */
export function strengthOf(one: Global): number {
  if (one.kind === 'function') return one.definition ? 2 : 0;
  return one.complete ? 2 : Number(one.linkage !== 'declared');
}

/** Whether a call without a prototype passes and returns what the definition expects. */
function needsNoPrototype({ type }: CFunction): boolean {
  const isPromoted = type.parameters.every((one) => decayed(one.type).kind === 'pointer' || one.type === INT);
  return isPromoted && (type.returns.kind === 'void' || type.returns === INT);
}

/** A struct that is passed by value is another type in each file, so the caller keeps its own. */
function seenFrom(declared: Global, defined: Global): Global {
  if (declared.kind !== 'function' || defined.kind !== 'function') return defined;
  const { returns, parameters } = declared.type;
  const passesStruct = [returns, ...parameters.map(({ type }) => type)].some(({ kind }) => kind === 'struct');
  return passesStruct ? { ...defined, type: declared.type } : defined;
}

/** Returns the definition of each external name. One with two definitions, or a faulty one, is refused where it is used. */
export function link(units: readonly Unit[]): Map<string, Global> {
  const [definitions, faulty] = [new Map<string, Global>(), new Map<string, InputError>()];
  for (const one of units.flatMap(({ globals }) => [...globals.values()].filter(isExternal))) {
    const known = definitions.get(one.name);
    if (!known || strengthOf(one) > strengthOf(known)) definitions.set(one.name, one);
    else if (strengthOf(one) === 2 && placeText(one.place) !== placeText(known.place)) {
      const twice = `${placeText(one.place)}: ${one.name} is also defined at ${placeText(known.place)}`;
      faulty.set(one.name, new InputError(`${twice}. Keep one of the two files in the folder.`));
    }
  }
  // A definition that could not be read must not leave a variable that is all zeros.
  for (const [name, fault] of units.flatMap(({ faults }) => [...faults])) {
    const known = definitions.get(name);
    if (known && strengthOf(known) === 0) faulty.set(name, fault);
  }
  for (const unit of units) {
    for (const [name, defined] of definitions) {
      const [own, fault] = [unit.globals.get(name), faulty.get(name)];
      if (own ? !isExternal(own) : unit.names.own.has(name)) continue;
      if (fault) unit.doubtful.set(name, fault);
      if (own && own !== defined) unit.names.own.set(name, seenFrom(own, defined));
      else if (defined.kind === 'function' && needsNoPrototype(defined)) unit.names.own.set(name, defined);
    }
  }
  return definitions;
}
