// Tries every value of the unknowns that gives the first of some outputs. Peeling says which bits that output leaves
// open and how the unknowns follow from them, and a compiled counter runs through those bits.
import { createEngine } from '../../../generators/engine';
import { Graph } from '../../../generators/graph/graph';
import { type Node, variablesIn } from '../../../generators/graph/node';
import type { Machine } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { bitOf, mask } from '../../../generators/words';
import type { Context, Task } from '../../core/context';
import { attempt, Budget } from '../../math/budget';
import { stepWork, type WalkBudget, walkLimit } from '../../proofs/common/walks';
import { formulaOf } from '../../proofs/parts/words/formula';
import { completion, confirmInverse, peel } from '../../proofs/peeling/inverse';
import { Recovery } from '../../proofs/peeling/recovery';

/** Neither is set if a candidate fits, or if the search cannot be made. */
export interface Search {
  /** Set if no candidate fits: how that was seen. */
  readonly ruledOutBy?: string;
  /** Set if only the budget of a quick walk forbade the search: it takes 2^this guesses. */
  readonly neededBits?: number;
}

const PEELING_WORK = 500_000;
/** The guesses are counted in one word of this width. */
const COUNTER_BITS = 32;
const [COUNTER, FOUND] = ['counter', 'found'];
const GUESSES_A_TASK = 2 ** 27;
/** Compiled code is optimised only between calls. */
const GUESSES_A_CALL = 2 ** 18;

/** Deals out the bits of the counter, each only once. */
class Guesses {
  used = 0;

  constructor(readonly graph: Graph) {}

  /** A word of this width with fresh bits at the places of the mask. */
  take(places: bigint, width: number): Node {
    const { graph } = this;
    let word: Node = graph.constant(0n, width);
    for (let from = 0; from < width; from++) {
      let length = 0;
      while (bitOf(places, from + length)) length++;
      const fresh = graph.resize(graph.unary('shr', graph.variable(COUNTER, COUNTER_BITS), this.used), width);
      const run = graph.binary('and', fresh, graph.constant(mask(length), width));
      word = graph.binary('or', word, graph.binary('mul', run, graph.constant(1n << BigInt(from), width)));
      from += length;
      this.used += length;
    }
    return word;
  }
}

interface Candidates {
  readonly guesses: Guesses;
  /** As functions of the counter. They include all values at which the first root has its value. */
  readonly unknowns: Record<string, Node>;
  /** Whether they include no others. */
  readonly isFirstMet: boolean;
}

function candidatesOf(roots: readonly Node[], first: bigint): Candidates {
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
  return { guesses, unknowns: Object.fromEntries(entries), isFirstMet: recovery !== undefined };
}

/** A machine that counts, and remembers whether the node has been 0. */
function counterFor(difference: Node, from = 0): Machine {
  const graph = new Graph(COUNTER_BITS);
  const fits = graph.binary('eq', graph.substitute([difference])[0], graph.constant(0n, difference.bits));
  const updates = [
    graph.binary('add', graph.variable(COUNTER), graph.constant(1n)),
    graph.binary('or', graph.variable(FOUND), graph.resize(fits, COUNTER_BITS)),
  ];
  return formulaOf(graph, [COUNTER, FOUND], updates, BigInt(from));
}

/** Whether each of the nodes is 0 for some guess in a range. A cheap one comes first, and spares most ranges the next. */
export const guessTask: Task<{ differences: readonly Node[]; from: number; count: number }, boolean> = {
  module: __filename,
  name: 'guessTask',
  async run({ differences, from, count }) {
    for (const difference of differences) {
      const engine = await createEngine(counterFor(difference, from), count);
      for (let done = 0; done < count; done += GUESSES_A_CALL) engine.advance(Math.min(GUESSES_A_CALL, count));
      if (engine.position.state >> BigInt(COUNTER_BITS) === 0n) return false;
    }
    return true;
  },
};

/** Whether any values of their variables give the roots these values. It is budgeted as a walk is. */
export async function guessAll(
  roots: readonly Node[],
  values: readonly bigint[],
  context: Context,
  budget: WalkBudget,
): Promise<Search> {
  const { guesses, unknowns, isFirstMet } = candidatesOf(roots, values[0]);
  if (guesses.used > COUNTER_BITS) return {};
  const [{ graph, used }, { workers }] = [guesses, context];
  const misses = graph
    .substitute(roots, unknowns)
    .map((root, at) => graph.binary('xor', root, graph.constant(values[at], root.bits)))
    .slice(Number(isFirstMet));
  const anyOf = (some: readonly Node[]): Node => some.reduce((any, miss) => graph.binary('or', any, miss));
  const differences = [anyOf(misses.slice(0, Math.ceil((used || 1) / roots[0].bits))), anyOf(misses)];
  const [total, work] = [2 ** used, stepWork(counterFor(differences[0]))];
  if (walkLimit(work, total, budget) < total) {
    return walkLimit(work, total, { walkBits: COUNTER_BITS }) < total ? {} : { neededBits: used };
  }

  const count = Math.min(total, GUESSES_A_TASK);
  for (let done = 0; done < total; done += count * workers.size) {
    context.progress('ruling out a shorter period', done, total);
    const starts = range(workers.size)
      .map((at) => done + at * count)
      .filter((from) => from < total);
    const inputs = starts.map((from) => ({ differences, from, count }));
    const fits = await Promise.all(
      inputs.map((input) => (total > count ? workers.run(guessTask, input) : guessTask.run(input))),
    );
    if (fits.includes(true)) return {};
  }
  return { ruledOutBy: `trying 2^${used} candidates on ${roots.length} words` };
}
