// Expressions as sums: a constant plus multiples of terms that are not sums themselves.
import type { Graph } from '../../../../generators/graph/graph';
import { type Node, operands, reachable } from '../../../../generators/graph/node';
import { bitLength, valuation } from '../../../../generators/words';
import type { Budget } from '../../../math/budget';
import { onDemand } from '../../common/nodes';

export interface Sum {
  readonly constant: bigint;
  readonly terms: ReadonlyMap<Node, bigint>;
}

export function isComplement(node: Node): boolean {
  return node.op === 'xor' && node.b.op === 'const' && node.b.integer === -1n;
}

/** A node as a constant plus multiples of its operands, if it is that. */
function linearParts(node: Node): [bigint, ...bigint[]] | undefined {
  if (node.op === 'const') return [node.integer];
  if (node.op === 'add') return [0n, 1n, 1n];
  if (node.op === 'sub') return [0n, 1n, -1n];
  if (node.op === 'mul' && node.b.op === 'const') return [0n, node.b.integer, 0n];
  return isComplement(node) ? [-1n, -1n, 0n] : undefined;
}

/** The power of 2 that a term's factor has to spare: 2^⌊log2 i⌋·binom(v, i) is the T-function (Theorem 4.3). */
export function spareTwos(term: Node, factor: bigint): number {
  return valuation(factor) - (term.op === 'binom' ? bitLength(BigInt(term.k)) - 1 : 0);
}

export class Sums {
  /** One node for all the ways of ordering and bracketing the same sums. */
  readonly normal: (node: Node) => Node;

  constructor(
    private readonly graph: Graph,
    private readonly budget: Budget,
  ) {
    const termsOf = (node: Node): Node[] => (linearParts(node) ? [...this.of(node).terms.keys()] : operands(node));
    this.normal = onDemand(termsOf, (node) => {
      if (!linearParts(node)) return graph.rebuild(node, this.normal);
      const { constant, terms } = this.of(node);
      const merged = new Map<Node, bigint>();
      for (const [term, factor] of terms) merged.set(this.normal(term), (merged.get(this.normal(term)) ?? 0n) + factor);
      return this.toNode({ constant, terms: merged });
    });
  }

  of(root: Node): Sum {
    const inside = new Set([root]);
    for (const node of inside) if (linearParts(node)) for (const operand of operands(node)) inside.add(operand);
    this.budget.spend(inside.size);
    const factors = new Map([[root, 1n]]);
    const terms = new Map<Node, bigint>();
    let constant = 0n;
    for (const node of [...inside].sort((left, right) => right.id - left.id)) {
      const factor = this.bounded(factors.get(node) ?? 0n);
      const parts = linearParts(node);
      if (!parts) {
        if (factor !== 0n) terms.set(node, factor);
        continue;
      }
      constant += factor * parts[0];
      operands(node).forEach((operand, index) => {
        factors.set(operand, (factors.get(operand) ?? 0n) + factor * parts[index + 1]);
      });
    }
    return { constant, terms };
  }

  toNode({ constant, terms }: Sum): Node {
    const { graph } = this;
    const sum = [...terms]
      .sort(([left], [right]) => left.id - right.id)
      .reduce<Node>((total, [term, factor]) => {
        const multiple = graph.binary('mul', term, graph.constant(factor < 0n ? -factor : factor));
        return graph.binary(factor < 0n ? 'sub' : 'add', total, multiple);
      }, graph.constant(0n));
    return graph.binary('add', sum, graph.constant(constant));
  }

  /** The normal form of a node with x + 1 for x. */
  shifted(node: Node): Node {
    const { graph } = this;
    this.budget.spend(reachable([node]).length);
    const next = graph.binary('add', graph.variable('x'), graph.constant(1n));
    return this.normal(graph.substitute([node], { x: next })[0]);
  }

  /** The graph cuts down integers that have grown too long, and notes that it did. */
  private bounded(factor: bigint): bigint {
    return BigInt.asIntN(1024, factor) === factor ? factor : this.graph.constant(factor).integer;
  }
}
