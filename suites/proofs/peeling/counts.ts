// The values that the varying counts of shifts and rotations can take.
import { evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { type Node, operands, reachable } from '../../../generators/graph/node';
import { range } from '../../../generators/range';
import { Budget } from '../../math/budget';
import { dependentBits, positionsOf, supportOf } from '../common/dependence';

const MAX_CASE_BITS = 8;
const MAX_CUTS = 10;

/** The values that every path from a variable to the roots goes through, outermost first. */
export function* cutsUnder(
  roots: readonly Node[],
  varies = (node: Node): boolean => node.op !== 'const',
): Generator<Node> {
  const pending = new Set(roots.filter(varies));
  for (const node of reachable(roots).filter(varies).reverse()) {
    if (pending.size === 1 && pending.has(node)) yield node;
    if (node.op !== 'var') pending.delete(node);
    for (const operand of operands(node)) if (varies(operand)) pending.add(operand);
  }
}

function casesOver(cut: Node, counts: readonly Node[]): bigint[][] | undefined {
  const graph = new Graph(cut.bits);
  const roots = graph.rewrite(counts, (node) => (node === cut ? graph.variable('cut') : undefined));
  const bits = dependentBits(roots, { words: ['cut'], widths: [cut.bits] }, new Budget(Infinity));
  const read = positionsOf(supportOf(roots.flatMap((root) => bits.get(root) ?? [])));
  if (read.length > MAX_CASE_BITS) return undefined;
  const settings = read.reduce((all, bit) => [...all, ...all.map((low) => low | (1n << BigInt(bit)))], [0n]);
  const evaluate = evaluator(roots);
  return [...new Map(settings.map((value) => evaluate({ cut: value })).map((one) => [one.join(), one])).values()];
}

/** A short list that holds every setting of the counts together, if they come from a few bits of one value. */
export function casesOfCounts(counts: readonly Node[]): bigint[][] | undefined {
  let [fewest, tried] = [undefined as bigint[][] | undefined, 0];
  for (const cut of cutsUnder(counts)) {
    const cases = casesOver(cut, counts);
    if (cases && cases.length < (fewest?.length ?? Infinity)) fewest = cases;
    if (++tried === MAX_CUTS) break;
  }
  return fewest;
}

/** Every distance that a count may give, rising. A shift by the width stands for any longer one. */
export function distancesOf(count: Node, rotates = false): number[] {
  const width = BigInt(count.bits);
  const distances = casesOfCounts([count])?.map(([value]) => Number(rotates || value < width ? value % width : width));
  return distances ? [...new Set(distances)].sort((left, right) => left - right) : range(count.bits + Number(!rotates));
}
