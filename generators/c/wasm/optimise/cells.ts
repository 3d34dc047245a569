// Keeps pieces of memory in Wasm locals. V8 does not: it makes every load and every store that it is given.
import { apply, rebuilt, resized } from '../code/build';
import { get, word } from '../code/terms';
import {
  type Access,
  type Code,
  type Instruction,
  type Local,
  type CodeTerm,
  withBodies,
  withTerms,
} from '../code/tree';

/** A local that stands for some bytes of memory. */
export interface HeldCell {
  readonly local: Local;
  readonly address: number;
  readonly size: number;
}

export function heldCell(address: number, size: number): HeldCell {
  return { local: { bits: size === 8 ? 64 : 32 }, address, size };
}

/** The bytes that a cell and an access share: their number, and where they begin in each. */
interface Overlap {
  readonly cell: HeldCell;
  readonly bytes: number;
  readonly inCell: number;
  readonly inAccess: number;
}

function overlaps(cells: readonly HeldCell[], { address, size }: Access): Overlap[] {
  const start = Number(address.min);
  return (address.op === 'const' && address.object ? cells : []).flatMap((cell) => {
    const [from, to] = [Math.max(start, cell.address), Math.min(start + size, cell.address + cell.size)];
    return from < to ? [{ cell, bytes: to - from, inCell: from - cell.address, inAccess: from - start }] : [];
  });
}

const maskOf = (bytes: number): bigint => (1n << BigInt(8 * bytes)) - 1n;

/** Some bytes of one word, in their place in a word of another width. */
function moved(source: CodeTerm, bytes: number, from: number, to: number, bits: CodeTerm['bits']): CodeTerm {
  return apply('shl', apply('and', resized(apply('shrU', source, 8 * from), bits), maskOf(bytes)), 8 * to);
}

function cellStores(parts: readonly Overlap[], stored: CodeTerm): Code {
  const whole = { bits: stored.bits };
  const value = parts.length > 1 ? get(whole) : stored;
  const sets = parts.map(({ cell: { local, size }, bytes, inCell, inAccess }): Instruction => {
    const kept =
      bytes === size ? word(local.bits, 0) : apply('and', get(local), ~(maskOf(bytes) << BigInt(8 * inCell)));
    return { kind: 'set', local, value: apply('or', kept, moved(value, bytes, inAccess, inCell, local.bits)) };
  });
  return parts.length > 1 ? [{ kind: 'set', local: whole, value: stored }, ...sets] : sets;
}

/** The code with the cells in the place of their memory. An access that touches a cell must lie wholly in cells. */
export function withCells(code: Code, cells: readonly HeldCell[]): Code {
  const term = (one: CodeTerm): CodeTerm => {
    const parts = one.op === 'load' ? overlaps(cells, one) : [];
    const pieces = parts.map(({ cell, bytes, inCell, inAccess }) =>
      moved(get(cell.local), bytes, inCell, inAccess, one.bits),
    );
    return pieces.length > 0 ? pieces.reduce((all, piece) => apply('or', all, piece)) : rebuilt(one, term);
  };
  const rewritten = (body: Code): Code =>
    body.flatMap((original) => {
      const one = withBodies(withTerms(original, term), rewritten);
      const parts = original.kind === 'store' ? overlaps(cells, original) : [];
      return one.kind === 'store' && parts.length > 0 ? cellStores(parts, one.value) : [one];
    });
  return rewritten(code);
}
