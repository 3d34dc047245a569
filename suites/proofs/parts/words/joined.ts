// Words that are the digits of one wide number, joined by carries.
import { Graph } from '../../../../generators/graph/graph';
import { type Node, reachable } from '../../../../generators/graph/node';
import { type Machine, offsetsOf, stateBits } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { mask } from '../../../../generators/words';
import { ownRoute, type Route, routeOf } from '../../compatibility/routes';
import { combination } from '../integers/form';
import { affineRow, arithmeticStep } from '../integers/step';
import { asTFunctions, inOneWidth, usedBits, widestIn } from './one-width';

const MAX_WORDS = 8;
const MAX_BITS = 256;
/** Beyond this only the written order and its reverse are tried. */
const MAX_PERMUTED = 4;

/** The state as one number x. */
export interface WideWord {
  /** The words, lowest first, and the bits of each that count. */
  readonly digits: readonly { readonly word: number; readonly bits: number }[];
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
  digits: WideWord['digits'],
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

/** The step computes one wide value and cuts it up. */
function byWideValue(machine: Machine, digits: WideWord['digits'], graph: Graph): Node | undefined {
  const { wide, nodes } = ofWideWord(machine, digits, machine.updates[0]);
  if (!nodes) return undefined;
  const offsets = offsetsOf(digits.map(({ bits }) => bits));
  const joined = digits
    .map(({ word }, at) => wide.binary('mul', nodes[word], wide.constant(1n << BigInt(offsets[at]))))
    .reduce((low, high) => wide.binary('or', low, high));
  const [root] = reassembled(wide, [joined], graph.bits);
  if (root === joined) return undefined;
  return asTFunctions(graph, [root], ['x'], (node, to) => (node.op === 'var' ? to.variable('x') : undefined))?.[0];
}

/** For a machine of several words that reads nothing else. */
export function wideWordOf(machine: Machine): WideWord | undefined {
  if (machine.words.length > MAX_WORDS) return undefined;
  const widths = machine.updates[0].map(usedBits);
  const total = stateBits({ widths });
  if (total > MAX_BITS || widths.includes(0)) return undefined;
  const step = arithmeticStep(machine, widths.map(mask));
  const isWide = reachable(machine.updates[0]).some(({ bits }) => bits >= total);
  for (const order of orders(range(widths.length))) {
    const digits = order.map((word) => ({ word, bits: widths[word] }));
    const weights = offsetsOf(digits.map(({ bits }) => bits)).map((offset) => 1n << BigInt(offset));
    const graph = new Graph(total);
    const next = step && combination(...order.map((word, at) => [weights[at], step.next[word]] as const));
    const row = next && affineRow(next, step.words, 1n << BigInt(total));
    if (row && order.every((word, at) => row[word] === BigInt.asUintN(total, row[order[0]] * weights[at]))) {
      const product = graph.binary('mul', graph.variable('x'), graph.constant(row[order[0]]));
      return { digits, graph, update: graph.binary('add', product, graph.constant(row[order.length])) };
    }
    const update = isWide ? byWideValue(machine, digits, graph) : undefined;
    if (update) return { digits, graph, update };
  }
  return undefined;
}
