// Rewrites a graph into the shapes that peeling can undo, without changing the bits that its roots give.
import type { Graph } from '../../../generators/graph/graph';
import { type Binary, isOperation, type Node, operands, reachable } from '../../../generators/graph/node';
import { bitsRead } from '../../../generators/graph/operators';
import { bitLength, mask } from '../../../generators/words';
import { casesOfCounts, distancesOf } from './counts';
import { BitView } from './view';

type CopyOf = (node: Node) => Node;

/** How many low bits of each node matter. */
function demandOf(roots: readonly Node[]): Map<Node, number> {
  const demand = new Map(roots.map((root) => [root, root.bits]));
  for (const node of reachable(roots).filter(isOperation).reverse()) {
    const read = bitsRead(node, demand.get(node) ?? 0);
    for (const operand of operands(node))
      demand.set(operand, Math.max(demand.get(operand) ?? 0, Math.min(read, operand.bits)));
  }
  return demand;
}

/** Looks through masks and changes of width that keep the low `bits` bits. */
function bare(node: Node, bits: number): Node {
  if (node.op === 'resize') return Math.min(node.bits, node.a.bits) >= bits ? bare(node.a, bits) : node;
  return node.op === 'and' && node.b.op === 'const' && (~node.b.value & mask(bits)) === 0n ? bare(node.a, bits) : node;
}

class Normaliser {
  private readonly view = new BitView();

  constructor(
    private readonly graph: Graph,
    private readonly demand: ReadonlyMap<Node, number>,
  ) {}

  copy(node: Node, copyOf: CopyOf): Node {
    const copy = this.reshaped(node, copyOf) ?? this.graph.rebuild(node, copyOf);
    const { varying, offset } = this.view.of(copy);
    return varying === 0n ? this.graph.constant(offset, node.bits) : copy;
  }

  private reshaped(node: Node, copyOf: CopyOf): Node | undefined {
    const wanted = this.demand.get(node) ?? node.bits;
    if (node.op === 'or' || node.op === 'xor' || node.op === 'add') return this.rotation(node, wanted, copyOf);
    if (node.op === 'shrBy') return this.window(node, wanted, copyOf);
    if (node.op !== 'select') return undefined;
    // What the branches have in common needs no flag.
    const { graph } = this;
    const [flag, yes, no] = operands(node).map(copyOf);
    return graph.binary('xor', no, graph.select(flag, graph.binary('xor', yes, no), graph.constant(0n, node.bits)));
  }

  private rotated(word: Node, count: Node, width: number, bits: number): Node {
    const { graph } = this;
    return graph.resize(graph.binary('rotlBy', graph.resize(word, width), graph.resize(count, width)), bits);
  }

  /** Two shifts of one word whose counts add up to its length. */
  private rotation(node: Binary, wanted: number, copyOf: CopyOf): Node | undefined {
    const halves = [node.a, node.b].map((half) => bare(half, wanted));
    const [up, down] = ['shlBy', 'shrBy'].map((op) => halves.find((half): half is Binary => half.op === op));
    const sums = up && down && casesOfCounts([up.b, down.b])?.map(([left, right]) => Number(left + right));
    if (!sums) return undefined;
    const width = Math.max(...sums);
    if (width < Math.max(1, wanted) || width > down.bits || bare(up.a, width) !== bare(down.a, width)) return undefined;
    const { varying, offset } = this.view.of(copyOf(down.a));
    const fits = bitLength(varying | offset) <= width;
    const agrees = sums.every((sum) => sum === width || (sum === 0 && node.op === 'or'));
    return fits && agrees ? this.rotated(copyOf(down.a), copyOf(up.b), width, node.bits) : undefined;
  }

  /** The low bits of a shift that never reach the word's end are those of a rotation, which loses nothing. */
  private window({ a, b, bits }: Binary, wanted: number, copyOf: CopyOf): Node | undefined {
    const width = wanted + (distancesOf(b).at(-1) ?? bits);
    if (width > bits || wanted === 0) return undefined;
    const back = this.graph.binary('sub', this.graph.constant(BigInt(width), bits), copyOf(b));
    return this.rotated(copyOf(a), back, width, bits);
  }
}

/** Copies the roots into `graph`. Values that never change become constants, and rotations are named as such. */
export function normalised(graph: Graph, roots: readonly Node[]): Node[] {
  const normaliser = new Normaliser(graph, demandOf(roots));
  return graph.rewrite(roots, (node, copyOf) => normaliser.copy(node, copyOf));
}
