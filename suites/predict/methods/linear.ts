// Solves over GF(2) for the bits of the state that follow a linear rule, from as many outputs as that takes.
import { evaluator } from '../../../generators/graph/evaluate';
import { Graph } from '../../../generators/graph/graph';
import type { Node } from '../../../generators/graph/node';
import { bitAt } from '../../../generators/graph/shifts';
import { joinState, offsetsOf, splitState, stateBits } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { bitOf, mask, popcount } from '../../../generators/words';
import { positionsOf } from '../../proofs/common/dependence';
import { Recovery } from '../../proofs/peeling/recovery';
import { Echelon, type TaggedRow } from '../../math/gf2/echelon';
import { EMPTY, indicesOf, leaderOf, sumOf, unitForm } from '../../math/gf2/vectors';
import { BitView, maskOf } from '../../proofs/peeling/view';
import type { PredictionMethod, Puzzle } from '../planning/attack';
import type { Secrets } from '../planning/secrets';
import { maskedWords, unroll, type UnrollingStart } from '../planning/unrolling';
import { peeledAttack } from './peel';

/** Fewer equations than this are not worth what they do to the shape of the words. */
const MIN_RANK = 2;
/** The elimination takes time with the cube of this. */
const MAX_LINEAR_BITS = 4200;
/** With more undetermined bits than this, no guess could finish the work. */
const MAX_FREE_BITS = 64;

/** The next value of each bit as an XOR of bits and a constant, for the largest set of bits that needs no others. */
function linearRule(secrets: Secrets): Map<number, { terms: number[]; flip: number }> {
  const { words, widths } = secrets;
  const graph = new Graph(32);
  const updates = graph.substitute(secrets.stepAt(0).updates);
  const view = new BitView([...words.map((name, word) => graph.variable(name, widths[word])), ...updates]);
  const bits = updates.flatMap((update) => {
    const { forms, offset } = view.of(update);
    return forms.map((form, k) => ({ terms: indicesOf(form), flip: bitOf(offset, k) }));
  });
  const rule = new Map(positionsOf(joinState(secrets.relevant, widths)).map((at) => [at, bits[at]]));
  for (let size = -1; size !== rule.size;) {
    size = rule.size;
    for (const [at, { terms }] of rule) if (!terms.every((term) => rule.has(term))) rule.delete(at);
  }
  return rule;
}

/** The XORs of linear bits that `span` outputs in a row give away, with a function from those outputs to their values. */
function leaksOf(
  secrets: Secrets,
  linear: bigint,
  span: number,
): { sums: number[][]; values(outputs: bigint[]): bigint[] } {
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
    sums: leaks.map(({ form }) => indicesOf(form)),
    values: (seen) => evaluate(Object.fromEntries(seen.entries())),
  };
}

/** The tag of an equation whose right side is 1. */
const ONE = unitForm(0);

function equationsOf(puzzle: Puzzle, rule: ReturnType<typeof linearRule>): { echelon: Echelon; words: number } {
  const span = Math.min(2, puzzle.length);
  const { sums, values } = leaksOf(puzzle.secrets, maskOf([...rule.keys()]), span);
  const echelon: Echelon = new Echelon();
  // Each bit of the state as a sum of bits of the start, tagged with a constant.
  let bits = range(stateBits(puzzle.secrets)).map((at) => ({ form: unitForm(at), tag: EMPTY }));
  const total = (terms: readonly number[], constant: boolean): TaggedRow =>
    terms.reduce((sum, term) => ({ form: sumOf(sum.form, bits[term].form), tag: sumOf(sum.tag, bits[term].tag) }), {
      form: EMPTY,
      tag: constant ? ONE : EMPTY,
    });
  let words = 0;
  // After a step that adds nothing, no later one can.
  for (let step = 0, before = -1; step + span <= puzzle.length && before < echelon.rank; step++) {
    before = echelon.rank;
    values(range(span, step).map(puzzle.wordAt)).forEach((value, leak) => {
      const { form, tag } = total(sums[leak], value === 1n);
      echelon.add(form, tag);
    });
    if (echelon.rank > before) words = step + span;
    bits = bits.map((_, at) => total(rule.get(at)?.terms ?? [], rule.get(at)?.flip === 1));
  }
  return { echelon, words };
}

/** The start in terms of the bits that the equations leave free. */
function solvedStart(secrets: Secrets, echelon: Echelon): UnrollingStart | undefined {
  const pivots = maskOf(echelon.rowsBelow(Infinity).map(({ form }) => leaderOf(form)));
  const solved = echelon.solution(stateBits(secrets));
  /** For the constant and for each free bit, the other bits that it flips. */
  const columns = new Map<number, bigint>();
  for (const at of positionsOf(pivots)) {
    const { form, tag } = solved[at];
    for (const place of [...(tag.length > 0 ? [-1] : []), ...indicesOf(form)])
      columns.set(place, (columns.get(place) ?? 0n) | (1n << BigInt(at)));
  }
  if (columns.size > MAX_FREE_BITS + 1) return undefined;
  const graph = new Graph(32);
  const offsets = offsetsOf(secrets.widths);
  const free = splitState(secrets, joinState(secrets.relevant, secrets.widths) & ~pivots);
  const unknowns = maskedWords(graph, secrets, free);
  const freeBit = (at: number): Node => {
    const word = offsets.findLastIndex((offset) => offset <= at);
    return at < 0 ? graph.constant(1n) : bitAt(graph, unknowns[word], BigInt(at - offsets[word]));
  };
  const start = unknowns.map((own, word) =>
    [...columns].reduce((sum, [at, column]) => {
      const flips = graph.constant(splitState(secrets, column)[word], own.bits);
      return graph.binary('xor', sum, graph.binary('mul', graph.resize(freeBit(at), own.bits), flips));
    }, own),
  );
  return { graph, unknowns, start };
}

export const linear: PredictionMethod = {
  *extend({ puzzle, stages }) {
    const { secrets } = puzzle;
    if (secrets.clocks > 1 || stages.some(({ method }) => method !== 'peel')) return;
    const rule = linearRule(secrets);
    const { echelon, words } =
      rule.size < MIN_RANK || rule.size > MAX_LINEAR_BITS
        ? { echelon: new Echelon(), words: 0 }
        : equationsOf(puzzle, rule);
    const start = echelon.rank < MIN_RANK ? undefined : solvedStart(secrets, echelon);
    if (!start) return;
    const masks = splitState(secrets, maskOf([...rule.keys()]));
    const named = secrets.words.flatMap((name, word) => {
      const count = popcount(masks[word]);
      return count === 0
        ? []
        : count === secrets.widths[word]
          ? name
          : `${count === 1 ? 'one bit' : `${count} bits`} of ${name}`;
    });
    // Whole words first, or "31 bits of a, b" would read as 31 bits in all.
    named.sort((a, b) => Number(secrets.words.includes(b)) - Number(secrets.words.includes(a)));
    const stage = {
      method: 'linear',
      action: `Some bits of each output are XORs of bits of the start. Solve ${echelon.rank} such equations over GF(2), from ${words} outputs.`,
      cause: `the step is linear over GF(2) in ${named.length > 4 ? `${named.length} words` : named.join(', ')}, and the output does not hide that`,
      unknowns: [],
    };
    const rest = peeledAttack(puzzle, start);
    yield {
      ...rest,
      stages: [stage, ...rest.stages.map((peeling) => ({ ...peeling, cause: undefined }))],
      words: Math.max(words, rest.words),
    };
  },
};
