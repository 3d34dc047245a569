// The arithmetic nodes of a T-function, each as a function F of the operands that vary.
import { applyBits, constantBits } from '../../../../generators/graph/bits';
import { tabulate } from '../../../../generators/graph/circuits/selection';
import { type Binary, type Node, operands, type Unary } from '../../../../generators/graph/node';
import { rowOf } from '../../../../generators/graph/operators';
import { binomial, bitLength } from '../../../../generators/words';
import type { BddSpace } from '../../../math/bdd';
import type { Word } from '../../bdd/words';
import { GiveUp } from '../../../math/budget';

/** The constant derivatives of a linear operation, and the bits of its carry, the last of which may be a sign. */
interface Linear {
  readonly slopes: readonly bigint[];
  readonly carryBits: number;
  readonly signed: boolean;
}

export interface DifferentiableOperation {
  readonly inputs: readonly Node[];
  readonly linear?: Linear;
  /** The derivatives modulo 2^j depend on the inputs modulo 2^(j + lag). */
  readonly lag: number;
  /** F on integers, right modulo 2^width at least. */
  onValues(values: readonly bigint[], width: number): bigint;
  onWords(space: BddSpace, words: readonly Word[]): Word;
}

/** The operators whose derivatives are continuous, which the transducer relies on. */
const SMOOTH: readonly Node['op'][] = ['add', 'sub', 'mul', 'inv', 'pow'];

const SUMS: Partial<Record<Node['op'], Linear>> = {
  add: { slopes: [1n, 1n], carryBits: 1, signed: false },
  sub: { slopes: [1n, -1n], carryBits: 1, signed: true },
};

/** A binomial is a T-function only together with its factor. */
function scaledBinomial({ a, k }: Unary, factor: bigint): DifferentiableOperation {
  const value = (input: bigint, width: number): bigint => factor * binomial(input, k, width);
  return {
    inputs: [a],
    lag: bitLength(BigInt(k)) - 1,
    onValues: ([input], width) => value(input, width),
    onWords: (space, [word]) => tabulate(space, word, (input) => value(input, word.length), k),
  };
}

function multiple(node: Binary, factor: bigint): DifferentiableOperation {
  const signed = factor < 0n;
  return {
    inputs: [node.a],
    linear: { slopes: [factor], carryBits: signed ? bitLength(~factor) + 1 : bitLength(factor - 1n), signed },
    lag: 0,
    onValues: ([input]) => input * factor,
    onWords: (space, [word]) => applyBits(space, node, [word, constantBits(space, factor, word.length)]),
  };
}

export function arithmeticOf(node: Binary | Unary, constants: ReadonlyMap<Node, bigint>): DifferentiableOperation {
  if (!SMOOTH.includes(node.op)) throw new GiveUp();
  const factor = node.op === 'mul' ? constants.get(node.b) : undefined;
  if (node.op === 'mul' && factor !== undefined) {
    return node.a.op === 'binom' ? scaledBinomial(node.a, factor) : multiple(node, factor);
  }
  return {
    inputs: operands(node),
    linear: SUMS[node.op],
    lag: 0,
    onValues: ([a, b], width) => rowOf(node).value({ op: node.op, bits: width }, a, b, 0n),
    onWords: (space, words) => applyBits(space, node, words),
  };
}
