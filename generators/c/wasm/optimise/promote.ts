// Keeps a small local array or struct in Wasm locals, if it is only ever reached at fixed offsets.
import { apply, rebuilt, resized } from '../code/build';
import { get, staysInside, word } from '../code/terms';
import {
  type Access,
  type Code,
  eachInstruction,
  type Instruction,
  type Local,
  type MemoryObject,
  type Routine,
  type Term,
  termsOf,
  withBodies,
  withTerms,
} from '../code/tree';

const MOST_BYTES = 256;
/** An object is cut into stretches of this many bytes, and each into cells as wide as the widest access to it. */
const STRETCH = 8;

interface PromotedCell {
  readonly local: Local;
  readonly offset: number;
  readonly size: number;
}

const offsetOf = ({ address }: Access): number => Number(address.min) - (address.object as MemoryObject).address;
const maskOf = (bytes: number): bigint => (1n << BigInt(8 * bytes)) - 1n;

/** The accesses to each object whose address occurs in nothing else. */
function fixedAccesses(code: Code): Map<MemoryObject, Access[]> {
  const [accesses, escaped] = [new Map<MemoryObject, Access[]>(), new Set<MemoryObject>()];
  const visitAccess = (access: Access): void => {
    const { op, object } = access.address;
    if (op !== 'const' || !object || !staysInside(access)) visit(access.address);
    else if (!accesses.get(object)?.push(access)) accesses.set(object, [access]);
  };
  const visit = (term: Term): void => {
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

function cellsFor(object: MemoryObject, accesses: readonly Access[]): PromotedCell[] {
  const widths: number[] = [];
  for (const access of accesses.filter(({ isBulk }) => !isBulk)) {
    const stretch = Math.floor(offsetOf(access) / STRETCH);
    widths[stretch] = Math.max(widths[stretch] ?? 1, access.size);
  }
  const cells: PromotedCell[] = [];
  for (let offset = 0; offset < object.size; offset += cells[cells.length - 1].size) {
    const size = widths[Math.floor(offset / STRETCH)] ?? (object.size <= 4 ? 4 : STRETCH);
    cells.push({ local: { bits: size === 8 ? 64 : 32 }, offset, size });
  }
  return cells;
}

/** The cells that an access touches, each with the bytes that it shares: their number, and where they lie in both. */
function overlaps(
  cells: readonly PromotedCell[],
  access: Access,
): { cell: PromotedCell; bytes: number; inCell: number; inAccess: number }[] {
  const offset = offsetOf(access);
  return cells.flatMap((cell) => {
    const [from, to] = [Math.max(offset, cell.offset), Math.min(offset + access.size, cell.offset + cell.size)];
    return from < to ? [{ cell, bytes: to - from, inCell: from - cell.offset, inAccess: from - offset }] : [];
  });
}

/** Some bytes of one word, in their place in a word of another width. */
function moved(source: Term, bytes: number, from: number, to: number, bits: Term['bits']): Term {
  return apply('shl', apply('and', resized(apply('shrU', source, 8 * from), bits), maskOf(bytes)), 8 * to);
}

function cellStores(cells: readonly PromotedCell[], store: Instruction & { kind: 'store' }): Code {
  const parts = overlaps(cells, store);
  const whole = { bits: store.value.bits };
  const value = parts.length > 1 ? get(whole) : store.value;
  const sets = parts.map(({ cell: { local, size }, bytes, inCell, inAccess }): Instruction => {
    const kept =
      bytes === size ? word(local.bits, 0) : apply('and', get(local), ~(maskOf(bytes) << BigInt(8 * inCell)));
    return { kind: 'set', local, value: apply('or', kept, moved(value, bytes, inAccess, inCell, local.bits)) };
  });
  return parts.length > 1 ? [{ kind: 'set', local: whole, value: store.value }, ...sets] : sets;
}

/** `owners` are the functions whose locals live only within this code. Undefined if no object can be promoted. */
export function promoted(code: Code, owners: ReadonlySet<Routine>): Code | undefined {
  const cells = new Map<MemoryObject | undefined, PromotedCell[]>();
  for (const [object, accesses] of fixedAccesses(code)) {
    if (object.owner && owners.has(object.owner) && object.size <= MOST_BYTES)
      cells.set(object, cellsFor(object, accesses));
  }
  const term = (one: Term): Term => {
    const own = one.op === 'load' && cells.get(one.address.object);
    if (!own) return rebuilt(one, term);
    const parts = overlaps(own, one).map(({ cell, bytes, inCell, inAccess }) =>
      moved(get(cell.local), bytes, inCell, inAccess, one.bits),
    );
    return parts.reduce((all, part) => apply('or', all, part));
  };
  const rewritten = (body: Code): Code =>
    body.flatMap((original) => {
      const one = withBodies(withTerms(original, term), rewritten);
      const own = one.kind === 'store' && cells.get(one.address.object);
      return own ? cellStores(own, one) : [one];
    });
  return cells.size > 0 ? rewritten(code) : undefined;
}
