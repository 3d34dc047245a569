// The parameters that the keys of `free` name.
import { InputError, quoted } from '../errors';
import type { DesignSpec } from './spec';

const MAX_MEMBERS = 1024;

function numbered(prefix: string, first: number, last: number): string[] {
  return Array.from({ length: last - first + 1 }, (_, index) => `${prefix}${first + index}`);
}

function listMembers(name: string, spec?: DesignSpec): string[] | undefined {
  if (spec && 'control' in spec && name === 'control' && Array.isArray(spec.control)) {
    return numbered('c_', 0, spec.control.length - 1);
  }
  if (spec?.kind !== 'abc') return undefined;
  if (name === 'weights') return numbered('d_', 0, spec.weights.length - 1);
  return name === 'a' || name === 'b' ? numbered(name, 0, spec[name].length - 1) : undefined;
}

/** The parameters that a key of `free` names. */
export function membersOf(key: string, spec?: DesignSpec): string[] {
  const members = key.split(',').flatMap((part) => {
    const name = part.trim();
    const range = /^(\w*[a-z_])(\d{1,3})\s*\.\.\s*\1(\d{1,3})$/i.exec(name);
    if (range && Number(range[2]) <= Number(range[3])) return numbered(range[1], Number(range[2]), Number(range[3]));
    if (/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) return listMembers(name, spec) ?? [name];
    throw new InputError(`free: ${quoted(name)} is not a name, or a run of names such as d_0..d_7`);
  });
  if (members.length > MAX_MEMBERS) throw new InputError(`free: a group has at most ${MAX_MEMBERS} members`);
  return members;
}
