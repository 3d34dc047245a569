// Weighted sums of bits, d + Σ d_j·bit(x, j). The mean of ω^y over all inputs is ω^d·Π (1 + ω^d_j)/2. For ω of order
// 2^(k+1) it is 0 exactly when some d_j is an odd multiple of 2^k, and y is uniform exactly when all those means are 0.
import { type Node, reachable } from '../../../generators/graph/node';
import { valuation } from '../../../generators/words';
import { type Bit, supportOf } from '../common/dependence';
import type { OutputPiece, Ruling } from './piece';

const METHOD = 'weighted bit sum';
const SEARCH_STEPS = 20_000;

/** The weight of each input bit, by its mask. */
type Weights = Map<bigint, bigint>;

/** Whether the bit is fixed during a step, or is one input bit or its negation. */
function isPlain({ linear, other, offset }: Bit): boolean {
  return other === 0n && (linear === 0n || (offset !== undefined && (linear & (linear - 1n)) === 0n));
}

/** Passes each node's multiplier down through sums and constant factors, to nodes that only move bits about. */
function weightsOf({ root, width, words }: OutputPiece): Weights | undefined {
  const weights: Weights = new Map();
  const multipliers = new Map([[root, 1n]]);
  const add = <Key extends Node | bigint>(sums: Map<Key, bigint>, key: Key, amount: bigint): void =>
    void sums.set(key, BigInt.asUintN(width, (sums.get(key) ?? 0n) + amount));
  for (const node of reachable([root]).reverse()) {
    const multiplier = multipliers.get(node);
    if (!multiplier) continue;
    const bits = words.get(node)?.slice(0, width - valuation(multiplier)) ?? [];
    if (node.op === 'add' || node.op === 'sub') {
      add(multipliers, node.a, multiplier);
      add(multipliers, node.b, node.op === 'add' ? multiplier : -multiplier);
    } else if (node.op === 'mul' && node.b.op === 'const') {
      add(multipliers, node.a, multiplier * node.b.value);
    } else if (bits.every(isPlain)) {
      bits.forEach(({ linear, offset }, k) => add(weights, linear, (offset ? -multiplier : multiplier) << BigInt(k)));
    } else {
      return undefined;
    }
  }
  weights.delete(0n);
  return weights;
}

/** Two sets of bits with the same sum, by a bounded search for signs that cancel the weights from bit 0 up. */
function equalSums(weights: Weights, width: number): bigint[] | undefined {
  const order = (weight: bigint): number => Math.min(width, valuation(weight));
  const terms = [...weights].sort(([, left], [, right]) => order(left) - order(right));
  const orders = [...terms.map(([, weight]) => order(weight)), width];
  let steps = 0;
  const search = (index: number, sum: bigint, plus: bigint, minus: bigint): bigint[] | undefined => {
    if (plus !== 0n && BigInt.asUintN(width, sum) === 0n) return [minus, plus];
    if (index === terms.length || BigInt.asUintN(orders[index], sum) !== 0n || ++steps > SEARCH_STEPS) return undefined;
    const [bit, weight] = terms[index];
    return (
      search(index + 1, sum, plus, minus) ??
      search(index + 1, sum + weight, plus | bit, minus) ??
      (plus === 0n ? undefined : search(index + 1, sum - weight, plus, minus | bit))
    );
  };
  return search(0, 0n, 0n, 0n);
}

export function byWeights(piece: OutputPiece): Ruling | undefined {
  const weights = supportOf(piece.outputs) === 0n ? undefined : weightsOf(piece);
  if (!weights) return undefined;
  const { width } = piece;
  const orders = new Set([...weights.values()].map(valuation));
  const missing = piece.outputs.findIndex((_, k) => !orders.has(k));
  if (missing < 0) {
    const reason = piece.outputs.every(isPlain)
      ? 'each of its bits is a different input bit, or the negation of one'
      : `it adds up input bits, and for each k < ${width} one of their weights is an odd multiple of 2^k`;
    return { balanced: true, method: METHOD, reason };
  }
  return {
    balanced: false,
    method: METHOD,
    reason: `it adds up input bits, and none of their weights is an odd multiple of 2^${missing}, so its values are uneven modulo 2^${missing + 1}`,
    witness: { noWeightOfValuation: missing },
    pair: equalSums(weights, width),
  };
}
