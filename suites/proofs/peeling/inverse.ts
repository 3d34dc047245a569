// Shows that some values determine the words they come from, alone or with spare bits that make up the difference.
import { type Bindings, evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { type Node, reachable, type Variable, variablesIn } from '../../../generators/graph/node';
import { range } from '../../../generators/range';
import { mask, popcount } from '../../../generators/words';
import { Random } from '../../core/random';
import type { Budget } from '../../math/budget';
import { confirm } from '../common/method';
import { normalised } from './normalise';
import { type Move, Peeler } from './peeler';
import { Recovery } from './recovery';
import { isVaryingShift } from './rules';
import { BitView, type NodeBits } from './view';

/** Some bits of a value. */
export interface BitsOfNode {
  readonly node: Node;
  readonly mask: bigint;
}

/** A function of the `inputs`, in the shape that peeling takes. Its other variables are known. */
export interface PeeledFunction {
  readonly written: readonly Node[];
  readonly roots: readonly Node[];
  readonly inputs: readonly Variable[];
  readonly others: readonly Variable[];
  /** Closed, after the roots and the other variables were given. */
  readonly peeler: Peeler;
}

const MAX_COUNT_BITS = 8;
/** In bits of all values together. */
const MAX_VIEW_BITS = 200_000;

const sizeOf = (nodes: Iterable<Node>): number => [...nodes].reduce((sum, { bits }) => sum + bits, 0);

/** Gives up through the budget. */
export function peel(written: readonly Node[], words: readonly string[], budget: Budget): PeeledFunction {
  const size = sizeOf(reachable(written));
  budget.spend(size > MAX_VIEW_BITS ? Number.MAX_VALUE : 2 * size);
  const roots = normalised(new Graph(written[0].bits), written);
  const variables = variablesIn(roots);
  const [inputs, others] = [true, false].map((isWord) =>
    variables.filter(({ name }) => words.includes(name) === isWord),
  );
  const peeler = new Peeler(new BitView([...variables, ...roots]));
  for (const node of [...others, ...roots]) peeler.give(node);
  return { written, roots, inputs, others, peeler: peeler.close() };
}

export function isInverted({ inputs }: Pick<PeeledFunction, 'inputs'>, peeler: Peeler): boolean {
  return inputs.every((input) => peeler.unknownOf(input) === 0n);
}

/** The small values from which the unknown counts of shifts and rotations come, innermost first. */
export function countSources(peeler: Peeler): Node[] {
  const isSmall = ({ varying }: NodeBits): boolean => varying !== 0n && popcount(varying) <= MAX_COUNT_BITS;
  const sourceOf = (bits: NodeBits): NodeBits | undefined => {
    const [only, second] = bits.inputs.filter(({ varying }) => varying !== 0n);
    return (only && !second ? sourceOf(only) : undefined) ?? (isSmall(bits) ? bits : undefined);
  };
  const counts = [...peeler.view.nodes.keys()].filter(isVaryingShift).map(({ b }) => b);
  const open = counts.filter((count) => peeler.unknownOf(count) !== 0n);
  return [...new Set(open.flatMap((count) => sourceOf(peeler.view.of(count))?.node ?? []))];
}

/** The results of operations that are not linear, of which some bits are known and some are not, outermost first. */
export function halfKnown(peeler: Peeler): Node[] {
  return [...peeler.view.nodes.values()]
    .filter((bits) => (peeler.knownOf(bits) & bits.nonlinear) !== 0n && peeler.unknownOf(bits.node) !== 0n)
    .map(({ node }) => node)
    .reverse();
}

export interface Completion {
  readonly spare: readonly BitsOfNode[];
  readonly moves: readonly Move[];
}

/**
 * Further bits that, with the roots, determine the inputs, and are no more than the inputs have beyond the roots.
 * Roots and spare bits together are then a bijection of the inputs.
 */
export function completion(peeled: PeeledFunction, budget: Budget): Completion | undefined {
  const { inputs, roots, peeler: first } = peeled;
  const cost = sizeOf(first.view.nodes.keys());
  const nonlinear = [...first.view.nodes.values()].filter((bits) => bits.nonlinear !== 0n);
  const rest = nonlinear.flatMap((bits) => bits.inputs.map(({ node }) => node)).reverse();
  const search = (peeler: Peeler, spare: readonly BitsOfNode[], left: number): Completion | undefined => {
    if (left < 0 || peeler.redundancy > 0) return undefined;
    if (isInverted(peeled, peeler)) return left === 0 ? { spare, moves: peeler.moves } : undefined;
    for (const node of left > 0 ? new Set([...countSources(peeler), ...inputs, ...halfKnown(peeler), ...rest]) : []) {
      if (peeler.unknownOf(node) === 0n) continue;
      const upwards = range(node.bits);
      for (const positions of node.op === 'var' ? [upwards, upwards.toReversed()] : [upwards]) {
        budget.spend(cost);
        const next = peeler.copy();
        const given = next.giveEach(node, positions, left + 1);
        const found = search(next, [...spare, { node, mask: given }], left - popcount(given));
        if (found) return found;
      }
    }
    return undefined;
  };
  return search(first, [], sizeOf(inputs) - sizeOf(roots));
}

/** From the values of the roots, the spare bits and the other variables, back to the inputs. */
export function inverseOf(
  { roots, inputs, others, peeler }: PeeledFunction,
  spare: readonly BitsOfNode[],
): (values: readonly bigint[], point: Bindings) => Bindings {
  const recovery = new Recovery(peeler.view);
  const { graph } = recovery;
  for (const other of others) recovery.give(other, mask(other.bits), graph.variable(other.name, other.bits));
  [...roots.map((node) => ({ node, mask: mask(node.bits) })), ...spare].forEach(({ node, mask: bits }, index) =>
    recovery.give(node, bits, graph.variable(`#${index}`, node.bits)),
  );
  recovery.peeler.close();
  const evaluate = evaluator(inputs.map((input) => recovery.valueOf(input)));
  return (values, point) => {
    const words = evaluate({ ...point, ...Object.fromEntries(values.map((value, index) => [`#${index}`, value])) });
    return Object.fromEntries(inputs.map(({ name }, index) => [name, words[index]]));
  };
}

export function randomPoint(variables: readonly Pick<Variable, 'name' | 'bits'>[], random: Random): Bindings {
  return Object.fromEntries(variables.map(({ name, bits }) => [name, random.bits(bits)]));
}

/** Runs the inverse on a few inputs, against the reference evaluator on the function as it was written. */
export function confirmInverse(peeled: PeeledFunction, spare: readonly BitsOfNode[]): void {
  const [invert, random] = [inverseOf(peeled, spare), new Random('peeling')];
  const [image, spareBits] = [evaluator(peeled.written), evaluator(spare.map(({ node }) => node))];
  for (let sample = 0; sample < 2; sample++) {
    const point = randomPoint(variablesIn(peeled.written), random);
    const back = invert([...image(point), ...spareBits(point)], point);
    confirm(
      peeled.inputs.every(({ name }) => back[name] === point[name]),
      'an inverse that peeling found',
    );
  }
}
