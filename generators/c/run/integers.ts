// C's operators on integers, spelled with the graph's unsigned ones.
import type { Comparison } from '../../formula/syntax';
import { fitsIn } from '../../graph/bounds';
import type { Node } from '../../graph/node';
import { mask } from '../../words';
import type { Builder } from '../../graph/simplify/builder';
import type { ArithmeticOperator } from '../syntax/tree';
import { INT, type IntegerType } from '../syntax/types';
import { UNDEFINED } from '../syntax/undefined';
import type { Paths } from './paths';

const PLAIN = { '+': 'add', '-': 'sub', '*': 'mul', '&': 'and', '|': 'or', '^': 'xor' } as const;

export class Integers {
  constructor(
    private readonly builder: Builder,
    private readonly paths: Pick<Paths, 'hazard'>,
  ) {}

  convert(value: Node, from: IntegerType, to: IntegerType): Node {
    const { builder } = this;
    const word = builder.resize(to.isBool ? builder.truth(value) : value, to.bits);
    if (!from.signed || to.bits <= from.bits) return word;
    return this.filled(word, value, builder.constant(~mask(from.bits), to.bits));
  }

  /** `type` is that of the left operand, and of the right one unless it is a count. */
  binary(op: ArithmeticOperator | Comparison, a: Node, b: Node, type: IntegerType): Node {
    switch (op) {
      case '+':
      case '-':
      case '*':
      case '&':
      case '|':
      case '^':
        return this.builder.binary(PLAIN[op], a, b);
      case '<<':
      case '>>':
        return this.shift(op, a, b, type);
      case '/':
      case '%':
        return this.divide(op === '/' ? 'div' : 'rem', a, b, type);
      default:
        return this.compare(op, a, b, type);
    }
  }

  private isNegative(value: Node): Node {
    return this.builder.unary('shr', value, value.bits - 1);
  }

  /** Sets the bits `high`, which are 0 in the word, if `signed` is negative. */
  private filled(word: Node, signed: Node, high: Node): Node {
    const { builder } = this;
    return builder.binary('xor', word, builder.select(this.isNegative(signed), high, builder.constant(0n, word.bits)));
  }

  private shift(op: '<<' | '>>', a: Node, written: Node, { bits, signed }: IntegerType): Node {
    const { builder } = this;
    this.paths.hazard(UNDEFINED.shift(bits), builder.not(builder.binary('lt', written, BigInt(bits))));
    const count = builder.resize(builder.binary('and', written, BigInt(bits - 1)), bits);
    if (op === '<<') return builder.binary('shlBy', a, count);
    const down = (value: Node): Node => builder.binary('shrBy', value, count);
    if (!signed || fitsIn(a, bits - 1)) return down(a);
    return this.filled(down(a), a, builder.binary('xor', down(builder.constant(-1n, bits)), -1n));
  }

  private divide(op: 'div' | 'rem', a: Node, b: Node, { bits, signed }: IntegerType): Node {
    const { builder } = this;
    this.paths.hazard(UNDEFINED.divisor, builder.not(builder.truth(b)));
    if (!signed) return builder.binary(op, a, b);
    const overflows = builder.binary('and', builder.binary('eq', a, ~mask(bits - 1)), builder.binary('eq', b, -1n));
    this.paths.hazard(UNDEFINED.quotient, overflows);
    const negatedIf = (flag: Node, value: Node): Node =>
      builder.select(flag, builder.binary('sub', builder.constant(0n, bits), value), value);
    const [belowA, belowB] = [this.isNegative(a), this.isNegative(b)];
    const size = builder.binary(op, negatedIf(belowA, a), negatedIf(belowB, b));
    return negatedIf(op === 'div' ? builder.binary('xor', belowA, belowB) : belowA, size);
  }

  private compare(op: Comparison, left: Node, right: Node, { bits, signed }: IntegerType): Node {
    const { builder } = this;
    const [a, b] = op === '>' || op === '<=' ? [right, left] : [left, right];
    const biased = (value: Node): Node => builder.binary('xor', value, ~mask(bits - 1));
    const isZero = b.op === 'const' && b.value === 0n;
    let flag: Node;
    if (op === '==' || op === '!=') flag = isZero ? builder.not(builder.truth(a)) : builder.binary('eq', a, b);
    else if (!signed && a.op === 'const' && a.value === 0n) flag = builder.truth(b);
    else if (!signed || (fitsIn(a, bits - 1) && fitsIn(b, bits - 1))) flag = builder.binary('lt', a, b);
    else flag = isZero ? this.isNegative(a) : builder.binary('lt', biased(a), biased(b));
    return builder.resize(op === '!=' || op === '<=' || op === '>=' ? builder.not(flag) : flag, INT.bits);
  }
}
