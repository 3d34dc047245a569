import { bitLength, valuation } from '../words';
import { type Binary, type BinaryOp, type Constant, type Node, reachable, type Unary, type UnaryOp } from './node';
import { rowOf } from './operators';

/** Constants are kept as exact integers up to this size. */
const EXACT_BITS = 4096;

/** k, if the node is the constant 2^k. */
export function exponentOfTwo(node: Node): number | undefined {
  return node.op === 'const' && node.value > 0n && (node.value & (node.value - 1n)) === 0n
    ? valuation(node.value)
    : undefined;
}

/** Builds expressions on words. It shares equal subexpressions, folds constants and drops neutral operands. */
export class Graph {
  /**
   * True while the graph, read with each constant's `integer`, is the formula at every width, so that an argument
   * which does not depend on n holds for all n. A use of `n`, or two constants that agree only modulo 2^n, end that.
   * In a design's graph it speaks of the updates alone.
   */
  widthFree = true;
  private readonly nodes = new Map<string, Node>();
  private readonly tables = new Map<string, number>();

  /** `bits` is the width of the constants and variables that are given none. */
  constructor(readonly bits: number) {
    for (const neutral of [0n, 1n, -1n]) this.constant(neutral);
  }

  get size(): number {
    return this.nodes.size;
  }

  constant(integer: bigint, bits = this.bits): Constant {
    const value = BigInt.asUintN(bits, integer);
    const kept = bitLength(integer < 0n ? -integer : integer) > EXACT_BITS ? value : integer;
    const node = this.intern<Constant>(`#${bits} ${value}`, (id) => ({ id, bits, op: 'const', value, integer: kept }));
    if (node.integer !== integer) this.widthFree = false;
    return node;
  }

  variable(name: string, bits = this.bits): Node {
    return this.intern(`$${bits} ${name}`, (id) => ({ id, bits, op: 'var', name }));
  }

  /** For `pow` the caller vouches that `left` is always odd. */
  binary(op: BinaryOp, left: Node, right: Node): Node {
    const bits = this.commonWidth(left, right);
    const { widthFree, commutes, value } = rowOf<Binary>({ op });
    if (!widthFree || (op === 'pow' && right.op === 'const')) this.widthFree = false;
    if (op === 'pow' && right.op === 'const') return this.power(left, right.value);
    if (op === 'pow' && left.op === 'const' && left.value === 1n) return left;
    if (left.op === 'const' && right.op === 'const') {
      const field = widthFree ? 'integer' : 'value';
      return this.constant(value({ op, bits }, left[field], right[field], 0n), bits);
    }
    const swap = commutes && (left.op === 'const' || (right.op !== 'const' && left.id > right.id));
    const [a, b] = swap ? [right, left] : [left, right];
    const simpler = a === b ? this.withItself(op, a) : b.op === 'const' ? this.withConstant(op, a, b) : undefined;
    return simpler ?? this.intern(`${op} ${a.id} ${b.id}`, (id) => ({ id, bits, op, a, b }));
  }

  /** For `inv` the caller vouches that `a` is always odd. */
  unary(op: Exclude<UnaryOp, 'resize'>, a: Node, count = 0): Node {
    const { bits } = a;
    const { widthFree, value } = rowOf<Unary>({ op });
    if (!widthFree) this.widthFree = false;
    const k = op === 'rotl' ? count % bits : count;
    if (op === 'shr' && k >= bits) return this.constant(0n, bits);
    if (op === 'binom' && k < 2) return k === 0 ? this.constant(1n, bits) : a;
    if ((op === 'shr' || op === 'rotl') && k === 0) return a;
    if (a.op !== 'const') return this.intern(`${op} ${a.id} ${k}`, (id) => ({ id, bits, op, a, k }));
    this.widthFree = false;
    return this.constant(BigInt.asUintN(bits, value({ op, bits, k }, a.value, 0n, 0n)), bits);
  }

  resize(a: Node, bits: number): Node {
    if (a.bits === bits) return a;
    this.widthFree = false;
    if (a.op === 'const') return this.constant(BigInt.asUintN(bits, a.value), bits);
    if (a.op === 'resize' && a.bits >= Math.min(bits, a.a.bits)) return this.resize(a.a, bits);
    return this.intern(`resize ${a.id} ${bits}`, (id) => ({ id, bits, op: 'resize', a, k: 0 }));
  }

  select(flag: Node, yes: Node, no: Node): Node {
    const bits = this.commonWidth(flag, yes, no);
    this.widthFree = false;
    if (yes === no) return yes;
    if (flag.op === 'const') return flag.value === 0n ? no : yes;
    return this.intern(`select ${flag.id} ${yes.id} ${no.id}`, (id) => ({ id, bits, op: 'select', flag, yes, no }));
  }

