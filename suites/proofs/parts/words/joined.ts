// Words that are the digits of one wide number, joined by carries.
import { usedBits } from '../../../../generators/graph/bounds';
import { inOneWidth, widestIn } from '../../../../generators/graph/simplify/one-width';
import { Graph } from '../../../../generators/graph/graph';
import { type Node, reachable } from '../../../../generators/graph/node';
import { joinState, type Machine, offsetsOf, splitState, stateBits } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { mask } from '../../../../generators/words';
import { ownRoute, type Route, routeOf } from '../../compatibility/routes';
import { stepOf } from '../components';
import { combination } from '../integers/form';
import { affineRow, arithmeticStep } from '../integers/step';
import type { PartDigits } from '../part';
import { asTFunctions } from './triangular';

const MAX_WORDS = 16;
const MAX_BITS = 256;
const MAX_NODES = 400;
/** Beyond this only the written order and its reverse are tried. */
const MAX_PERMUTED = 4;

/** The state as one number x. */
export interface WideWord {
  /** The words, lowest first, and the bits of each that count. */
  readonly digits: PartDigits;
  readonly graph: Graph;
  /** A T-function of x. */
  readonly update: Node;
}

function orders(words: readonly number[]): (readonly number[])[] {
  if (words.length === 1) return [words];
  if (words.length > MAX_PERMUTED) return [words, words.toReversed()];
  return words.flatMap((first) => orders(words.filter((word) => word !== first)).map((rest) => [first, ...rest]));
}

/** Where the bits of a value of `bits` bits were only taken apart and put together again, this puts that value. */
function reassembled(graph: Graph, roots: readonly Node[], bits: number): Node[] {
  const routes = new Map<Node, Route>();
  return graph.rewrite(roots, (node, copyOf) => {
    const route = routeOf(node, (operand) => routes.get(operand) as Route) ?? ownRoute(node, graph.bits);
    routes.set(node, route);
    const [{ source }] = route;
    const isWhole = route.every(
      (bit, index) => !bit.flip && (index < bits ? bit.source === source && bit.index === index : !bit.source),
    );
    return isWhole && source && source !== node
      ? graph.binary('and', copyOf(source), graph.constant(mask(bits)))
      : undefined;
  });
}

/** Nodes of the machine as functions of x, in a graph that is wide enough for them all. */
export function ofWideWord(
  { words }: Machine,
  digits: PartDigits,
  roots: readonly Node[],
): { wide: Graph; nodes?: Node[] } {
  const widths = digits.map(({ bits }) => bits);
  const [offsets, total] = [offsetsOf(widths), stateBits({ widths })];
  const wide = new Graph(widestIn(roots, total));
  const digitOf = (at: number): Node =>
    wide.binary('and', wide.unary('shr', wide.variable('x'), offsets[at]), wide.constant(mask(widths[at])));
  const named = new Map(digits.map(({ word }, at) => [words[word], digitOf(at)]));
  const nodes = inOneWidth(wide, roots, (node) => (node.op === 'var' ? named.get(node.name) : undefined));
  return { wide, nodes: nodes && reassembled(wide, nodes, total) };
}

/** The lowest digit of an affine step is an affine function of itself alone. This only spares the work of a proof. */
function mayBeAffine(machine: Machine, widths: readonly number[]): boolean {
  const next = stepOf(machine);
  const points = range(4).map((at) =>
    widths.map((bits, word) => BigInt.asUintN(bits, BigInt(at) * 7n ** BigInt(bits + at + word))),
  );
  const [zero, ...images] = points.map((point) => splitState(machine, next(joinState(point, machine.widths))));
  return widths.some((bits, word) => {
    const slope = splitState(machine, next(1n << BigInt(offsetsOf(machine.widths)[word])))[word] - zero[word];
    return images.every((image, at) => image[word] === BigInt.asUintN(bits, zero[word] + slope * points[at + 1][word]));
  });
}

function cutFrom(node: Node): Node {
  return node.op === 'resize' || node.op === 'shr' || (node.op === 'and' && node.b.op === 'const')
    ? cutFrom(node.a)
    : node;
}

/** The step computes one wide value and cuts it up. */
function byWideValue(machine: Machine, digits: PartDigits, graph: Graph): WideWord | undefined {
  const { wide, nodes } = ofWideWord(machine, digits, machine.updates[0]);
  if (!nodes) return undefined;
  const offsets = offsetsOf(digits.map(({ bits }) => bits));
  const joined = digits
    .map(({ word }, at) => wide.binary('mul', nodes[word], wide.constant(1n << BigInt(offsets[at]))))
    .reduce((low, high) => wide.binary('or', low, high));
  const [root] = reassembled(wide, [joined], graph.bits);
  if (root === joined) return undefined;
  const roots = asTFunctions(graph, [root], ['x'], (node, to) => (node.op === 'var' ? to.variable('x') : undefined));
  return roots && { digits, graph, update: roots[0] };
}

/** For a machine of several words that reads nothing else. */
export function wideWordOf(machine: Machine): WideWord | undefined {
  if (machine.words.length > MAX_WORDS || reachable(machine.updates[0]).length > MAX_NODES) return undefined;
  const widths = machine.updates[0].map(usedBits);
  const total = stateBits({ widths });
  if (total > MAX_BITS || widths.includes(0)) return undefined;
  const step = mayBeAffine(machine, widths) ? arithmeticStep(machine, widths.map(mask)) : undefined;
  const sources = new Set(machine.updates[0].map(cutFrom));
  const isWide = sources.size === 1 && [...sources][0].bits >= total;
  for (const order of orders(range(widths.length))) {
    const digits = order.map((word) => ({ word, bits: widths[word] }));
    const weights = offsetsOf(digits.map(({ bits }) => bits)).map((offset) => 1n << BigInt(offset));
    const next = step && combination(...order.map((word, at) => [weights[at], step.next[word]] as const));
    const row = next && affineRow(next, step.words, 1n << BigInt(total));
    if (row && order.every((word, at) => row[word] === BigInt.asUintN(total, row[order[0]] * weights[at]))) {
      const graph = new Graph(total);
      const product = graph.binary('mul', graph.variable('x'), graph.constant(row[order[0]]));
      return { digits, graph, update: graph.binary('add', product, graph.constant(row[order.length])) };
    }
    const wide = isWide ? byWideValue(machine, digits, new Graph(total)) : undefined;
    if (wide) return wide;
  }
  return undefined;
}
