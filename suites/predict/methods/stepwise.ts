// Guess and determine, step by step: a depth-first search that takes in secret bits only as the outputs come to depend
// on them. If a step brings in fewer bits than it shows, the tree hardly branches after the first output.
import { Graph } from '../../../generators/graph/graph';
import { joinState, splitState, stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { mask, popcount } from '../../../generators/words';
import { plural } from '../../core/lists';
import { Random } from '../../core/random';
import { GiveUp } from '../../math/budget';
import { positionsOf } from '../../proofs/common/dependence';
import { costOf } from '../../proofs/common/nodes';
import { type BitsOfNode, halfKnown } from '../../proofs/peeling/inverse';
import type { Peeler } from '../../proofs/peeling/peeler';
import {
  type Attack,
  isOpening,
  PLAIN_GUESS,
  type PredictionMethod,
  type Stage,
  type StageRun,
  survivorsAfter,
} from '../planning/attack';
import { referenceStep, type Secrets } from '../planning/secrets';
import { placesText } from '../planning/wording';
import { inBatches } from '../running/batches';
import { levelsOf, sizeOfTree, type TreeLevel } from '../stepwise/levels';
import { type Tree, treeTask } from '../stepwise/tree';
import { bitsIn, COMPILING } from './guess';
import { peeledAttack } from './peel';

const MAX_STATE_BITS = 1100;
/** So many values that are seen in part, and so many words, are tried for the cheapest first guess. */
const MAX_CHOICES = 3;
/** A leaf must give back so many bits after the last level. */
const SPARE_BITS = 64;
/** In nodes: the share of one task, and the size of a tree that checks a price. */
const NODES = { task: 2 ** 26, sample: 2 ** 18 };
/** A tree is given up once it is so many times its expected size. */
const OVERRUN = 64;
/** What the planner is charged for the levels, for each pair of bits. */
const LEVELS_WORK = 15;

interface FirstGuess {
  readonly peeler: Peeler;
  readonly unknowns: readonly BitsOfNode[];
}

/** The fewest bits that give all that the first output reads. With the rest of a value guessed, peeling gives one word. */
function firstGuess({ puzzle: { secrets }, unrolling, peeler: closed }: Attack): FirstGuess {
  const tapped = splitState(secrets, secrets.taps)
    .map((bits, word) => ({
      node: unrolling.states[0][word],
      mask: bits & closed.unknownOf(unrolling.states[0][word]),
    }))
    .filter((word) => word.mask !== 0n)
    .sort((left, right) => popcount(left.mask) - popcount(right.mask));
  const hidden = halfKnown(closed).map((node) => [{ node, mask: mask(node.bits) }]);
  const orders = [[], ...hidden.slice(0, MAX_CHOICES)].flatMap((first) =>
    tapped.slice(-MAX_CHOICES).map((last) => [...first, ...tapped.filter((word) => word !== last), last]),
  );
  const guesses = orders.map((order): FirstGuess => {
    const peeler = closed.copy();
    const given = order.map(({ node, mask: bits }) => ({ node, mask: peeler.giveEach(node, positionsOf(bits)) }));
    return { peeler, unknowns: given.filter((bits) => bits.mask !== 0n) };
  });
  return (
    guesses.sort((left, right) => bitsIn(left.unknowns) - bitsIn(right.unknowns))[0] ?? { peeler: closed, unknowns: [] }
  );
}

function wordsFor(levels: readonly TreeLevel[], outputBits: number): number {
  return levels[levels.length - 1].step + 1 + Math.ceil(SPARE_BITS / outputBits);
}

/** Runs the tree of a drawn start, with so many of its first guesses true that the rest is small. */
async function belowTrueGuess(secrets: Secrets, outputBits: number): Promise<{ fixed: number; ratio: number }> {
  let [levels, fixed] = [levelsOf(secrets, 0n), 0];
  const words = wordsFor(levels, outputBits);
  const expected = (): number => sizeOfTree(levels, 1, outputBits, 0).nodes;
  for (; expected() > NODES.sample; fixed++) {
    const [{ step, directions }, ...rest] = levels;
    levels = directions.length > 1 ? [{ step, directions: directions.slice(1) }, ...rest] : rest;
  }
  const [graph, step] = [new Graph(32), referenceStep(secrets)];
  let state = new Random('a true guess').bits(stateBits(secrets));
  const roots = splitState(secrets, state).map((word, at) => graph.constant(word, secrets.widths[at]));
  const seen = range(words).map(() => {
    const { output, next } = step(state);
    state = next;
    return output;
  });
  const tree = { words: secrets.words, widths: secrets.widths, step: secrets.stepAt(0), roots, levels, seen };
  const { nodes, isWhole } = await treeTask.run({ tree, from: 0, to: 1, limit: OVERRUN * NODES.sample });
  return { fixed, ratio: isWhole ? nodes / expected() : Infinity };
}

/** Offers the leaves of the trees below so many `roots`, which are expected to have so many `nodes` in all. */
async function search(trial: StageRun, tree: Tree, roots: number, nodes: number): Promise<void> {
  const size = Math.ceil(roots / Math.ceil(nodes / NODES.task));
  const limit = OVERRUN * ((nodes * size) / roots + NODES.sample);
  const batches = inBatches(trial.context, { total: roots, size, trials: nodes }, (workers, from, to) =>
    workers.run(treeTask, { tree, from, to, limit }),
  );
  for await (const walk of batches) {
    trial.count(walk.nodes);
    for (const leaf of walk.leaves) trial.offer(leaf);
    if (!walk.isWhole) throw new GiveUp();
  }
}

/** The attack with a last stage that guesses the `unknowns` and searches the tree below each guess. */
function withTree(first: Attack, { peeler, unknowns }: FirstGuess): Attack[] {
  const { puzzle, unrolling } = first;
  const { secrets } = puzzle;
  puzzle.budget.spend(LEVELS_WORK * stateBits(secrets) ** 2);
  const open = unrolling.states[0].map((word) => peeler.unknownOf(word));
  const levels = levelsOf(secrets, ~joinState(open, secrets.widths));
  if (levels.length < 2 || levels[levels.length - 1].step >= puzzle.length) return [];
  const outputBits = Math.max(1, popcount(unrolling.view.of(unrolling.outputs[0]).varying));
  const words = Math.min(puzzle.length, wordsFor(levels, outputBits));
  const [roots, trees] = [2 ** bitsIn(unknowns), 2 ** first.survivors];
  const alive = 2 ** survivorsAfter({ ...first, survivors: 0 }, peeler, bitsIn(unknowns));
  const below = sizeOfTree(levels, alive, outputBits, Math.min(1, levels[0].step));
  const [nodes, step] = [roots + below.nodes, secrets.stepAt(0)];

  const run: Stage['run'] = (trial) => {
    const seen = range(words).map(puzzle.wordAt);
    return search(
      trial,
      { words: secrets.words, widths: secrets.widths, step, roots: trial.start(), levels, seen },
      roots,
      nodes,
    );
  };
  const most = Math.max(...levels.map(({ directions }) => directions.length));
  const guessed = `Guess ${plural(bitsIn(unknowns), 'bit')} (${placesText(unrolling, unknowns)}), which give all that the first output reads. `;
  const stage = {
    method: 'stepwise',
    action: `${unknowns.length > 0 ? guessed : ''}Search depth first through ${plural(levels.length, 'step')}, each of which brings in at most ${plural(most, 'unknown bit')} and shows ${outputBits}.`,
    cause: 'each output reads few bits that the outputs before it do not',
    unknowns,
    run,
  };
  const operations = (roots + below.steps) * costOf([step.output, ...step.updates]);
  const grown = (ratio: number, action: string): Attack => ({
    ...first,
    peeler,
    stages: [...first.stages, { ...stage, action }],
    words: Math.max(first.words, words),
    fast: first.fast + trees * nodes * ratio,
    slow: first.slow + trees * COMPILING,
    // Where an earlier guess is most of the work, the planner weighs that.
    weight: first.fast > trees * nodes ? undefined : Math.max(1, operations / (nodes * PLAIN_GUESS)),
    finishes: true,
  });
  const recheck: Attack['recheck'] = async () => {
    const { fixed, ratio } = await belowTrueGuess(secrets, outputBits);
    const check = `Below a true guess of ${plural(fixed, 'bit')}, the tree had ${ratio.toFixed(1)} times the nodes that were expected.`;
    return ratio > OVERRUN ? undefined : grown(Math.max(1, ratio), `${stage.action} ${check}`);
  };
  return [{ ...grown(1, stage.action), recheck }];
}

export const stepwise: PredictionMethod = {
  name: 'stepwise',
  patience: 3e7,
  *extend(attack) {
    const { secrets } = attack.puzzle;
    if (secrets.origin || secrets.clocks > 1 || stateBits(secrets) > MAX_STATE_BITS) return;
    if (!isOpening(attack)) return yield* withTree(attack, { peeler: attack.peeler, unknowns: [] });
    const first = peeledAttack(attack.puzzle, 1);
    yield* withTree(first, firstGuess(first));
  },
};
