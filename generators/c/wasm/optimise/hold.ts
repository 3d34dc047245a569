// Keeps the words of the state in locals for the length of a loop, where nothing else in the loop can reach them.
import { get, load, staysInside, word } from '../code/terms';
import {
  type Access,
  type BlockLabel,
  type Code,
  eachInstruction,
  eachTerm,
  type Instruction,
  withBodies,
} from '../code/tree';
import { heldCell, withCells } from './cells';

/** More would not fit in the processor's registers, and V8 would only move them to and fro. */
const MOST_CELLS = 12;

type LoopAccess = Access & { readonly isStore?: boolean };

/** Undefined if the loop may touch memory that it does not name. */
function accessesIn(loop: Instruction): LoopAccess[] | undefined {
  const accesses: LoopAccess[] = [];
  let isOpen = false;
  eachTerm([loop], (term) => term.op === 'load' && accesses.push(term));
  eachInstruction([loop], (one) => {
    if (one.kind === 'store') accesses.push({ ...one, isStore: true });
    else if (one.kind === 'service' && (one.name === 'copy' || one.name === 'fill')) {
      const pointers = one.inputs.slice(0, one.name === 'copy' ? 2 : 1);
      for (const address of pointers) accesses.push({ address, size: Infinity, place: one.place });
    } else isOpen ||= 'results' in one;
  });
  return isOpen || accesses.some(({ address }) => !address.object) ? undefined : accesses;
}

const isFixed = (access: Access): boolean => access.address.op === 'const' && staysInside(access);

function canOverlap(fixed: Access, other: Access): boolean {
  const [{ address, size }, { min, max, object }] = [fixed, other.address];
  if (object !== address.object) return false;
  return !staysInside(other) || (min < address.min + BigInt(size) && address.min < max + BigInt(other.size));
}

/** One access to each word that is always reached at its own address and width. Those that the loop changes come first. */
function wordsAlone(accesses: readonly LoopAccess[]): LoopAccess[] {
  const words = new Map<string, LoopAccess>();
  for (const access of accesses.toSorted((a, b) => Number(!a.isStore) - Number(!b.isStore)).filter(isFixed)) {
    const key = `${access.address.min} ${access.size}`;
    if (!words.has(key) && !access.address.object?.constant) words.set(key, access);
  }
  if (words.size > 4 * MOST_CELLS) return [];
  const rivals = [...words.values(), ...accesses.filter((access) => !isFixed(access))];
  return [...words.values()].filter((one) => rivals.every((other) => other === one || !canOverlap(one, other)));
}

function held(loop: Instruction & { kind: 'loop' }): Code | undefined {
  const words = wordsAlone(accessesIn(loop) ?? []);
  if (words.length === 0 || words.filter(({ isStore }) => isStore).length > MOST_CELLS) return undefined;
  const cells = words.slice(0, MOST_CELLS).map(({ address, size, place, isStore }) => ({
    ...heldCell(Number(address.min), size),
    access: { address: word(32, address.min, address.object), size, place },
    isStore,
  }));
  const loads = cells.map(({ local, access }) => ({ kind: 'set', local, value: load(local.bits, access) }) as const);
  const stores = cells.flatMap(({ local, access, isStore }) =>
    isStore ? [{ kind: 'store', ...access, value: get(local) } as const] : [],
  );
  const inner = new Set<BlockLabel>();
  eachInstruction([loop], (one) => one.kind === 'block' && inner.add(one.label));
  const leaving = (code: Code): Code =>
    code.flatMap((one) =>
      one.kind === 'jump' && !inner.has(one.label) ? [...stores, one] : [withBodies(one, leaving)],
    );
  return [...loads, ...leaving(withCells([loop], cells)), ...stores];
}

/** The outermost loop that can hold some words does. */
export function withHeldWords(code: Code): Code {
  return code.flatMap((one) => (one.kind === 'loop' && held(one)) || [withBodies(one, withHeldWords)]);
}
