// Which --init to advise where the start was drawn.
import { pointeeOf } from '../driver/state';
import type { Project } from '../sources';
import type { CFunction } from '../syntax/tree';

const SEEDING_NAME = /seed|srand|init|set_?up|start|key/i;
const MAX_TRIED = 4;

/** The first number or array is the key, the second the IV, and one pointer the state. */
function callOf({ name, type }: CFunction): string | undefined {
  const [inputs, states] = [['KEY', 'IV'], ['s']];
  const given = type.parameters.map(({ type: declared }, at) => {
    const isInput = declared.kind === 'integer' || (declared.kind === 'array' && declared.length && at > 0);
    return isInput ? inputs.shift() : pointeeOf(declared) && states.shift();
  });
  return given.every(Boolean) ? `${name}(${given.join(', ')})` : undefined;
}

/** `starts` says whether a call is accepted, and gives the state a value. */
export function seedingCall({ globals }: Project, step: string, starts: (init: string) => boolean): string | undefined {
  const functions = [...globals.values()].filter((one) => one.kind === 'function');
  const named = functions.filter(({ name, definition }) => definition && name !== step && SEEDING_NAME.test(name));
  // One that takes a seed comes before one that does not, and one that others may call before a helper.
  const rank = ({ type, isStatic }: CFunction): number =>
    2 * Number(!type.parameters.some((one) => one.type.kind === 'integer')) + Number(isStatic);
  const calls = named.sort((a, b) => rank(a) - rank(b)).flatMap((one) => callOf(one) ?? []);
  return calls.slice(0, MAX_TRIED).find(starts);
}
