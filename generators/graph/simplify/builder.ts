// Builds a graph, and leaves out what changes nothing: C is full of masks, extensions and spelled-out rotations.
import { bare, boundsOf, fitsIn } from '../bounds';
import { exponentOfTwo, type Graph } from '../graph';
import type { BinaryOp, Node, UnaryOp } from '../node';
import { mask } from '../../words';
import { spelledRotation } from './rotations';

/** Flags are 0 or 1. Those that stand for no value of C have the least width. */
export const FLAG_BITS = 8;
const MAX_FIELDS = 32;

function negated(flag: Node): Node | undefined {
  return flag.op === 'xor' && flag.b.op === 'const' && flag.b.value === 1n && fitsIn(flag.a, 1) ? flag.a : undefined;
}

export class Builder {
  constructor(readonly graph: Graph) {}

  constant(value: bigint, bits: number): Node {
    const word = BigInt.asUintN(bits, value);
    // As the formula ~x has it.
    return this.graph.constant(word === mask(bits) ? -1n : word, bits);
  }

  binary(op: BinaryOp, a: Node, right: Node | bigint): Node {
    const b = typeof right === 'bigint' ? this.constant(right, a.bits) : right;
    const node = this.graph.binary(op, a, b);
    if (node.op === 'const') return node;
    if (node.op === 'and' && node.b.op === 'const' && !(boundsOf(node.a).ones & ~node.b.value)) return node.a;
    if (node.op === 'rem' && boundsOf(node.a).max < boundsOf(node.b).min) return node.a;
    return this.folded(spelledRotation(this.graph, node) ?? node);
  }

  unary(op: Exclude<UnaryOp, 'resize'>, a: Node, count = 0): Node {
    if (op === 'shr' && a.op === 'mul' && exponentOfTwo(a.b) === count && fitsIn(a.a, a.bits - count)) return a.a;
    return this.folded(this.graph.unary(op, a, count));
  }

  resize(a: Node, bits: number): Node {
    return a.bits === bits ? a : this.folded(this.graph.resize(bare(a), bits));
  }

  /** Drops the fields of a word that was put together from several, unless they have bits under the mask. */
  fieldsIn(word: Node, kept: bigint, depth = 0): Node {
    if (!(boundsOf(word).ones & kept)) return this.constant(0n, word.bits);
    if (depth > MAX_FIELDS) return word;
    if (word.op === 'and' && word.b.op === 'const') {
      return this.binary('and', this.fieldsIn(word.a, kept & word.b.value, depth + 1), word.b);
    }
    if (word.op !== 'or' || boundsOf(word.a).ones & boundsOf(word.b).ones) return word;
    return this.binary('or', this.fieldsIn(word.a, kept, depth + 1), this.fieldsIn(word.b, kept, depth + 1));
  }

  lookup(table: readonly bigint[], index: Node, bits: number): Node {
    return this.folded(this.graph.lookup(table, index, bits));
  }

  /** The flag may have any width. */
  select(test: Node, yes: Node, no: Node): Node {
    const [flag, { bits }] = [bare(test), yes];
    const opposite = negated(flag) ?? (flag.op === 'eq' && this.isZero(flag.b) && fitsIn(flag.a, bits) && flag.a);
    if (opposite) return this.select(opposite, no, yes);
    const own = this.resize(fitsIn(flag, bits) ? flag : this.binary('lt', this.constant(0n, flag.bits), flag), bits);
    if (fitsIn(own, 1) && fitsIn(yes, 1) && fitsIn(no, 1)) {
      if (this.isZero(no)) return this.binary('and', own, yes);
      if (yes.op === 'const' && yes.value === 1n) return this.binary('or', own, no);
    }
    return this.folded(this.graph.select(own, yes, no));
  }

  /** 1 unless the value is 0, at any width. */
  truth(value: Node): Node {
    return fitsIn(value, 1) ? value : this.not(this.binary('eq', bare(value), 0n));
  }

  flag(value: Node): Node {
    return this.resize(this.truth(value), FLAG_BITS);
  }

  not(flag: Node): Node {
    const opposite = negated(bare(flag));
    return opposite ? this.resize(opposite, flag.bits) : this.binary('xor', flag, 1n);
  }

  /** The same operation on other operands, which decide its width. */
  rebuild(node: Node, operand: (node: Node) => Node, bits = node.bits): Node {
    if (node.op === 'const') return this.constant(node.value, bits);
    if (node.op === 'var') return this.graph.variable(node.name, bits);
    if (node.op === 'select') return this.select(operand(node.flag), operand(node.yes), operand(node.no));
    if (node.op === 'lookup') return this.lookup(node.table, operand(node.a), bits);
    if ('b' in node) return this.binary(node.op, operand(node.a), operand(node.b));
    return node.op === 'resize' ? this.resize(operand(node.a), bits) : this.unary(node.op, operand(node.a), node.k);
  }

  private isZero(node: Node): boolean {
    return node.op === 'const' && node.value === 0n;
  }

  private folded(node: Node): Node {
    if (node.op === 'const') return node;
    const { min, max } = boundsOf(node);
    return min === max ? this.constant(min, node.bits) : node;
  }
}
