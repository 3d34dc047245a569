// Puts the moves of a peeler into words.
import { type Node, operands } from '../../../generators/graph/node';
import { print } from '../../../generators/graph/print';
import { mask } from '../../../generators/words';
import { listText } from '../../core/lists';
import { positionsOf } from '../common/dependence';
import type { Move } from './peeler';

const MAX_FORMULA = 70;

/** "bit 3", or "bits 0 to 4 and 7". */
export function bitsText(positions: readonly number[]): string {
  return `${positions.length === 1 ? 'bit' : 'bits'} ${listText(positions)}`;
}

export function shortFormula(node: Node): string {
  const text = print(node);
  return text.length > MAX_FORMULA ? `${text.slice(0, MAX_FORMULA)}…` : text;
}

/** "x", or "bits 0 to 31 of x". */
export function partText(node: Node, bits: bigint): string {
  return `${bits === mask(node.bits) ? '' : `${bitsText(positionsOf(bits))} of `}${shortFormula(node)}`;
}

function nameOf({ kind, through }: Move): string | undefined {
  if (kind === 'residue') return 'going up through a T-function a bit at a time';
  if (!through) return undefined;
  if (through.node.op === 'rotlBy') return 'turning back a rotation whose count is known';
  if (through.node.op !== 'mul') return 'taking a known term off a sum';
  return `dividing by ${operands(through.node)[1].op === 'const' ? 'a constant' : 'a known'} factor`;
}

/** The kinds of move, in the order of their first use. Linear algebra goes with all of them. */
export function movesText(moves: readonly Move[]): string {
  const shifts = moves.some(({ kind, target }) => kind === 'forward' && /^sh[lr]By$/.test(target.node.op));
  const names = [
    ...new Set(moves.flatMap((move) => nameOf(move) ?? [])),
    ...(shifts ? ['redoing a shift whose count is known'] : []),
  ];
  const linear = 'solving its XORs, shifts and rotations over GF(2)';
  return names.length === 0 ? linear : `${names.join(', ')}, and ${linear}`;
}
