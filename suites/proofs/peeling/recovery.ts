// Follows the moves of a peeler, and builds for every known bit a formula in what was given.
import { Graph } from '../../../generators/graph/graph';
import type { Binary, Node } from '../../../generators/graph/node';
import { shifted } from '../../../generators/graph/shifts';
import { bitOf, inverse, valuation } from '../../../generators/words';
import { cached } from '../common/nodes';
import { type Move, type MoveListener, Peeler } from './peeler';
import { type XorSum, indicesOf } from '../../math/gf2/vectors';
import { type BitView, linearPartsOf, maskOf, type NodeBits } from './view';

/** Bit `from` of a word goes to bit `to` of another. */
type Wire = readonly [source: Node, from: number, to: number];

/** A formula for the bits `mask` of a word. Its other bits are 0. */
interface Portion {
  readonly value: Node;
  readonly mask: bigint;
}

/** A linear map with more shifts than this is worth a detour. */
const FEW_SHIFTS = 4;

export class Recovery implements MoveListener {
  readonly graph = new Graph(32);
  readonly peeler: Peeler;
  private readonly values = new Map<NodeBits, Node>();
  /** What is known of a node in other ways than from its operands. */
  private readonly foreign = new Map<NodeBits, Portion>();
  /** The bits of a node that came from its operands. */
  private readonly ownBits = new Map<NodeBits, bigint>();
  private readonly checked = new Map<NodeBits, bigint>();
  private readonly costly = new Set<NodeBits>();
  private readonly facts: [word: Node, bit: number][] = [];
  private given?: Node;

  constructor(private readonly view: BitView) {
    this.peeler = new Peeler(view, this);
  }

  /** `value` is a formula of `this.graph`. */
  give(node: Node, bits: bigint, value: Node): void {
    this.given = value;
    this.peeler.give(node, bits);
  }

  /** The known bits of a node, with 0 for the others. */
  valueOf(node: Node): Node {
    const bits = this.view.of(node);
    return this.values.get(bits) ?? this.graph.constant(bits.offset & ~bits.varying, node.bits);
  }

  /** The XOR of some facts, as a word of one bit. */
  sumOfFacts(facts: XorSum): Node {
    return this.gathered(
      1,
      indicesOf(facts).map((fact) => [...this.facts[fact], 0]),
    );
  }

  /** Formulas that are 0 if what was given is consistent: one for each node that is newly known in two ways. */
  newChecks(): Node[] {
    return [...this.foreign].flatMap(([bits, { value, mask }]) => {
      const twice = this.peeler.decidedOf(bits, mask & ~(this.checked.get(bits) ?? 0n));
      if (twice === 0n) return [];
      this.checked.set(bits, twice | (this.checked.get(bits) ?? 0n));
      const check = this.masked(this.graph.binary('xor', this.computed(bits), value), twice);
      return check.op === 'const' && check.value === 0n ? [] : [check];
    });
  }

  moved(move: Move, fresh: readonly number[], determined: ReadonlyMap<NodeBits, readonly XorSum[]>): void {
    const { kind, target, mask } = move;
    if (kind === 'residue' && fresh.length === 0) return;
    const value = this.valueOfMove(move);
    const fact = kind === 'residue' ? value : this.withConstant('xor', value, target.offset & maskOf(fresh));
    for (const bit of fresh) this.facts.push([fact, bit]);
    if (kind === 'given' || kind === 'backward') this.addForeign(target, this.masked(value, mask), mask);
    if (kind === 'forward') this.fromOperands(target, mask);
    const changed = [...determined].sort(([left], [right]) => left.node.id - right.node.id);
    for (const [bits, facts] of changed) {
      const open = facts.map((form, k) => (kind !== 'residue' && bits === target && bitOf(mask, k) ? undefined : form));
      if (open.some(Boolean)) this.derive(bits, open);
    }
  }

  private withConstant(op: 'and' | 'xor' | 'mul', value: Node, constant: bigint): Node {
    return this.graph.binary(op, value, this.graph.constant(constant, value.bits));
  }

  private masked(value: Node, mask: bigint): Node {
    return this.withConstant('and', value, mask);
  }

  private computed({ node }: NodeBits): Node {
    return this.graph.rebuild(node, (operand) => this.valueOf(operand));
  }

