// Cuts an output function at the values through which all of its dependence on the state passes, and judges the
// pieces in between: balanced maps compose to a balanced one.
import { Graph } from '../../../generators/graph/graph';
import { type Node, operands, reachable } from '../../../generators/graph/node';
import { bitLength, mask } from '../../../generators/words';
import type { Budget } from '../../math/budget';
import type { ProofOptions } from '../common/decision';
import { cached, stateNodes } from '../common/nodes';
import { cutsUnder } from '../peeling/counts';
import { byCounting } from './counting';
import { supportOf, valueOf } from '../common/dependence';
import { byElimination } from './elimination';
import { type OutputPiece, pieceOf, type Ruling } from './piece';
import { asTFunction } from './t-function';
import { byWeights } from './weights';

export interface JudgedPiece extends Ruling {
  readonly piece: OutputPiece;
}

/** The pieces of a function, innermost first. It is balanced if they all are; otherwise exactly one is not. */
export type Chain = readonly JudgedPiece[];

/** A small group of bits gives the better witness. */
const COUNTING_LIMITS = [4, 14];

/** The values that every path from the state to the root goes through, innermost first, ending with the root. */
function cutsOf({ root, inputs }: OutputPiece): Node[] {
  const varying = stateNodes({ roots: [root], words: inputs });
  const cuts = [...cutsUnder([root], (node) => varying.has(node))].filter((node) => node.op !== 'var');
  return [...new Set([root, ...cuts])].reverse();
}

/** The low `width` bits of `top` as a function of the value `cut`, whose leading zeros stay zeros. */
function pieceBetween(
  whole: OutputPiece,
  cut: Node,
  top: Node,
  width: number,
  budget: Budget,
): OutputPiece | undefined {
  const { bits } = cut;
  const nodes = new Set([top]);
  for (const node of nodes) if (node !== cut) operands(node).forEach((operand) => nodes.add(operand));
  const taken = [...nodes].flatMap((node) => (node.op === 'var' ? [node.name] : []));
  let name = 't';
  while (taken.includes(name)) name += '′';

  const graph = new Graph(bits);
  const length = (whole.words.get(cut)?.findLastIndex((bit) => valueOf(bit) !== 0) ?? 0) + 1;
  const copies = new Map([[cut, graph.binary('and', graph.variable(name), graph.constant(mask(length)))]]);
  const copyOf = (node: Node): Node => cached(copies, node, () => graph.rebuild(node, copyOf));
  [...nodes].sort((left, right) => left.id - right.id).forEach(copyOf);
  const piece = pieceOf({ root: copyOf(top), widths: [bits], width, inputs: [name] }, budget);
  // A divisor or a base may have been odd only because of what the cut hides.
  const staysOdd = (node: Node): boolean =>
    (node.op !== 'inv' && node.op !== 'pow') || piece.words.get(node.a)?.slice(0, 1).map(valueOf)[0] === 1;
  return reachable([piece.root]).every(staysOdd) ? piece : undefined;
}

function byShape(piece: OutputPiece, budget: Budget): Ruling | undefined {
  return byWeights(piece) ?? byElimination(piece, budget);
}

async function judge(piece: OutputPiece, budget: Budget, options: ProofOptions): Promise<Ruling | undefined> {
  let ruling = byShape(piece, budget) ?? (await asTFunction(piece, budget, options));
  for (const limit of COUNTING_LIMITS) ruling ??= await byCounting(piece, limit, budget);
  return ruling;
}

export function isBalanced(chain: Chain): boolean {
  return chain.every(({ balanced }) => balanced);
}

/** Gives up through the budget. */
export async function decompose(whole: OutputPiece, budget: Budget, options: ProofOptions): Promise<Chain | undefined> {
  const direct = byShape(whole, budget);
  if (direct) return [{ ...direct, piece: whole }];
  const cuts = cutsOf(whole);
  const chains = new Map<string, Promise<Chain | undefined>>();

  /** Decides the low `width` bits of a cut. */
  const chainTo = (index: number, width: number): Promise<Chain | undefined> =>
    cached(chains, `${index} ${width}`, async () => {
      for (let inner = index - 1; inner >= 0; inner--) {
        const piece = pieceBetween(whole, cuts[inner], cuts[index], width, budget);
        const ruling = piece && (await judge(piece, budget, options));
        if (!piece || !ruling) continue;
        const read = Math.max(1, bitLength(supportOf(piece.outputs)));
        const before = await chainTo(inner, read);
        // Only a bijection is sure to keep uneven values uneven.
        const keepsFault = ruling.balanced && read === width;
        if (before && (isBalanced(before) || keepsFault)) return [...before, { ...ruling, piece }];
      }
      const outputs = whole.words.get(cuts[index])?.slice(0, width) ?? [];
      const piece = { ...whole, root: cuts[index], width, outputs };
      budget.spend(reachable([piece.root]).length * 8);
      const ruling = await judge(piece, budget, options);
      return ruling && [{ ...ruling, piece }];
    });
  return chainTo(cuts.length - 1, whole.width);
}
