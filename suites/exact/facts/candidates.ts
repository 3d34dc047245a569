// Shows that no value of some unknown words gives a run of outputs. That is a prediction with everything else known:
// where the output is a bijection of those words a SAT solver finds the one candidate at once, and where it shows only
// some of their bits the others are guessed.
import { Graph } from '../../../generators/graph/graph';
import { type Node, reachable, variablesOf } from '../../../generators/graph/node';
import { bindingsAt, nextClock, stateBits } from '../../../generators/machine';
import type { Context } from '../../core/context';
import { attempt, Budget } from '../../math/budget';
import { makeNonzero } from '../../proofs/common/circuits';
import type { WalkBudget } from '../../proofs/common/walks';
import type { KnownCycle, Landing } from './cycle';
import { guessAll, type Search } from './guessing';

/** So many more bits are compared than are unknown, so that a wrong candidate seldom fits by chance. */
const SURPLUS_BITS = 24;
const MAX_NODES = 20_000;
/** The solver is asked where one output word leaves about 2^this candidates or fewer. */
const SOLVED_BITS = 8;
const SOLVER_WORK = 4_000_000;

/** The next outputs, once the cycle has settled, as functions of the unknown words. */
function unrolled({ machine, settling }: KnownCycle, { position, unknown }: Landing, count: number): Node[] {
  const { words, widths, updates, outputs, outputBits, control } = machine;
  const graph = new Graph(machine.graph.bits);
  const places = unknown.words.map((name) => words.indexOf(name));
  const unknownWord = (name: string, at: number): Node =>
    graph.resize(graph.variable(name, unknown.widths[at]), widths[places[at]]);
  const known = bindingsAt(machine, position);
  const states: Node[][] = [words.map((name, word) => graph.constant(known[name], widths[word]))];
  places.forEach((word, at) => (states[0][word] = unknownWord(words[word], at)));
  const shown: Node[] = [];
  for (let { clock } = position; shown.length < settling + count; clock = nextClock(control, clock)) {
    const bound = Object.fromEntries([
      ...Object.entries(bindingsAt(machine, { state: 0n, clock })).map(([name, value]) => [
        name,
        graph.constant(value),
      ]),
      ...words.map((name, word) => [name, states[shown.length][word]]),
    ]);
    const now = <Item>(items: readonly Item[]): Item => items[items.length === 1 ? 0 : Number(clock)];
    shown.push(graph.resize(graph.substitute([now(outputs)], bound)[0], outputBits));
    states.push(graph.substitute(now(updates), bound));
  }
  // Code mostly shows the state after its step. That is then the better unknown, since the step need not be undone.
  const later = new Map(places.map((word, at) => [states[1][word], unknownWord(`next ${words[word]}`, at)]));
  const cut = graph.rewrite(shown.slice(settling), (node) => (node.op === 'const' ? undefined : later.get(node)));
  return variablesOf(cut).some((name) => words.includes(name)) ? shown.slice(settling) : cut;
}

/** Whether any values of the unknown words at a landing give the words `wordAt(0)`, `wordAt(1)`, … */
export async function searchCandidates(
  cycle: KnownCycle,
  landing: Landing,
  wordAt: (index: number) => bigint,
  context: Context,
  budget: WalkBudget,
): Promise<Search> {
  const { outputs, outputBits, updates } = cycle.machine;
  const bits = stateBits(landing.unknown);
  const count = Math.max(2, Math.ceil((bits + SURPLUS_BITS) / outputBits));
  if ((cycle.settling + count) * (reachable(updates[0]).length + reachable([outputs[0]]).length) > MAX_NODES) return {};
  const roots = unrolled(cycle, landing, count);
  const values = roots.map((_, index) => wordAt(index));
  if (bits <= outputBits + SOLVED_BITS) {
    const graph = new Graph(outputBits);
    const fits = graph.substitute(roots).map((root, at) => graph.binary('eq', root, graph.constant(values[at])));
    const found = attempt(() => makeNonzero(fits, new Budget((budget.budget ?? 1) * SOLVER_WORK)));
    if (found) return found === 'none' ? { ruledOutBy: `a SAT solver on ${count} words` } : {};
  }
  return guessAll(roots, values, context, budget);
}
