import type { Graph } from '../../../generators/graph/graph';
import type { Node } from '../../../generators/graph/node';
import { bitAt } from '../../../generators/graph/shifts';
import { range } from '../../../generators/range';
import { bitLength } from '../../../generators/words';
import { distancesOf } from '../peeling/counts';

/**
 * Spells v << c as v·Σ 2^d·[c = d], over the distances d that c can give. That is a T-function when the least of them
 * makes up for the bits of c that move down, as in x << ((x & 15) + 4).
 */
export function withPowersOfTwo(graph: Graph, roots: readonly Node[]): Node[] {
  return graph.rewrite(roots, (node, copyOf) => {
    if (node.op !== 'shlBy') return undefined;
    const distances = distancesOf(node.b);
    const [least, most] = [distances[0], distances[distances.length - 1]];
    if (most === node.bits) return undefined;
    const constant = (value: number | bigint): Node => graph.constant(BigInt(value));
    const excess = graph.binary('sub', copyOf(node.b), constant(least));
    const digits = range(bitLength(BigInt(most - least))).map((digit) => bitAt(graph, excess, BigInt(digit)));
    const terms = distances.map((distance) => {
      const matches = digits.map((bit, digit) =>
        graph.binary('xor', bit, constant(1 ^ (((distance - least) >> digit) & 1))),
      );
      return [...matches, constant(1n << BigInt(distance))].reduce((all, one) => graph.binary('mul', all, one));
    });
    return graph.binary(
      'mul',
      copyOf(node.a),
      terms.reduce((sum, term) => graph.binary('add', sum, term)),
    );
  });
}
