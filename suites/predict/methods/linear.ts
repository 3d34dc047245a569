// Solves over GF(2) for the bits of the state that follow a linear rule, from as many outputs as that takes.
import { evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import { splitState, stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { mask, popcount } from '../../../generators/words';
import { toMask } from '../../math/gf2/vectors';
import { Recovery } from '../../proofs/peeling/recovery';
import { isOpening, type PredictionMethod, type Puzzle } from '../planning/attack';
import { type AffineForm, type Equations, formOf } from '../planning/equations';
import { type LinearPart, linearPartOf } from '../planning/registers';
import type { Secrets } from '../planning/secrets';
import { maskedWords, unroll } from '../planning/unrolling';
import { stateBitsText } from '../planning/wording';
import { attackKnowing } from './peel';

/** Fewer equations than this are not worth what they do to the shape of the words. */
const MIN_RANK = 2;

/** The XORs of linear bits that `span` outputs in a row give away, with a function from those outputs to their values. */
function leaksOf(
  secrets: Secrets,
  linear: bigint,
  span: number,
): { sums: AffineForm[]; values(outputs: bigint[]): bigint[] } {
  const graph = new Graph(32);
  const masks = splitState(secrets, linear);
  const variables = secrets.words.map((name, word) => graph.variable(name, secrets.widths[word]));
  const others = maskedWords(
    graph,
    secrets,
    masks.map((bits, word) => secrets.relevant[word] & ~bits),
    ' rest',
  );
  const start = maskedWords(graph, secrets, masks).map((part, word) => graph.binary('or', part, others[word]));
  const { view, outputs } = unroll(secrets, { graph, unknowns: variables, start }, 0, span);
  const recovery = new Recovery(view);
  outputs.forEach((output, step) =>
    recovery.give(output, mask(output.bits), recovery.graph.variable(`${step}`, output.bits)),
  );
  const leaks = recovery.peeler.close().span.factsBelow(stateBits(secrets));
  const evaluate = evaluator(leaks.map(({ tag }) => recovery.sumOfFacts(tag)));
  return {
    sums: leaks.map(({ form }) => formOf(toMask(form))),
    values: (seen) => evaluate(Object.fromEntries(seen.entries())),
  };
}

function equationsOf(puzzle: Puzzle, part: LinearPart): { equations: Equations; words: number } {
  const span = Math.min(2, puzzle.length);
  const leaks = leaksOf(puzzle.secrets, part.bits, span);
  const equations = puzzle.known.equations.copy();
  let [sums, words] = [leaks.sums, 0];
  // After a step that adds nothing, no later one can.
  for (let step = 0, before = -1; step + span <= puzzle.length && before < equations.rank; step++) {
    before = equations.rank;
    leaks.values(range(span, step).map(puzzle.wordAt)).forEach((value, leak) => equations.add(sums[leak] ^ value));
    if (equations.rank > before) words = step + span;
    sums = sums.map((sum) => part.later(sum));
  }
  return { equations, words };
}

export const linear: PredictionMethod = {
  name: 'linear',
  givesEquations: true,
  *extend(attack) {
    const { puzzle } = attack;
    const part = linearPartOf(puzzle.secrets);
    if (!isOpening(attack, 'linear') || popcount(part.bits) < MIN_RANK) return;
    const { equations, words } = equationsOf(puzzle, part);
    const gained = equations.rank - puzzle.known.equations.rank;
    if (gained < MIN_RANK) return;
    const stage = {
      method: 'linear',
      action: `Some bits of each output are XORs of bits of the start. Solve ${gained} such equations over GF(2), from ${words} outputs.`,
      cause: `the step is linear over GF(2) in ${stateBitsText(puzzle.secrets, part.bits)}, and the output does not hide that`,
      unknowns: [],
    };
    yield* attackKnowing(puzzle, { stage, equations, words });
  },
};
