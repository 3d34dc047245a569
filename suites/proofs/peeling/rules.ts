// How each bit of one operation follows from the bits of its own operands.
import { boundsOf } from '../../../generators/graph/bounds';
import { evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { type Binary, type Node, operands, type Operation } from '../../../generators/graph/node';
import { offsetsOf } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { bitLength, bitOf, mask, popcount } from '../../../generators/words';
import { Budget } from '../../math/budget';
import { type Bit, dependentBits, type DependentWord } from '../common/dependence';
import { cached } from '../common/nodes';
import { distancesOf } from './counts';

/** An operand's bits outside `varying` are those of `offset`. */
export interface OperandBits {
  readonly node: Node;
  readonly varying: bigint;
  readonly offset: bigint;
}

const MAX_REMEMBERED = 4096;
const remembered = new Map<string, DependentWord>();

const constantBit = (offset: number): Bit => ({ linear: 0n, other: 0n, offset });

export function isVaryingShift(node: Node): node is Binary & { op: 'shlBy' | 'shrBy' | 'rotlBy' } {
  return node.op === 'shlBy' || node.op === 'shrBy' || node.op === 'rotlBy';
}

/** A bit needs the count, and each bit that some count brings to its place. */
function shiftRule({ op, bits, b }: Binary, [word, count]: readonly OperandBits[]): DependentWord {
  const distances = distancesOf(b, op === 'rotlBy');
  return range(bits).map((k) => {
    const sources = distances.map((by) =>
      op === 'rotlBy' ? (k + bits - by) % bits : op === 'shlBy' ? k - by : k + by,
    );
    const needed = sources.reduce((all, source) => all | (1n << BigInt(source)), 0n) & word.varying;
    const values = new Set(sources.map((source) => (source < 0 ? 0 : bitOf(word.offset, source))));
    if (needed === 0n && values.size === 1) return constantBit([...values][0]);
    return { linear: 0n, other: needed | (count.varying << BigInt(bits)) };
  });
}

function generalRule(node: Operation, inputs: readonly OperandBits[]): DependentWord {
  const graph = new Graph(node.bits);
  const [words, widths] = [inputs.map((_, index) => `v${index}`), inputs.map((input) => input.node.bits)];
  const standIns = inputs.map(({ varying, offset }, index) => {
    const constant = (value: bigint): Node => graph.constant(value, widths[index]);
    const varies = graph.binary('and', graph.variable(words[index], widths[index]), constant(varying));
    return varying === 0n ? constant(offset) : graph.binary('or', varies, constant(offset & ~varying));
  });
  const root = graph.rebuild(node, (operand) => standIns[inputs.findIndex((input) => input.node === operand)]);
  const varying = offsetsOf(widths).reduce((all, at, index) => all | (inputs[index].varying << BigInt(at)), 0n);
  if (popcount(varying) <= 1) {
    // Any function of one bit is linear in it.
    const evaluate = evaluator([root]);
    const [low, high] = [0n, -1n].map((value) => evaluate(Object.fromEntries(words.map((name) => [name, value])))[0]);
    return range(node.bits).map((k) => ({
      ...constantBit(bitOf(low, k)),
      linear: bitOf(low ^ high, k) ? varying : 0n,
    }));
  }
  const found = dependentBits([root], { words, widths }, new Budget(Infinity)).get(root) as DependentWord;
  const length = bitLength(boundsOf(root).max);
  const rule = found.map((bit, k) => (k < length ? bit : constantBit(0)));
  const squares = node.op === 'mul' && node.a === node.b;
  if (!squares && node.op !== 'inv') return rule;
  // Flipping bit k > 0 of v leaves that bit of v² alone, and flips that bit of 1/v.
  return rule.map((bit, k) => {
    const own = varying & (1n << BigInt(k));
    if (squares && k < 2) return k === 1 ? constantBit(0) : own ? { ...constantBit(0), linear: own } : bit;
    return k === 0 || bit.other === 0n ? bit : { linear: squares ? 0n : own, other: varying & mask(k) };
  });
}

/** The masks of the result run over the distinct operands side by side, the first lowest. */
export function ruleOf(node: Operation, inputs: readonly OperandBits[]): DependentWord {
  if (isVaryingShift(node) && inputs.length === 2) return shiftRule(node, inputs);
  if (node.op === 'lookup') return generalRule(node, inputs);
  const shape = operands(node).map((operand) => inputs.findIndex((input) => input.node === operand));
  const fixed = inputs.map(({ node: { bits }, varying, offset }) => [bits, varying, offset & ~varying]);
  if (remembered.size === MAX_REMEMBERED) remembered.clear();
  const key = [node.op, node.bits, 'k' in node && node.k, shape, fixed].join(' ');
  return cached(remembered, key, () => generalRule(node, inputs));
}
