// Rewrites expressions of several widths into formulas of one, which is what the provers of T-functions read. A narrow
// value becomes the low bits of a wide one, and is masked only where the bits above it would matter.
import { mask } from '../../words';
import { fitsIn } from '../bounds';
import type { Graph } from '../graph';
import { isOperation, type Node, operands, type Operation, reachable } from '../node';
import { movesBitsDown } from '../operators';
import type { Builder } from './builder';
import { namesItsWidth, readWhole } from './narrow';

/** These mean the same at any width that holds the operands which they read whole. */
const OF_VALUES = new Set<Operation['op']>(['shr', 'shrBy', 'shlBy', 'div', 'rem', 'eq', 'lt', 'select', 'popcount']);

/** What stands for a node in the new graph, if it is not to be rewritten. */
export type LeafRule = (node: Node, graph: Graph) => Node | undefined;

export function widestIn(roots: readonly Node[], least: number): number {
  return reachable(roots).reduce((most, { bits }) => Math.max(most, bits), least);
}

class OneWidth {
  private readonly copies = new Map<Node, Node | undefined>();

  constructor(
    private readonly maker: Graph | Builder,
    private readonly bits: number,
  ) {}

  has = (node: Node): boolean => this.copies.get(node) !== undefined;

  /** Bits above the node's own width are arbitrary. */
  low = (node: Node): Node => this.copies.get(node) as Node;

  whole = (node: Node): Node => {
    const copy = this.low(node);
    return fitsIn(copy, node.bits) ? copy : this.maker.binary('and', copy, this.constant(mask(node.bits)));
  };

  /** Its operands must have been added. */
  add(node: Node, given?: Node): void {
    this.copies.set(node, given ?? this.rewritten(node));
  }

  private constant(value: bigint): Node {
    return this.maker.constant(value, this.bits);
  }

  private rewritten(node: Node): Node | undefined {
    const { maker, bits, low, whole } = this;
    if (node.op === 'const') return this.constant(node.bits === bits ? node.integer : BigInt.asUintN(bits, node.value));
    if (!isOperation(node) || !operands(node).every(this.has)) return undefined;
    if (node.op === 'resize') return node.bits < node.a.bits ? low(node.a) : whole(node.a);
    if (node.op === 'lookup') {
      const table = node.table.map((entry) => BigInt.asUintN(bits, entry));
      return fitsIn(node.a, bits) ? maker.lookup(table, whole(node.a), bits) : undefined;
    }
    if (!movesBitsDown(node)) return maker.rebuild(node, low);
    const needed = node.op === 'select' ? [node.flag] : readWhole(node);
    if (node.bits === bits || (OF_VALUES.has(node.op) && needed.every((operand) => fitsIn(operand, bits)))) {
      return maker.rebuild(node, (operand) => (needed.includes(operand) ? whole(operand) : low(operand)));
    }
    if (node.op !== 'rotl' || node.bits > bits) return undefined;
    const up = maker.binary('mul', low(node.a), this.constant(1n << BigInt(node.k)));
    return maker.binary('or', up, maker.unary('shr', whole(node.a), node.bits - node.k));
  }
}

/** The value of each root modulo 2^n, in a graph of n bits. Undefined if that takes more bits to compute. */
export function inOneWidth(graph: Graph, roots: readonly Node[], leaf: LeafRule): Node[] | undefined {
  const copies = new OneWidth(graph, graph.bits);
  for (const node of reachable(roots)) copies.add(node, leaf(node, graph));
  return roots.every(copies.has) ? roots.map(copies.whole) : undefined;
}

/**
 * The roots as the formulas that their author may have had in mind. Bits above a root's own width are arbitrary.
 * Undefined if that would hide what the code does: a narrow rotation, or narrow arithmetic that is shifted down.
 */
export function asFormulas(builder: Builder, roots: readonly Node[]): Node[] | undefined {
  const { graph } = builder;
  const copies = new OneWidth(builder, graph.bits);
  for (const node of reachable(roots)) {
    const isMixer = node.op === 'shr' && node.a.op !== 'resize' && !fitsIn(copies.low(node.a), node.bits);
    const hides = node.bits < graph.bits && (node.op === 'var' || namesItsWidth(node) || isMixer);
    if (node.bits > graph.bits || hides) return undefined;
    copies.add(node, node.op === 'var' ? graph.variable(node.name) : undefined);
    if (!copies.has(node)) return undefined;
  }
  return roots.map(copies.low);
}
