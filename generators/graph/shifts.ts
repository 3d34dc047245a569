import type { Graph } from './graph';
import type { Node } from './node';

export type Shift = '<<' | '>>' | 'rotl' | 'rotr';

/** A shift by the width or more gives 0, and a rotation takes its count modulo the width. */
export function shifted(graph: Graph, shift: Shift, value: Node, count: bigint | Node): Node {
  const width = BigInt(value.bits);
  const word = (integer: bigint): Node => graph.constant(integer, value.bits);
  if (shift === '<<' || shift === '>>') {
    if (typeof count !== 'bigint') return graph.binary(shift === '<<' ? 'shlBy' : 'shrBy', value, count);
    const capped = count < width ? count : width;
    return shift === '<<' ? graph.binary('mul', value, word(1n << capped)) : graph.unary('shr', value, Number(capped));
  }
  if (typeof count === 'bigint') {
    return graph.unary('rotl', value, Number((((shift === 'rotl' ? count : -count) % width) + width) % width));
  }
  if (shift === 'rotl') return graph.binary('rotlBy', value, count);
  return graph.binary('rotlBy', value, graph.binary('sub', word(width), graph.binary('rem', count, word(width))));
}

export function bitAt(graph: Graph, value: Node, index: bigint | Node): Node {
  return graph.binary('and', shifted(graph, '>>', value, index), graph.constant(1n, value.bits));
}

const SHIFTS: Partial<Record<Node['op'], Shift>> = { shlBy: '<<', shrBy: '>>', rotlBy: 'rotl' };

/** Spells each varying count as a barrel shifter: each of its bits selects a shift by a power of 2. */
export function withFixedShifts(graph: Graph, roots: readonly Node[]): Node[] {
  return graph.rewrite(roots, (node, copyOf) => {
    const shift = SHIFTS[node.op];
    if (!shift || !('b' in node)) return undefined;
    let result = copyOf(node.a);
    for (let index = 0n; index < node.bits; index++) {
      const change = graph.binary('xor', result, shifted(graph, shift, result, 1n << index));
      result = graph.binary('xor', result, graph.binary('mul', change, bitAt(graph, copyOf(node.b), index)));
    }
    return result;
  });
}
