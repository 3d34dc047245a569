// Every attack begins by peeling: undoing the last operations of the output, and whatever else that lays open.
import { Graph } from '../../../generators/graph/graph';
import { Peeler } from '../../proofs/peeling/peeler';
import { movesText } from '../../proofs/peeling/wording';
import { type Attack, isComplete, type Puzzle, type Stage } from '../planning/attack';
import { maskedWords, unroll, type Unrolling, type UnrollingStart } from '../planning/unrolling';
import { placesText } from '../planning/wording';

function peelingStage(unrolling: Unrolling, peeler: Peeler): Stage[] {
  const { states, view } = unrolling;
  const seen = [...new Set(states.flat())]
    .filter((node) => view.nodes.has(node))
    .map((node) => ({ node, mask: view.of(node).varying & ~peeler.unknownOf(node) }))
    .filter(({ mask }) => mask !== 0n);
  if (seen.length === 0) return [];
  const whole = isComplete({ unrolling, peeler });
  const shown = whole ? 'the whole state' : placesText(unrolling, seen);
  const action = `Peel the outputs by ${movesText(peeler.moves)}. That shows ${shown}.`;
  const cause = whole ? 'all that lies between the state and the output can be undone' : undefined;
  return [{ method: 'peel', action, cause, unknowns: [] }];
}

/** Enough steps to give half as many bits again as the state has, and a few more. */
function stepsFor({ secrets, length }: Puzzle): number {
  return Math.min(length, Math.ceil((1.5 * secrets.bits) / secrets.outputBits) + 4);
}

export function peeledAttack(puzzle: Puzzle, given?: UnrollingStart): Attack {
  const { secrets, clock } = puzzle;
  const graph = new Graph(32);
  const words = maskedWords(graph, secrets, secrets.relevant);
  const unrolling = unroll(secrets, given ?? { graph, unknowns: words, start: words }, clock, stepsFor(puzzle));
  const peeler = new Peeler(unrolling.view);
  for (const output of unrolling.outputs) peeler.give(output);
  const stages = peelingStage(unrolling, peeler.close());
  return { puzzle, unrolling, peeler, stages, words: unrolling.outputs.length, survivors: 0, fast: 0, slow: 0 };
}
