// What is free in a subject, for `fuzz` and for `check --for-all`.
import { type FreeParameters, functionKindOf } from '../../generators/design/free';
import { membersOf } from '../../generators/design/members';
import { InputError } from '../../generators/errors';
import type { Subject } from '../../generators/subject';
import type { Table } from '../../suites/core/finding';
import { type Assignment, type Space, spaceIn } from '../../suites/fuzz/parameters/space';

/** What `--free` gives takes the place of the subject's own `free`. */
export function declaredFree({ written, free }: Subject, given: FreeParameters = {}): FreeParameters {
  return Object.keys(given).length > 0 ? given : (written?.spec.free ?? free ?? {});
}

/** Values that `--set` fixes are not free. */
export function freeSpace(subject: Subject, free: FreeParameters, fixed: Assignment = {}): Space {
  const spec = subject.written?.spec;
  for (const [key, written] of Object.entries(free)) {
    const isFunction = (name: string): boolean => Object.hasOwn({ ...spec?.functions, ...spec?.let }, name);
    const mismatch = membersOf(key, spec).find((name) => isFunction(name) !== Boolean(functionKindOf(written)));
    if (mismatch === undefined) continue;
    const cause = isFunction(mismatch) ? 'is a formula, so it can be compatible or single-cycle' : 'is not a function';
    throw new InputError(`free: ${mismatch} ${cause}`);
  }
  const all = spaceIn(subject, free);
  const parameters = all.parameters.filter(({ name }) => !Object.hasOwn(fixed, name));
  const functions = Object.entries(all.functions).filter(([name]) => !Object.hasOwn(fixed, name));
  return { ...all, parameters, functions: Object.fromEntries(functions) };
}

export function spaceTable(free: FreeParameters): Table {
  const text = (written: FreeParameters[string]): string =>
    typeof written === 'string'
      ? written
      : Object.entries(written)
          .map(([field, value]) => `${field} ${value}`)
          .join(', ');
  const rows = Object.entries(free).map(([key, written]) => [key, text(written)]);
  return { title: 'Free parameters', columns: ['name', 'values'], rows };
}
