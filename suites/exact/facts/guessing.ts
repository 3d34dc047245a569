// Tries every value of the unknowns that gives the first of some outputs. Peeling says which bits that output leaves
// open and how the unknowns follow from them, and a compiled counter runs through those bits.
import { createEngine } from '../../../generators/engine';
import { Graph } from '../../../generators/graph/graph';
import { type Node, variablesIn } from '../../../generators/graph/node';
import { bitOf, mask } from '../../../generators/words';
import type { Context } from '../../core/context';
import { attempt, Budget } from '../../math/budget';
import { stepWork, type WalkBudget, walkLimit } from '../../proofs/common/walks';
import { formulaOf } from '../../proofs/parts/words/formula';
import { completion, confirmInverse, peel } from '../../proofs/peeling/inverse';
import { Recovery } from '../../proofs/peeling/recovery';

/** Neither is set if a candidate fits, or if the search cannot be made. */
export interface Search {
  /** Set if no candidate fits: how that was seen. */
  readonly ruledOutBy?: string;
  /** Set if the budget forbade the search: it takes 2^this guesses. */
  readonly neededBits?: number;
}

const PEELING_WORK = 500_000;
/** The guesses are counted in one word of this width. */
const COUNTER_BITS = 32;
const [COUNTER, FOUND] = ['counter', 'found'];
const GUESSES_BETWEEN_REPORTS = 2 ** 24;

/** Deals out the bits of the counter, each only once. */
class Guesses {
  used = 0;

  constructor(readonly graph: Graph) {}

  /** A word of this width with fresh bits at the places of the mask. */
  take(places: bigint, width: number): Node {
    const { graph } = this;
    let word: Node = graph.constant(0n, width);
    for (let from = 0, length = 0; from < width; from += length + 1, this.used += length) {
      for (length = 0; bitOf(places, from + length);) length++;
      const fresh = graph.resize(graph.unary('shr', graph.variable(COUNTER, COUNTER_BITS), this.used), width);
      const run = graph.binary('and', fresh, graph.constant(mask(length), width));
      word = graph.binary('or', word, graph.binary('mul', run, graph.constant(1n << BigInt(from), width)));
    }
    return word;
  }
}

/** The unknowns as functions of the counter. They include all values at which the first root has its value. */
function candidatesOf(roots: readonly Node[], first: bigint): { guesses: Guesses; unknowns: Record<string, Node> } {
  const [variables, budget] = [variablesIn(roots), new Budget(PEELING_WORK)];
  const names = variables.map(({ name }) => name);
  const peeled = attempt(() => peel([roots[0]], names, budget));
  const spare = peeled && attempt(() => completion(peeled, budget))?.spare;
  const recovery = peeled && spare && new Recovery(peeled.peeler.view);
  const guesses = new Guesses(recovery?.graph ?? new Graph(COUNTER_BITS));
  const recovered = new Map<string, Node>();
  if (recovery) {
    confirmInverse(peeled, spare);
    const [root] = peeled.roots;
    recovery.give(root, mask(root.bits), recovery.graph.constant(first, root.bits));
    for (const { node, mask: open } of spare) recovery.give(node, open, guesses.take(open, node.bits));
    recovery.peeler.close();
    for (const input of peeled.inputs) recovered.set(input.name, recovery.valueOf(input));
  }
  const entries = variables.map(({ name, bits }) => [name, recovered.get(name) ?? guesses.take(mask(bits), bits)]);
  return { guesses, unknowns: Object.fromEntries(entries) };
}

/** Whether any values of their variables give the roots these values. It is budgeted as a walk is. */
export async function guessAll(
  roots: readonly Node[],
  values: readonly bigint[],
  context: Context,
  budget: WalkBudget,
): Promise<Search> {
  const { guesses, unknowns } = candidatesOf(roots, values[0]);
  if (guesses.used > COUNTER_BITS) return {};
  const [own, total] = [guesses.graph, 2 ** guesses.used];
  const differences = own
    .substitute(roots, unknowns)
    .map((root, at) => own.binary('xor', root, own.constant(values[at], root.bits)))
    .reduce((some, other) => own.binary('or', some, other));
  const graph = new Graph(COUNTER_BITS);
  const [difference] = graph.substitute([differences]);
  const fits = graph.resize(graph.binary('eq', difference, graph.constant(0n, difference.bits)), COUNTER_BITS);
  const updates = [
    graph.binary('add', graph.variable(COUNTER), graph.constant(1n)),
    graph.binary('or', graph.variable(FOUND), fits),
  ];
  const machine = formulaOf(graph, [COUNTER, FOUND], updates, 0n);
  if (walkLimit(stepWork(machine), total, budget) < total) return { neededBits: guesses.used };

  const engine = await createEngine(machine, total);
  for (let done = 0; done < total; done += GUESSES_BETWEEN_REPORTS) {
    context.progress('ruling out a shorter period', done, total);
    engine.advance(Math.min(GUESSES_BETWEEN_REPORTS, total - done));
    if (engine.position.state >> BigInt(COUNTER_BITS) !== 0n) return {};
  }
  return { ruledOutBy: `trying 2^${guesses.used} candidates on ${roots.length} words` };
}
