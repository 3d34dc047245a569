// Every attack begins by peeling: undoing the last operations of the output, and whatever else that lays open.
import { Graph } from '../../../generators/graph/graph';
import { Peeler } from '../../proofs/peeling/peeler';
import { movesText } from '../../proofs/peeling/wording';
import { type Attack, isComplete, type Puzzle, type Stage } from '../planning/attack';
import { maskedWords, unroll, type Unrolling, type UnrollingStart } from '../planning/unrolling';
import { placesText } from '../planning/wording';

function peelingStage(unrolling: Unrolling, peeler: Peeler): Stage[] {
  const seen = unrolling.states
    .slice(0, unrolling.outputs.length + 1)
    .flat()
    .filter((node) => unrolling.view.nodes.has(node))
    .map((node) => ({ node, mask: peeler.knownOf(unrolling.view.of(node)) & unrolling.view.of(node).varying }))
    .filter(({ mask }) => mask !== 0n);
  if (seen.length === 0) return [];
  const whole = isComplete({ unrolling, peeler });
  const shown = whole ? 'the whole state' : placesText(unrolling, seen);
  const direct = unrolling.outputs.every(
    (output) => peeler.view.of(output).nonlinear === 0n || unrolling.states.flat().includes(output),
  );
  const action =
    direct && peeler.moves.every(({ kind }) => kind === 'given' || kind === 'forward')
      ? `Read off the outputs, undoing any XORs, shifts and rotations: ${shown}.`
      : `Peel the outputs by ${movesText(peeler.moves)}. That shows ${shown}.`;
  const cause = whole
    ? 'everything between the state and the output can be undone'
    : 'the output lays bits of the state open';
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
