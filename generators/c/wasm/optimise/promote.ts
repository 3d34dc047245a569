// Keeps a small local array or struct out of memory altogether, if it is only ever reached at fixed offsets.
import { staysInside } from '../code/terms';
import {
  type Access,
  type Code,
  eachInstruction,
  type MemoryObject,
  type Routine,
  type CodeTerm,
  termsOf,
} from '../code/tree';
import { heldCell, type HeldCell, withCells } from './cells';

const MOST_BYTES = 256;
/** An object is cut into stretches of this many bytes, and each into cells as wide as the widest access to it. */
const STRETCH = 8;

/** The accesses to each object whose address occurs in nothing else. */
function fixedAccesses(code: Code): Map<MemoryObject, Access[]> {
  const [accesses, escaped] = [new Map<MemoryObject, Access[]>(), new Set<MemoryObject>()];
  const visitAccess = (access: Access): void => {
    const { op, object } = access.address;
    if (op !== 'const' || !object || !staysInside(access)) visit(access.address);
    else if (!accesses.get(object)?.push(access)) accesses.set(object, [access]);
  };
  const visit = (term: CodeTerm): void => {
    if (term.object) escaped.add(term.object);
    if (term.op === 'load') visitAccess(term);
    else if ('inputs' in term) term.inputs.forEach(visit);
  };
  eachInstruction(code, (one) =>
    one.kind === 'store' ? (visitAccess(one), visit(one.value)) : termsOf(one).forEach(visit),
  );
  for (const object of escaped) accesses.delete(object);
  return accesses;
}

function cellsFor(object: MemoryObject, accesses: readonly Access[]): HeldCell[] {
  const widths: number[] = [];
  for (const { address, size } of accesses.filter(({ isBulk }) => !isBulk)) {
    const stretch = Math.floor((Number(address.min) - object.address) / STRETCH);
    widths[stretch] = Math.max(widths[stretch] ?? 1, size);
  }
  const cells: HeldCell[] = [];
  for (let offset = 0; offset < object.size; offset += cells[cells.length - 1].size) {
    cells.push(
      heldCell(object.address + offset, widths[Math.floor(offset / STRETCH)] ?? (object.size <= 4 ? 4 : STRETCH)),
    );
  }
  return cells;
}

/** `owners` are the functions whose locals live only within this code. Undefined if no object can be promoted. */
export function promoted(code: Code, owners: ReadonlySet<Routine>): Code | undefined {
  const cells = [...fixedAccesses(code)]
    .filter(([{ owner, size }]) => owner && owners.has(owner) && size <= MOST_BYTES)
    .flatMap(([object, accesses]) => cellsFor(object, accesses));
  return cells.length > 0 ? withCells(code, cells) : undefined;
}
