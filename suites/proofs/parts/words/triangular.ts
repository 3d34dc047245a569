// Reads the low bits of expressions of several widths as T-functions of one width.
import { Graph } from '../../../../generators/graph/graph';
import type { Node } from '../../../../generators/graph/node';
import { inOneWidth, type LeafRule, widestIn } from '../../../../generators/graph/simplify/one-width';
import { mask } from '../../../../generators/words';
import { attempt, Budget } from '../../../math/budget';
import { dependentBits, supportOf } from '../../common/dependence';
import { lower } from '../../compatibility/lower';

const WORK = 300_000;

/** Whether no bit of a root depends on a higher bit of one of the words. */
function isTriangular(roots: readonly Node[], words: readonly string[], bits: number): boolean {
  const found = attempt(() => dependentBits(roots, { words, widths: words.map(() => bits) }, new Budget(WORK)));
  const columns = words.reduce((all) => (all << BigInt(bits)) | 1n, 0n);
  return roots.every((root) =>
    found?.get(root)?.every((bit, k) => (supportOf([bit]) & ~(columns * mask(k + 1))) === 0n),
  );
}

/**
 * The low bits of the roots as T-functions of `words`, in a graph of that many bits, if they are seen to be such.
 * `leaf` gives the variables in any graph. The words are taken to have no higher bits.
 */
export function asTFunctions(
  graph: Graph,
  roots: readonly Node[],
  words: readonly string[],
  leaf: LeafRule,
): Node[] | undefined {
  const direct = inOneWidth(graph, roots, leaf);
  if (direct) {
    const copy = new Graph(graph.bits);
    return lower(copy, copy.substitute(direct), words, new Budget(WORK)) || isTriangular(direct, words, graph.bits)
      ? direct
      : undefined;
  }
  // Bits move down within a wider value. There they may be seen to move up again.
  const wide = new Graph(widestIn(roots, graph.bits));
  const widened = inOneWidth(wide, roots, (node) => {
    const copy = leaf(node, wide);
    return copy?.op === 'var' && words.includes(copy.name)
      ? wide.binary('and', copy, wide.constant(mask(graph.bits)))
      : copy;
  });
  const serial = widened && lower(wide, widened, words, new Budget(WORK));
  return serial && inOneWidth(graph, serial, (node) => (node.op === 'var' ? graph.variable(node.name) : undefined));
}
