// Rewrites an expression in which bits move down and up again, such as (x >> 3) << 3, so that none moves down.
import type { Graph } from '../../../generators/graph/graph';
import { type Binary, type BinaryOp, isBitwise, type Node, operands, reachable } from '../../../generators/graph/node';
import { movesBitsDown } from '../../../generators/graph/operators';
import { withFixedShifts } from '../../../generators/graph/shifts';
import { bitLength, valuation } from '../../../generators/words';
import { attempt, type Budget } from '../../math/budget';
import { cached, isBitSerial, stateNodes } from '../common/nodes';
import { withPowersOfTwo } from './left-shifts';
import { isSingleBit, ownRoute, type Route, routeOf } from './routes';

/** A value v, held as the T-function v·2^shift. */
interface Scaled {
  readonly node: Node;
  readonly shift: number;
}

/** A constant times a value that is always 0 or 1. A product of such values is an AND, which needs less room. */
interface Flag {
  readonly bit: Scaled;
  readonly factor: bigint;
}

class Lowering {
  /** For the nodes that have bits moving down in them. Undefined where no multiple is known to be a T-function. */
  private readonly scaled = new Map<Node, Scaled | undefined>();
  private readonly routes = new Map<Node, Route>();
  private readonly flags = new Map<Node, Flag>();

  constructor(
    private readonly graph: Graph,
    private readonly budget: Budget,
  ) {}

  get(node: Node): Scaled | undefined {
    return this.scaled.has(node) ? this.scaled.get(node) : { node, shift: 0 };
  }

  add(node: Node): void {
    this.budget.spend(this.graph.bits / 32);
    const route = routeOf(node, (operand) => cached(this.routes, operand, () => ownRoute(operand, this.graph.bits)));
    if (route) this.routes.set(node, route);
    const flag = node.op === 'mul' ? this.productOfFlags(node) : undefined;
    if (movesBitsDown(node) || operands(node).some((operand) => this.scaled.has(operand))) {
      // At another width, a flag may have more bits than one.
      if (flag) this.graph.widthFree = false;
      this.scaled.set(node, flag ? this.multiple(flag.bit, flag.factor) : this.lowered(node, route));
    }
    const bit = route && isSingleBit(route) ? this.get(node) : undefined;
    const known = flag ?? (bit && { bit, factor: 1n });
    if (known) this.flags.set(node, known);
  }

  /** Going on from the operands keeps the expression's form, so a route is used only where it gains something. */
  private lowered(node: Node, route?: Route): Scaled | undefined {
    const plain = 'b' in node || !route ? this.fromOperands(node) : undefined;
    const routed = route && plain?.shift !== 0 ? this.fromRoute(route) : undefined;
    if (!routed || routed.shift >= (plain?.shift ?? Infinity)) return plain;
    // A route has just the bits of this width.
    this.graph.widthFree = false;
    return routed;
  }

  private productOfFlags({ a, b }: Binary): Flag | undefined {
    const [left, right] = [this.flags.get(a), this.flags.get(b)];
    const product = (factor: bigint): bigint => this.graph.constant((left?.factor ?? 0n) * factor).integer;
    if (left && b.op === 'const') return { bit: left.bit, factor: product(b.integer) };
    return left && right && { bit: this.aligned('and', left.bit, right.bit), factor: product(right.factor) };
  }

  private times(node: Node, shift: number): Node {
    return this.graph.binary('mul', node, this.graph.constant(1n << BigInt(Math.min(shift, this.graph.bits))));
  }

  private aligned(op: BinaryOp, a: Scaled, b: Scaled): Scaled {
    const shift = Math.max(a.shift, b.shift);
    return {
      node: this.graph.binary(op, this.times(a.node, shift - a.shift), this.times(b.node, shift - b.shift)),
      shift,
    };
  }

  /** Bits that come from one source by one distance move together. */
  private fromRoute(route: Route): Scaled | undefined {
    const { graph } = this;
    const groups = new Map<string, { source: Node; distance: number; mask: bigint }>();
    let flips = 0n;
    route.forEach(({ source, index, flip }, position) => {
      if (flip) flips |= 1n << BigInt(position);
      if (!source) return;
      const distance = position - index;
      cached(groups, `${source.id} ${distance}`, () => ({ source, distance, mask: 0n })).mask |= 1n << BigInt(position);
    });
    this.budget.spend(4 * groups.size);
    let result: Scaled = { node: graph.constant(0n), shift: 0 };
    for (const { source, distance, mask } of groups.values()) {
      const from = this.get(source);
      if (!from) return undefined;
      const shift = Math.max(0, from.shift - distance);
      const kept = graph.constant(BigInt.asUintN(graph.bits, mask << BigInt(Math.min(shift, graph.bits))));
      const node = graph.binary('and', this.times(from.node, distance + shift - from.shift), kept);
      result = this.aligned('add', result, { node, shift });
    }
    return this.aligned('xor', result, { node: graph.constant(flips), shift: 0 });
  }

  private fromOperands(node: Node): Scaled | undefined {
    const { graph } = this;
    const scaled = operands(node).map((operand) => this.get(operand));
    if (!scaled.every((operand) => operand !== undefined)) return undefined;
    const [a, b] = scaled;
    if (node.op === 'mul' && node.b.op === 'const') return this.multiple(a, node.b.integer);
    if (node.op === 'mul') {
      if (a.shift + b.shift > graph.bits) graph.widthFree = false;
      return { node: graph.binary('mul', a.node, b.node), shift: Math.min(a.shift + b.shift, graph.bits) };
    }
    if (node.op === 'add' || node.op === 'sub' || isBitwise(node)) return this.aligned(node.op, a, b);
    if (scaled.some(({ shift }) => shift > 0)) return undefined;
    if (node.op === 'pow') return { node: graph.binary('pow', a.node, b.node), shift: 0 };
    if (node.op === 'inv') return { node: graph.unary('inv', a.node), shift: 0 };
    if (node.op !== 'binom') return undefined;
    if (node.k === 2)
      return { node: graph.binary('mul', a.node, graph.binary('sub', a.node, graph.constant(1n))), shift: 1 };
    // Theorem 4.3.
    const shift = bitLength(BigInt(node.k)) - 1;
    return { node: this.times(graph.unary('binom', a.node, node.k), shift), shift };
  }

  private multiple({ node, shift }: Scaled, factor: bigint): Scaled {
    const absorbed = Math.min(shift, valuation(factor));
    return {
      node: this.graph.binary('mul', node, this.graph.constant(factor >> BigInt(absorbed))),
      shift: shift - absorbed,
    };
  }
}

/** The same functions with T-functions for operations, which shows them compatible; or undefined. */
export function lower(
  graph: Graph,
  roots: readonly Node[],
  words: readonly string[],
  budget: Budget,
): readonly Node[] | undefined {
  if (isBitSerial({ roots, words })) return roots;
  const lowerSpelled = (spelled: readonly Node[]): readonly Node[] | undefined => {
    const lowering = new Lowering(graph, budget);
    for (const node of stateNodes({ roots: spelled, words })) lowering.add(node);
    const lowered = spelled.map((root) => lowering.get(root));
    return lowered.every((scaled): scaled is Scaled => scaled?.shift === 0)
      ? lowered.map(({ node }) => node)
      : undefined;
  };
  const shiftsLeft = reachable(roots).some(({ op }) => op === 'shlBy');
  return (
    attempt(() => lowerSpelled(withFixedShifts(graph, roots))) ??
    (shiftsLeft ? attempt(() => lowerSpelled(withFixedShifts(graph, withPowersOfTwo(graph, roots)))) : undefined)
  );
}
