// Reads a graph as arithmetic on whole numbers, in which a carry or an overflow is a quotient like any other.
import { type Binary, type Node, operands, reachable } from '../../../../generators/graph/node';
import { bitLength, mask, valuation } from '../../../../generators/words';
import { magnitude } from '../../../math/primes/modular';
import { cached } from '../../common/nodes';
import type { FormArithmetic } from './arithmetic';
import {
  atomForm,
  combination,
  constantForm,
  contentOf,
  type Form,
  latestAtom,
  nearestModulo,
  ONE,
  plus,
  scaled,
} from './form';
import { intervalOf } from './intervals';

/** A mask with more edges than this is no arithmetic. */
const MAX_EDGES = 4;

const twoTo = (exponent: number): bigint => 1n << BigInt(exponent);

class FormReading {
  /** Each is the node's value modulo 2^bits, which spares the quotients of overflows that nothing sees. */
  private readonly congruent = new Map<Node, Form>();
  private readonly values = new Map<Node, Form>();

  constructor(
    private readonly arithmetic: FormArithmetic,
    private readonly variables: ReadonlyMap<string, Form>,
  ) {}

  add(node: Node): void {
    const form = this.formOf(node) ?? atomForm(this.arithmetic.free({ low: 0n, high: mask(node.bits) }));
    this.congruent.set(node, form);
  }

  value(node: Node): Form {
    return cached(this.values, node, () => this.arithmetic.remainder(this.loose(node), twoTo(node.bits)));
  }

  private loose(node: Node): Form {
    return this.congruent.get(node) as Form;
  }

  private formOf(node: Node): Form | undefined {
    const { arithmetic } = this;
    if (node.op === 'const') return constantForm(BigInt.asIntN(node.bits, node.value));
    if (node.op === 'var') return this.variables.get(node.name);
    if ('b' in node) return this.binary(node);
    if (node.op === 'resize') return node.bits < node.a.bits ? this.loose(node.a) : this.value(node.a);
    if (node.op === 'shr') return arithmetic.quotient(this.value(node.a), twoTo(node.k));
    if (node.op === 'rotl') {
      const top = arithmetic.quotient(this.value(node.a), twoTo(node.bits - node.k));
      return plus(top, this.loose(node.a), twoTo(node.k));
    }
    if (node.op !== 'select') return undefined;
    const change = nearestModulo(plus(this.loose(node.yes), this.loose(node.no), -1n), twoTo(node.bits));
    return plus(
      this.loose(node.no),
      arithmetic.times(plus(ONE, this.isBelow(this.loose(node.flag), ONE, node.bits), -1n), change),
    );
  }

  /** Whether the form, modulo 2^bits, is below a bound from 0 to 2^bits − 1. */
  private isBelow(form: Form, bound: Form, bits: number): Form {
    const { arithmetic } = this;
    const [modulus, wraps] = [twoTo(bits), arithmetic.quotient(form, twoTo(bits))];
    // Such a test finds the carry of the last addition, which is what that added to the quotient.
    if (latestAtom(wraps)?.kind === 'quotient')
      return plus(wraps, arithmetic.quotient(plus(form, bound, -1n), modulus), -1n);
    return arithmetic.indicator(combination([1n, bound], [-1n, form], [modulus, wraps], [-1n, ONE]));
  }

  private binary(node: Binary): Form | undefined {
    const { arithmetic } = this;
    const [a, b] = operands(node).map((operand) => this.loose(operand));
    const { op, bits } = node;
    if (op === 'add' || op === 'sub') return plus(a, b, op === 'add' ? 1n : -1n);
    if (op === 'mul') return this.product(node);
    if (op === 'lt') return this.isBelow(a, this.value(node.b), bits);
    if (op === 'eq') return this.isBelow(plus(a, b, -1n), ONE, bits);
    if (op === 'div' || op === 'rem') {
      const { terms, constant } = this.value(node.b);
      if (terms.size > 0 || constant === 0n) return undefined;
      return arithmetic[op === 'div' ? 'quotient' : 'remainder'](this.value(node.a), constant);
    }
    if (op !== 'and' && op !== 'or' && op !== 'xor') return undefined;
    const both = this.common(node.a, node.b) ?? this.common(node.b, node.a);
    return both && (op === 'and' ? both : combination([1n, a], [1n, b], [op === 'or' ? -1n : -2n, both]));
  }

  private product({ a, b }: Binary): Form | undefined {
    for (const [factor, other] of [
      [b, a],
      [a, b],
    ].map((pair) => pair.map((node) => this.loose(node)))) {
      if (factor.terms.size === 0) return scaled(other, factor.constant);
      const { low, high } = intervalOf(factor);
      if (low === 0n && high === 1n) return this.arithmetic.times(factor, other);
    }
    return undefined;
  }

  /** The AND of two nodes, if the second is a plain mask, or 0 or all ones, or lies above the first. */
  private common(node: Node, other: Node): Form | undefined {
    const selector = nearestModulo(this.loose(other), twoTo(node.bits));
    if (selector.terms.size === 0) return this.masked(node, selector.constant);
    const zeros = valuation(contentOf(selector) | magnitude(selector.constant));
    if (zeros > 0 && bitLength(intervalOf(this.value(node)).high) <= zeros) return constantForm(0n);
    const { low, high } = intervalOf(selector);
    return low === -1n && high === 0n ? this.arithmetic.times(scaled(selector, -1n), this.loose(node)) : undefined;
  }

  /** Each run of ones is the difference of two remainders. A negative mask has a run without an end. */
  private masked(node: Node, ones: bigint): Form | undefined {
    let result = ones < 0n ? this.loose(node) : constantForm(0n);
    let edges = ones ^ (ones << 1n);
    for (let count = 0; edges !== 0n; count++, edges &= edges - 1n) {
      if (count === MAX_EDGES) return undefined;
      const edge = edges & -edges;
      result = plus(result, this.arithmetic.remainder(this.loose(node), edge), ones & edge ? -1n : 1n);
    }
    return result;
  }
}

/** The exact value of each root, where the variables have the given ones. */
export function valueForms(
  roots: readonly Node[],
  variables: ReadonlyMap<string, Form>,
  arithmetic: FormArithmetic,
): Form[] {
  const reading = new FormReading(arithmetic, variables);
  for (const node of reachable(roots)) reading.add(node);
  return roots.map((root) => reading.value(root));
}
