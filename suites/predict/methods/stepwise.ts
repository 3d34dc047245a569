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
import { type Attack, isOpening, PLAIN_GUESS, type PredictionMethod, type Stage } from '../planning/attack';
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

function withTree(first: Attack, { peeler, unknowns }: FirstGuess): Attack | undefined {
  const { puzzle, unrolling } = first;
  const { secrets } = puzzle;
  const open = unrolling.states[0].map((word) => peeler.unknownOf(word));
  const levels = levelsOf(secrets, ~joinState(open, secrets.widths));
  if (levels.length < 2 || levels[levels.length - 1].step >= puzzle.length) return undefined;
  const outputBits = Math.max(1, popcount(unrolling.view.of(unrolling.outputs[0]).varying));
  const words = Math.min(puzzle.length, wordsFor(levels, outputBits));
  const roots = 2 ** bitsIn(unknowns);
  const below = sizeOfTree(levels, Math.max(1, roots / 2 ** peeler.redundancy), outputBits);
  const [nodes, step] = [roots + below.nodes, secrets.stepAt(0)];

  const run: Stage['run'] = async (trial) => {
    const seen = range(words).map(puzzle.wordAt);
    const tree: Tree = { words: secrets.words, widths: secrets.widths, step, roots: trial.start(), levels, seen };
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
  };
  const most = Math.max(...levels.map(({ directions }) => directions.length));
  const opening =
    unknowns.length > 0
      ? `Guess ${plural(bitsIn(unknowns), 'bit')} (${placesText(unrolling, unknowns)}), which give`
      : 'That is';
  const stage = {
    method: 'stepwise',
    action: `${opening} all that the first output reads. Then search depth first through ${plural(levels.length, 'more step')}, each of which brings in at most ${plural(most, 'unknown bit')} and shows ${outputBits}.`,
    cause: 'each output reads few bits that the outputs before it do not',
    unknowns,
    run,
  };
  const attack: Attack = {
    ...first,
    peeler,
    stages: [...first.stages, stage],
    words: Math.max(first.words, words),
    fast: nodes,
    slow: COMPILING,
    weight: Math.max(1, ((roots + below.steps) * costOf([step.output, ...step.updates])) / (nodes * PLAIN_GUESS)),
    finishes: true,
  };
  return {
    ...attack,
    async recheck() {
      const { fixed, ratio } = await belowTrueGuess(secrets, outputBits);
      if (ratio > OVERRUN) return undefined;
      const action = `${stage.action} Below a true guess of ${plural(fixed, 'bit')}, a tree had ${ratio.toFixed(1)} times the nodes that this estimate gives it.`;
      return { ...attack, stages: [...first.stages, { ...stage, action }], fast: nodes * Math.max(1, ratio) };
    },
  };
}

export const stepwise: PredictionMethod = {
  name: 'stepwise',
  patience: 3e7,
  *extend(attack) {
    const { secrets } = attack.puzzle;
    if (!isOpening(attack, 'stepwise') || secrets.clocks > 1 || stateBits(secrets) > MAX_STATE_BITS) return;
    const first = peeledAttack(attack.puzzle, 1);
    yield* [withTree(first, firstGuess(first)) ?? []].flat();
  },
};
