import { type Node, reachable } from '../graph/node';
import { range } from '../range';

/** Σ weights[j]·bit(source, j). */
export interface BitSum {
  readonly source: Node;
  readonly weights: ReadonlyMap<number, bigint>;
}

function bitSumOf(node: Node, known: ReadonlyMap<Node, BitSum>): BitSum | undefined {
  if (!('b' in node)) return undefined;
  const { op, a, b } = node;
  if (op === 'and' && b.op === 'const' && b.value === 1n) {
    return a.op === 'shr' ? { source: a.a, weights: new Map([[a.k, 1n]]) } : { source: a, weights: new Map([[0, 1n]]) };
  }
  const [left, right] = [known.get(a), known.get(b)];
  if (left && op === 'mul' && b.op === 'const' && left.weights.size === 1) {
    const scaled = [...left.weights].map(([bit, weight]) => [bit, BigInt.asUintN(64, weight * b.value)] as const);
    return { source: left.source, weights: new Map(scaled) };
  }
  if (op !== 'add' || !left || left.source !== right?.source) return undefined;
  const weights = new Map(left.weights);
  for (const [bit, weight] of right.weights) weights.set(bit, (weights.get(bit) ?? 0n) + weight);
  return { source: left.source, weights };
}

/** The weighted bit sums on words of up to 64 bits, such as ABC's filter, that have enough terms to repay tables. */
export function longBitSums(roots: readonly Node[]): Map<Node, BitSum> {
  const sums = new Map<Node, BitSum>();
  for (const node of reachable(roots)) {
    const sum = bitSumOf(node, sums);
    if (sum) sums.set(node, sum);
  }
  return new Map([...sums].filter(([{ bits }, { weights }]) => bits <= 64 && weights.size >= 4));
}

/** For each byte of the source, what each of its values adds to the sum. */
export function byteTables({ weights }: BitSum, bits: number): bigint[][] {
  return range(Math.ceil(bits / 8)).map((byte) =>
    range(8).reduce((table, bit) => [...table, ...table.map((sum) => sum + (weights.get(8 * byte + bit) ?? 0n))], [0n]),
  );
}