  private valueOfMove({ kind, target, mask, through }: Move): Node {
    if (kind === 'given') return this.given as Node;
    if (through) return this.undone(through.node as Binary, target.node);
    if (kind === 'forward') return this.computed(target);
    const wires = linearPartsOf(target).flatMap((parts, to) =>
      bitOf(mask, to) ? parts.map(([index, from]): Wire => [this.valueOf(target.inputs[index].node), from, to]) : [],
    );
    return this.graph.binary('xor', this.computed(target), this.gathered(target.node.bits, wires));
  }

  private undone(node: Binary, target: Node): Node {
    const { graph } = this;
    const otherNode = node.a === target ? node.b : node.a;
    const [result, other] = [this.valueOf(node), this.valueOf(otherNode)];
    if (node.op === 'rotlBy') return shifted(graph, 'rotr', result, other);
    if (node.op === 'add') return graph.binary('sub', result, other);
    if (node.op === 'sub')
      return node.a === target ? graph.binary('add', result, other) : graph.binary('sub', other, result);
    const twos = valuation(this.view.of(otherNode).offset);
    const [product, odd] = [result, other].map((value) => graph.unary('shr', value, twos));
    if (odd.op === 'const') return this.withConstant('mul', product, inverse(odd.value, node.bits));
    return graph.binary('mul', product, graph.unary('inv', odd));
  }

  private addForeign(bits: NodeBits, value: Node, mask: bigint): void {
    const before = this.foreign.get(bits);
    const joined = before ? this.graph.binary('or', before.value, value) : value;
    this.foreign.set(bits, { value: joined, mask: mask | (before?.mask ?? 0n) });
    this.values.set(bits, this.graph.binary('or', this.valueOf(bits.node), value));
  }

  private fromOperands(bits: NodeBits, decided: bigint): void {
    const foreign = this.foreign.get(bits);
    const own =
      decided | (this.ownBits.get(bits) ?? this.peeler.decidedOf(bits, BigInt.asUintN(bits.node.bits, ~bits.varying)));
    this.ownBits.set(bits, own);
    // A bit may be constant because unknown bits of the operands cancel, and then they cannot give it.
    const constants = bits.offset & ~bits.varying & ~own & ~(foreign?.mask ?? 0n);
    const value = this.withConstant('xor', this.masked(this.computed(bits), own & ~(foreign?.mask ?? 0n)), constants);
    this.values.set(bits, foreign ? this.graph.binary('or', foreign.value, value) : value);
    if (bits.inputs.some((input) => this.costly.has(input))) this.costly.add(bits);
  }

  /** Bits that became known by linear algebra come from the node's operands where they can, else from the facts. */
  private derive(bits: NodeBits, facts: readonly (XorSum | undefined)[]): void {
    const mask = maskOf(facts.flatMap((form, k) => (form ? [k] : [])));
    const decided = this.peeler.decidedOf(bits, mask) === mask;
    if (decided && !bits.inputs.some((input) => this.costly.has(input))) return this.fromOperands(bits, mask);
    const wires = facts.flatMap((form, to) =>
      form ? indicesOf(form).map((fact): Wire => [...this.facts[fact], to]) : [],
    );
    const shifts = new Set(wires.flatMap(([{ op, id }, from, to]) => (op === 'const' ? [] : [`${id} ${to - from}`])))
      .size;
    if (decided && shifts > FEW_SHIFTS) return this.fromOperands(bits, mask);
    if (shifts > FEW_SHIFTS) this.costly.add(bits);
    this.addForeign(bits, this.withConstant('xor', this.gathered(bits.node.bits, wires), bits.offset & mask), mask);
  }

  /** The XOR of the wires. Bits that come from one word by one distance move together. */
  private gathered(bits: number, wires: readonly Wire[]): Node {
    const { graph } = this;
    const groups = new Map<Node, Map<number, bigint>>();
    for (const [source, from, to] of wires) {
      const masks = cached(groups, source, () => new Map<number, bigint>());
      masks.set(to - from, (masks.get(to - from) ?? 0n) ^ (1n << BigInt(to)));
    }
    let [sum, constant]: [Node, bigint] = [graph.constant(0n, bits), 0n];
    for (const [source, masks] of groups) {
      for (const [distance, mask] of masks) {
        if (source.op === 'const') constant ^= (source.value << BigInt(distance)) & mask;
        else {
          const lowered = graph.resize(graph.unary('shr', source, Math.max(0, -distance)), bits);
          const moved = this.withConstant('mul', lowered, 1n << BigInt(Math.max(0, distance)));
          sum = graph.binary('xor', sum, this.masked(moved, mask));
        }
      }
    }
    return this.withConstant('xor', sum, constant);
  }
}
