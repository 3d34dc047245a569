import {
  type Domain,
  domainOf,
  type FreeParameters,
  type FunctionKind,
  functionKindOf,
} from '../../../generators/design/free';
import { membersOf } from '../../../generators/design/members';
import type { DesignSpec } from '../../../generators/design/spec';
import { InputError, quoted } from '../../../generators/errors';
import { stateBits } from '../../../generators/machine';
import type { Subject } from '../../../generators/subject';
import { sizeOf } from '../../core/domain';

export interface Parameter {
  readonly name: string;
  /** The key of `free` that names it. Parameters with the same key are drawn with the same structure. */
  readonly group: string;
  readonly domain: Domain;
}

/** Everything that is free in a subject. */
export interface Space {
  readonly bits: number;
  readonly parameters: readonly Parameter[];
  readonly functions: Readonly<Record<string, FunctionKind>>;
}

/** A value for each of a space's parameters, in order. */
export type Words = readonly bigint[];

/** Words and formulas by name, as `--set` takes them. */
export type Assignment = Readonly<Record<string, string>>;

/** A later key overrides an earlier one, so that one member of a group can have a domain of its own. */
export function readSpace(
  free: FreeParameters,
  bits: number,
  spec?: DesignSpec,
  widthOf?: (name: string) => number | undefined,
): Space {
  const parameters = new Map<string, Parameter>();
  const functions = new Map<string, FunctionKind>();
  for (const [group, written] of Object.entries(free)) {
    const kind = functionKindOf(written);
    membersOf(group, spec).forEach((name, index) => {
      if (kind) {
        functions.set(name, kind);
        return;
      }
      const domain = domainOf(group, written, index, widthOf?.(name) ?? bits);
      if (sizeOf(domain) === 0n) throw new InputError(`free: ${quoted(group)}: no word meets these limits`);
      parameters.set(name, { name, group, domain });
    });
  }
  return { bits, parameters: [...parameters.values()], functions: Object.fromEntries(functions) };
}

/** In C each name has the width of its own type. */
export function spaceIn({ design, written, wordBits }: Subject, free: FreeParameters): Space {
  const widthOf = (name: string): number | undefined =>
    name === 'start' && design ? stateBits(design.machine) : written?.widthOf(name);
  return readSpace(free, design?.machine.bits ?? wordBits, written?.spec, widthOf);
}

/** Undefined if nothing is free. */
export function spaceOf(subject: Subject): Space | undefined {
  const { written, free = written?.spec.free ?? {} } = subject;
  return Object.keys(free).length === 0 ? undefined : spaceIn(subject, free);
}

/** The indices of the parameters of each group. */
export function groupsOf({ parameters }: Space): number[][] {
  const groups = new Map<string, number[]>();
  parameters.forEach(({ group }, index) => groups.set(group, [...(groups.get(group) ?? []), index]));
  return [...groups.values()];
}

/** How many assignments there are; Infinity if a function is free or there are too many to count. */
export function spaceSize({ parameters, functions }: Space): number {
  if (Object.keys(functions).length > 0) return Infinity;
  return parameters.reduce((size, { domain }) => size * Number(sizeOf(domain)), 1);
}

export function wordText(word: bigint): string {
  return word > 0xffffn ? `0x${word.toString(16)}` : String(word);
}

export function assignmentOf({ parameters }: Space, words: Words): Assignment {
  return Object.fromEntries(parameters.map(({ name }, index) => [name, String(words[index])]));
}
