import { bitLength } from '../words';
import { applyBinary, applyUnary } from './evaluate';
import { type BinaryOp, type Constant, type Node, reachable, type UnaryOp } from './node';

/** Constants are kept as exact integers up to this size. */
const EXACT_BITS = 4096;

/** Builds expressions on n-bit words. It shares equal subexpressions, folds constants and drops neutral operands. */
export class Graph {
  /**
   * True while the graph, read with each constant's `integer`, is the formula at every width, so that an argument
   * which does not depend on n holds for all n. A use of `n`, or two constants that agree only modulo 2^n, end that.
   * In a design's graph it speaks of the updates alone.
   */
  widthFree = true;
  private readonly nodes = new Map<string, Node>();

  constructor(readonly bits: number) {
    for (const neutral of [0n, 1n, -1n]) this.constant(neutral);
  }

  get size(): number {
    return this.nodes.size;
  }

  constant(integer: bigint): Constant {
    const value = BigInt.asUintN(this.bits, integer);
    const kept = bitLength(integer < 0n ? -integer : integer) > EXACT_BITS ? value : integer;
    const node = this.intern<Constant>(`#${value}`, (id) => ({ id, op: 'const', value, integer: kept }));
    if (node.integer !== integer) this.widthFree = false;
    return node;
  }

  variable(name: string): Node {
    return this.intern(`$${name}`, (id) => ({ id, op: 'var', name }));
  }

  /** For `pow` the caller vouches that `left` is always odd. */
  binary(op: BinaryOp, left: Node, right: Node): Node {
    if (op === 'pow' && right.op === 'const') {
      this.widthFree = false;
      return this.power(left, right.value);
    }
    if (left.op === 'const' && right.op === 'const') {
      return this.constant(applyBinary(op, left.integer, right.integer, this.bits));
    }
    const commutes = op !== 'sub' && op !== 'pow';
    const swap = commutes && (left.op === 'const' || (right.op !== 'const' && left.id > right.id));
    const [a, b] = swap ? [right, left] : [left, right];
    return this.shortcut(op, a, b) ?? this.intern(`${op} ${a.id} ${b.id}`, (id) => ({ id, op, a, b }));
  }

  /** For `inv` the caller vouches that `a` is always odd. */
  unary(op: UnaryOp, a: Node, count = 0): Node {
    if (op !== 'inv' && op !== 'binom') this.widthFree = false;
    const k = op === 'rotl' ? count % this.bits : count;
    if (op === 'shr' && k >= this.bits) return this.constant(0n);
    if (op === 'binom' && k < 2) return k === 0 ? this.constant(1n) : a;
    if ((op === 'shr' || op === 'rotl') && k === 0) return a;
    if (a.op !== 'const') return this.intern(`${op} ${a.id} ${k}`, (id) => ({ id, op, a, k }));
    this.widthFree = false;
    return this.constant(BigInt.asUintN(this.bits, applyUnary(op, a.value, k, this.bits)));
  }

  /** `base` to a constant exponent ≥ 0. */
  power(base: Node, exponent: bigint): Node {
    let result: Node = this.constant(1n);
    for (const digit of exponent.toString(2)) {
      result = this.binary('mul', result, result);
      if (digit === '1') result = this.binary('mul', result, base);
    }
    return result;
  }

  /**
   * Copies the roots, which may belong to another graph, into this one with some variables replaced.
   * Between graphs of different widths that keeps the meaning only if no node moves bits down.
   */
  substitute(roots: readonly Node[], replacements: Readonly<Record<string, Node>> = {}): Node[] {
    const copies: Node[] = [];
    const replaced = new Map(Object.entries(replacements));
    for (const node of reachable(roots)) {
      if (node.op === 'const') copies[node.id] = this.constant(node.integer);
      else if (node.op === 'var') copies[node.id] = replaced.get(node.name) ?? this.variable(node.name);
      else if ('b' in node) copies[node.id] = this.binary(node.op, copies[node.a.id], copies[node.b.id]);
      else copies[node.id] = this.unary(node.op, copies[node.a.id], node.k);
    }
    return roots.map((root) => copies[root.id]);
  }

  private shortcut(op: BinaryOp, a: Node, b: Node): Node | undefined {
    if (a === b && (op === 'and' || op === 'or')) return a;
    if (a === b && (op === 'xor' || op === 'sub')) return this.constant(0n);
    if (op === 'pow' && a.op === 'const' && a.value === 1n) return a;
    if (b.op !== 'const') return undefined;
    if (b.value === 0n) return op === 'mul' || op === 'and' ? b : a;
    if (b.value === 1n && op === 'mul') return a;
    const allOnes = BigInt.asIntN(this.bits, b.value) === -1n;
    if (allOnes && op === 'and') return a;
    return allOnes && op === 'or' ? b : undefined;
  }

  private intern<Made extends Node>(key: string, make: (id: number) => Made): Made {
    const node = this.nodes.get(key) ?? make(this.nodes.size);
    this.nodes.set(key, node);
    return node as Made;
  }
}
