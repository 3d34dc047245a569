import type { Graph } from './graph';
import type { Node } from './node';

export type Shift = '<<' | '>>' | 'rotl' | 'rotr';

function byConstant(graph: Graph, shift: Shift, value: Node, count: bigint): Node {
  const bits = BigInt(graph.bits);
  if (shift === 'rotl' || shift === 'rotr') {
    const left = (shift === 'rotl' ? count : -count) % bits;
    return graph.unary('rotl', value, Number((left + bits) % bits));
  }
  const capped = count < bits ? count : bits;
  if (shift === '>>') return graph.unary('shr', value, Number(capped));
  return graph.binary('mul', value, graph.constant(1n << capped));
}

export function bitAt(graph: Graph, value: Node, index: bigint | Node): Node {
  return graph.binary('and', shifted(graph, '>>', value, index), graph.constant(1n));
}

/** A count that varies is spelled as a barrel shifter: each of its bits selects a shift by a power of 2. */
export function shifted(graph: Graph, shift: Shift, value: Node, count: bigint | Node): Node {
  if (typeof count === 'bigint') return byConstant(graph, shift, value, count);
  let result = value;
  for (let index = 0n; index < graph.bits; index++) {
    const change = graph.binary('xor', result, byConstant(graph, shift, result, 1n << index));
    result = graph.binary('xor', result, graph.binary('mul', change, bitAt(graph, count, index)));
  }
  return result;
}