  /** The entries are words of `bits` bits. */
  lookup(table: readonly bigint[], a: Node, bits = this.bits): Node {
    this.widthFree = false;
    if (a.op === 'const') return this.constant(table[Number(a.value)] ?? 0n, bits);
    const entries = table.join();
    if (!this.tables.has(entries)) this.tables.set(entries, this.tables.size);
    const key = `lookup ${this.tables.get(entries)} ${a.id} ${bits}`;
    return this.intern(key, (id) => ({ id, bits, op: 'lookup', a, table }));
  }

  /** `base` to a constant exponent ≥ 0. */
  power(base: Node, exponent: bigint): Node {
    let result: Node = this.constant(1n, base.bits);
    for (const digit of exponent.toString(2)) {
      result = this.binary('mul', result, result);
      if (digit === '1') result = this.binary('mul', result, base);
    }
    return result;
  }

  /** The same operation, which may belong to another graph, on other operands. */
  rebuild(node: Node, operand: (node: Node) => Node): Node {
    if (node.op === 'const') return this.constant(node.integer, node.bits);
    if (node.op === 'var') return this.variable(node.name, node.bits);
    if (node.op === 'select') return this.select(operand(node.flag), operand(node.yes), operand(node.no));
    if (node.op === 'lookup') return this.lookup(node.table, operand(node.a), node.bits);
    if ('b' in node) return this.binary(node.op, operand(node.a), operand(node.b));
    const a = operand(node.a);
    return node.op === 'resize' ? this.resize(a, node.bits) : this.unary(node.op, a, node.k);
  }

  /** Copies the roots into this graph. `replace` may give another node for any one, from the copies of its operands. */
  rewrite(roots: readonly Node[], replace: (node: Node, copyOf: (operand: Node) => Node) => Node | undefined): Node[] {
    const copies: Node[] = [];
    const copyOf = ({ id }: Node): Node => copies[id];
    for (const node of reachable(roots)) copies[node.id] = replace(node, copyOf) ?? this.rebuild(node, copyOf);
    return roots.map(copyOf);
  }

  /** Copies the roots into this graph with some variables replaced. */
  substitute(roots: readonly Node[], replacements: Readonly<Record<string, Node>> = {}): Node[] {
    const replaced = new Map(Object.entries(replacements));
    return this.rewrite(roots, (node) => (node.op === 'var' ? replaced.get(node.name) : undefined));
  }

  /** Reads formulas of one width at this graph's. That keeps their low bits only if no node moves bits down. */
  reread(roots: readonly Node[]): Node[] {
    return this.rewrite(roots, (node) => {
      if (node.op === 'const') return this.constant(node.integer);
      return node.op === 'var' ? this.variable(node.name) : undefined;
    });
  }

  private commonWidth({ bits }: Node, ...others: Node[]): number {
    if (others.some((other) => other.bits !== bits)) throw new Error('the operands of a node differ in width');
    return bits;
  }

  private withItself(op: BinaryOp, a: Node): Node | undefined {
    if (op === 'and' || op === 'or') return a;
    if (op === 'eq') return this.constant(1n, a.bits);
    return op === 'xor' || op === 'sub' || op === 'lt' ? this.constant(0n, a.bits) : undefined;
  }

  private withConstant(op: BinaryOp, a: Node, b: Constant): Node | undefined {
    const { bits, value } = b;
    const count = Math.min(bits, Number(value));
    const [allOnes, exponent] = [BigInt.asIntN(bits, value) === -1n, exponentOfTwo(b)];
    switch (op) {
      case 'add':
      case 'sub':
      case 'xor':
        return value === 0n ? a : undefined;
      case 'mul':
        return value === 0n ? b : value === 1n ? a : undefined;
      case 'and':
        return value === 0n ? b : allOnes ? a : undefined;
      case 'or':
        return value === 0n ? a : allOnes ? b : undefined;
      case 'div':
        return value === 0n ? b : exponent === undefined ? undefined : this.unary('shr', a, exponent);
      case 'rem':
        return value === 0n || exponent !== undefined
          ? this.binary('and', a, this.constant(value - 1n, bits))
          : undefined;
      case 'lt':
        return value === 0n ? b : undefined;
      case 'shlBy':
        return this.binary('mul', a, this.constant(1n << BigInt(count), bits));
      case 'shrBy':
        return this.unary('shr', a, count);
      case 'rotlBy':
        return this.unary('rotl', a, Number(value % BigInt(bits)));
      case 'eq':
      case 'pow':
        return undefined;
    }
  }

  private intern<Made extends Node>(key: string, make: (id: number) => Made): Made {
    const node = this.nodes.get(key) ?? make(this.nodes.size);
    this.nodes.set(key, node);
    return node as Made;
  }
}
