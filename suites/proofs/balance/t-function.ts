// The low bits of a T-function depend on as many bits of the input, so they are balanced only as a bijection.
import { Graph } from '../../../generators/graph/graph';
import { reachable } from '../../../generators/graph/node';
import { movesBitsDown } from '../../../generators/graph/operators';
import type { Budget } from '../../math/budget';
import { decideBijection } from '../update/decide';
import type { ProofOptions } from '../common/decision';
import { stateNodes } from '../common/nodes';
import type { OutputPiece, Ruling } from './piece';

/** Of one call, for each bit. */
const WORK = 1000;

export async function asTFunction(
  piece: OutputPiece,
  budget: Budget,
  options: ProofOptions,
): Promise<Ruling | undefined> {
  const { root, widths, width, inputs } = piece;
  const [{ bits }, nodes] = [root, reachable([root])];
  // Only at the full width can the prover be left to see that a binomial is compatible.
  const moving =
    width < bits
      ? nodes.some(movesBitsDown)
      : [...stateNodes({ roots: [root], words: inputs })].some((node) => movesBitsDown(node) && node.op !== 'binom');
  if (inputs.length > 1 || widths[0] !== bits || moving || nodes.some((node) => node.bits !== bits)) return undefined;
  budget.spend(WORK * width);
  const graph = new Graph(width);
  const [renamed] = graph.substitute(graph.reread([root]), {
    x: graph.variable(inputs[0]),
    [inputs[0]]: graph.variable('x'),
  });
  const decision = await decideBijection(renamed, width, { budget: options.budget });
  if (decision.verdict === 'unknown') return undefined;
  const method = `bijectivity by ${decision.argument.method}`;
  if (decision.verdict === 'holds') {
    return { balanced: true, method, reason: `it is a bijection modulo 2^${width}, by ${decision.argument.method}` };
  }
  const { witness, firstBadBit = width - 1 } = decision;
  return {
    balanced: false,
    method,
    reason: `it is not a bijection modulo 2^${firstBadBit + 1}`,
    witness,
    pair: Array.isArray(witness.inputs) ? witness.inputs.map(BigInt) : undefined,
  };
}
