// Every attack begins by peeling: undoing the last operations of the output, and whatever else that lays open.
import { Graph } from '../../../generators/graph/graph';
import { Peeler } from '../../proofs/peeling/peeler';
import { movesText } from '../../proofs/peeling/wording';
import { type Attack, type Deduction, isComplete, type Puzzle, type Stage } from '../planning/attack';
import type { Equations } from '../planning/equations';
import { sizeOf } from '../planning/secrets';
import { maskedWords, unroll, type Unrolling, type UnrollingStart } from '../planning/unrolling';
import { placesText } from '../planning/wording';

/** What it costs the planner's budget to unroll one bit. */
const BIT_WORK = 2500;
/** An attack on stand-ins is only priced, and is unrolled to so many bits. */
const STAND_IN_BITS = 8000;

function peelingStage({ known }: Puzzle, unrolling: Unrolling, peeler: Peeler): Stage[] {
  const { states, view } = unrolling;
  const seen = [...new Set(states.flat())]
    .filter((node) => view.nodes.has(node))
    .map((node) => ({ node, mask: view.of(node).varying & ~peeler.unknownOf(node) }))
    .filter(({ mask }) => mask !== 0n);
  if (seen.length === 0) return [];
  const whole = isComplete({ unrolling, peeler });
  const shown = whole ? 'the whole state' : placesText(unrolling, seen);
  const action = `Peel the outputs by ${movesText(peeler.moves)}. That shows ${shown}.`;
  const isCause = whole && known.stages.length === 0;
  const cause = isCause ? 'all that lies between the state and the output can be undone' : undefined;
  return [{ method: 'peel', action, cause, unknowns: [] }];
}

/** Enough steps to give half as many bits again as are left to find, and a few more. */
function stepsFor({ secrets, known }: Puzzle): number {
  const left = Math.max(0, secrets.bits - known.equations.rank);
  return Math.ceil((1.5 * left) / secrets.outputBits) + 4;
}

function startOf({ secrets, known }: Puzzle): UnrollingStart {
  const graph = new Graph(32);
  const words = maskedWords(graph, secrets, secrets.relevant);
  return secrets.origin?.() ?? known.equations.start(secrets) ?? { graph, unknowns: words, start: words };
}

export function peeledAttack(puzzle: Puzzle, steps = stepsFor(puzzle)): Attack {
  const { secrets, clock, known, budget } = puzzle;
  const most = known.deductions.length > 0 ? STAND_IN_BITS : undefined;
  const unrolling = unroll(secrets, startOf(puzzle), clock, Math.min(puzzle.length, steps), most);
  budget.spend(BIT_WORK * sizeOf(unrolling.view.nodes.keys()));
  const peeler = new Peeler(unrolling.view);
  peeler.span.budget = budget;
  for (const output of unrolling.outputs) peeler.give(output);
  const stages = [...known.stages, ...peelingStage(puzzle, unrolling, peeler.close())];
  const words = Math.max(known.words, unrolling.outputs.length);
  return { puzzle, unrolling, peeler, stages, words, survivors: 0, fast: 0, slow: 0 };
}

/** What a method has found out about the start, from so many output words. */
export interface Discovery {
  readonly stage: Stage;
  /** All that are known by now. With a `deduction`, the new ones are stand-ins. */
  readonly equations: Equations;
  readonly words: number;
  readonly deduction?: Omit<Deduction, 'known'>;
}

/** The attack that begins again with more equations, unless those leave too much open. */
export function attackKnowing(puzzle: Puzzle, { stage, equations, words, deduction }: Discovery): Attack[] {
  if (!equations.start(puzzle.secrets)) return [];
  const { stages, deductions, words: before } = puzzle.known;
  const known = { equations, deductions, stages: [...stages, stage], words: Math.max(before, words) };
  const pending = deduction ? [...deductions, { ...deduction, known }] : deductions;
  return [peeledAttack({ ...puzzle, known: { ...known, deductions: pending } })];
}
