// What portable C has to spell out and a processor does in one instruction: rotations, and words that are read byte by byte.
import { areEqual, distanceBetween, isWord, load, withConstant } from './terms';
import type { CodeTerm } from './tree';

/** A count matters only modulo the width, so masks and changes of width around it mean nothing. */
function bareCount(count: CodeTerm, bits: number): CodeTerm {
  if (count.op === 'wrap' || count.op === 'extendU' || count.op === 'extendS') return bareCount(count.inputs[0], bits);
  const [masked, mask = 0n] = withConstant(count, 'and') ?? [];
  return masked && (mask + 1n) % BigInt(bits) === 0n ? bareCount(masked, bits) : count;
}

/** Whether `back` is the width less `count`, modulo the width. */
function isRest(back: CodeTerm, count: CodeTerm, bits: number): boolean {
  const rest = bareCount(back, bits);
  if (rest.op !== 'sub' || rest.inputs[0].op !== 'const' || rest.inputs[0].min % BigInt(bits) !== 0n) return false;
  return areEqual(bareCount(rest.inputs[1], bits), bareCount(count, bits));
}

export function rotation(
  op: string,
  a: CodeTerm,
  b: CodeTerm,
): { op: 'rotl' | 'rotr'; of: CodeTerm; count: CodeTerm } | undefined {
  const [up, down] = a.op === 'shl' ? [a, b] : [b, a];
  if (up.op !== 'shl' || down.op !== 'shrU') return undefined;
  const [[of, left], [other, right], { bits }] = [up.inputs, down.inputs, a];
  if (!areEqual(of, other)) return undefined;
  if (left.op === 'const') return isWord(right, BigInt(bits) - left.min) ? { op: 'rotl', of, count: left } : undefined;
  // With a count of 0 the two halves overlap, and only "or" still gives the word.
  if (op !== 'or') return undefined;
  if (isRest(right, left, bits)) return { op: 'rotl', of, count: left };
  return isRest(left, right, bits) ? { op: 'rotr', of, count: right } : undefined;
}

interface ShiftedLoad {
  readonly piece: CodeTerm & { op: 'load' };
  readonly shift: number;
}

/** Adds the loads that the term joins. False if it holds anything else, or more than a word could. */
function addPieces(term: CodeTerm, shift: number, pieces: ShiftedLoad[]): boolean {
  if (term.op === 'load') return pieces.push({ piece: term, shift }) <= 8;
  if (term.op === 'or' || term.op === 'xor' || term.op === 'add') {
    return term.inputs.every((input) => addPieces(input, shift, pieces));
  }
  const shifted = withConstant(term, 'shl');
  return shifted !== undefined && addPieces(shifted[0], shift + Number(shifted[1]), pieces);
}

/** The one load that gives the two terms joined, if they are neighbouring bytes of memory in either order. */
export function gatheredLoad(a: CodeTerm, b: CodeTerm): { load: CodeTerm; isSwapped: boolean } | undefined {
  const pieces: ShiftedLoad[] = [];
  if (!addPieces(a, 0, pieces) || !addPieces(b, 0, pieces)) return undefined;
  const size = pieces.reduce((sum, { piece }) => sum + piece.size, 0);
  if (![2, 4, 8].includes(size) || 8 * size > a.bits) return undefined;
  const follow = (shiftOf: (offset: number) => number): boolean => {
    let offset = 0;
    return pieces.every(({ piece, shift }) => {
      const isNext = shift === shiftOf(offset) && distanceBetween(pieces[0].piece.address, piece.address) === offset;
      offset += piece.size;
      return isNext;
    });
  };
  pieces.sort((one, other) => one.shift - other.shift);
  if (follow((offset) => 8 * offset)) return { load: load(a.bits, { ...pieces[0].piece, size }), isSwapped: false };
  pieces.reverse();
  const isSwapped = 8 * pieces.length === a.bits && follow((offset) => a.bits - 8 - 8 * offset);
  return isSwapped ? { load: load(a.bits, { ...pieces[0].piece, size }), isSwapped } : undefined;
}
