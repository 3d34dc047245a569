// Between two key setups, memory goes back to what it was. To make that cheap, the module itself copies the few small
// variables that the restoring entries can change, and calls the host only if anything else may have changed.
import type { SourcePlace } from '../refusal';
import { addressOfObject, load, word } from './code/terms';
import {
  type Code,
  eachInstruction,
  type Instruction,
  type MemoryObject,
  type Routine,
  type CodeTerm,
  termsOf,
  withBodies,
} from './code/tree';
import type { MemoryLayout } from './layout';
import { reachedFrom } from './optimise';
import { spelledOut } from './optimise/bulk';

const MOST_COPIED_BYTES = 2 ** 16;

export interface RestorePlan {
  /** The variables that the module restores, each with the copy that it takes them from. */
  readonly copies: ReadonlyMap<MemoryObject, MemoryObject>;
  /** Those that the host restores. */
  readonly others: readonly MemoryObject[];
  /** A byte that is set while the host has work to do. */
  readonly flag: MemoryObject;
  /** For each entry, whether it can change what the host restores. */
  readonly needsHost: readonly boolean[];
}

/** Adds to `leaked` the objects whose address is used for more than one access, so that any code may come to hold it. */
function writtenBy(entry: Routine, leaked: Set<MemoryObject>): { written: Set<MemoryObject>; restores: boolean } {
  const effects = { written: new Set<MemoryObject>(), restores: false };
  const visit = (term: CodeTerm, isAddress: boolean): void => {
    if (term.object && !isAddress) leaked.add(term.object);
    if (term.op === 'load') visit(term.address, true);
    else if ('inputs' in term) for (const input of term.inputs) visit(input, isAddress && input.object === term.object);
  };
  for (const { body } of reachedFrom([entry])) {
    eachInstruction(body, (one) => {
      const [terms, name] = [termsOf(one), one.kind === 'service' ? one.name : one.kind];
      const addresses = name === 'copy' ? 2 : Number(name === 'fill' || name === 'store');
      terms.forEach((term, at) => visit(term, at < addresses));
      if (addresses > 0 && terms[0].object) effects.written.add(terms[0].object);
      effects.restores ||= name === 'restore';
    });
  }
  return effects;
}

function restoring({ copies, flag }: RestorePlan, place: SourcePlace): Code {
  const service = (name: 'copy' | 'restore' | 'renew', ...inputs: CodeTerm[]): Instruction & { kind: 'service' } => ({
    kind: 'service',
    name,
    inputs,
    results: [],
    place,
  });
  const copying = [...copies].flatMap(([object, copy]) => {
    const one = service('copy', addressOfObject(object), addressOfObject(copy), word(32, object.size));
    return spelledOut(one) ?? [one];
  });
  const test = load(32, { address: addressOfObject(flag), size: 1, place });
  return [service('renew'), ...copying, { kind: 'if', test, yes: [service('restore')], no: [] }];
}

/** Spells out each `restore` in the code. `exposed` are the objects whose address is in the first value of a variable. */
export function planRestores(
  entries: readonly Routine[],
  variables: readonly MemoryObject[],
  exposed: Iterable<MemoryObject>,
  layout: MemoryLayout,
): RestorePlan {
  const [leaked, { place }] = [new Set(exposed), entries[0]];
  const effects = entries.map((entry) => writtenBy(entry, leaked));
  const canChange = (object: MemoryObject, by: typeof effects): boolean =>
    by.some(({ written }) => leaked.has(object) || written.has(object));
  const restorers = effects.filter(({ restores }) => restores);
  const copied = variables.filter((object) => object.size <= MOST_COPIED_BYTES && canChange(object, restorers));
  const others = variables.filter((object) => !copied.includes(object));
  const plan: RestorePlan = {
    copies: new Map(
      copied.map((object) => [object, layout.place({ name: `a copy of ${object.name}`, size: object.size }, place)]),
    ),
    others,
    flag: layout.place({ name: 'a flag', size: 1 }, place),
    needsHost: effects.map((effect) => others.some((object) => canChange(object, [effect]))),
  };
  const spelled = (code: Code): Code =>
    code.flatMap((one) =>
      one.kind === 'service' && one.name === 'restore' ? restoring(plan, one.place) : [withBodies(one, spelled)],
    );
  for (const routine of reachedFrom(entries)) routine.body = spelled(routine.body);
  return plan;
}
