// A weighted sum of bits, d + Σ d_j·bit(x, j), whose weights are parameters. It is balanced modulo 2^w exactly when, for
// each k < w, some weight is an odd multiple of 2^k (see balance/weights.ts).
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import type { Node } from '../../../generators/graph/node';
import { range } from '../../../generators/range';
import { mask, popcount, valuation } from '../../../generators/words';
import { type Bdd, FALSE, TRUE } from '../../math/bdd';
import { Budget } from '../../math/budget';
import { exactly } from '../../math/estimate';
import { dependentBits, valueOf } from '../common/dependence';
import { stateNodes } from '../common/nodes';
import { Sums } from '../methods/structure/linear';
import type { Atoms } from './atoms';
import type { CriterionClause } from './clause';

/** With more weights than this that are not constant, the diagram of the exact condition is too large. */
const MAX_OPEN_WEIGHTS = 8;
const WORK = 1_000_000;

/** The weight of each bit of `word` that the sum reads. */
function weightsOf({ graph }: Atoms, root: Node, word: string): Node[] | undefined {
  const budget = new Budget(WORK);
  const varying = stateNodes({ roots: [root], words: [word] });
  const bits = dependentBits([root], { words: [word], widths: [root.bits] }, budget);
  const weights = new Map<bigint, Node>();
  for (const [term, factor] of new Sums(graph, budget).of(root).terms) {
    if (!varying.has(term)) continue;
    const isProduct = term.op === 'mul' && varying.has(term.a) !== varying.has(term.b);
    const factors = isProduct ? [term.a, term.b] : [term, graph.constant(1n, root.bits)];
    const [flag, weight] = varying.has(factors[0]) ? factors : factors.toReversed();
    const [{ linear, offset }, ...higher] = bits.get(flag) ?? [];
    const isOneBit = offset === 0 && popcount(linear) === 1 && higher.every((bit) => valueOf(bit) === 0);
    if (!isOneBit || weights.has(linear)) return undefined;
    weights.set(linear, graph.binary('mul', weight, graph.constant(factor, root.bits)));
  }
  return [...weights.values()];
}

/** `root` is in the atoms' graph. Among many weights, the values in `example` suggest which takes which power of 2. */
export function weightsClause(
  atoms: Atoms,
  root: Node,
  word: string,
  width: number,
  example: Bindings,
): CriterionClause | undefined {
  const { space } = atoms;
  const weights = weightsOf(atoms, root, word);
  if (!weights) return undefined;
  const isOfOrder = (weight: Node, k: number): Bdd => atoms.matches(weight, 1n << BigInt(k), mask(k + 1));
  const upTo = (levels: number, candidates: (k: number) => readonly Node[]): Bdd =>
    range(levels).reduce(
      (all, k) =>
        space.and(
          all,
          candidates(k).reduce((any, weight) => space.or(any, isOfOrder(weight, k)), FALSE),
        ),
      TRUE,
    );
  const lines = [
    `A weighted sum of bits is balanced modulo 2^${width} exactly when, for each k < ${width}, one of its weights is an odd multiple of 2^k (Proposition 9.2).`,
  ];
  if (weights.filter(({ op }) => op !== 'const').length <= MAX_OPEN_WEIGHTS)
    return { holds: exactly(upTo(width, () => weights)), lines };
  const orders = evaluator(weights)(example).map(valuation);
  const isGraded = range(width).every((k) => orders.includes(k));
  const surely = upTo(width, (k) => weights.slice(isGraded ? orders.indexOf(k) : k).slice(0, 1));
  return { holds: { surely, possibly: upTo(1, () => weights) }, lines };
}
