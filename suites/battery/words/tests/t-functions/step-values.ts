// Where the low s bits of x are 0, so are the low 2s bits of x². So once in 2^s steps, x + (x² ∨ C) moves the low bits
// of its top half by one of a few amounts, however rough the constant makes it under that half.
import { range } from '../../../../../generators/range';
import { scoped, zeros } from '../../kernels/arena';
import { type BitField, markSteps, smallestSet } from '../../kernels/loops';
import { describeField, type WordSample } from '../../kernels/sample';
import { endsPart, strongest, type WordJudgement, type WordTest } from '../../statistics/test';

const WIDTH = 5;
const VALUES = range(2 ** WIDTH);
/** Every block is a multiple of this, so each starts at phase 0. */
const LONGEST_LAG = 2 ** 17;
/** The lag grows with the length, so as to keep this many steps of each phase. */
const STEPS = 32;

interface Steps {
  readonly field: BitField;
  words: number;
  /** For each phase, a bit for each value that a step took. */
  readonly taken: Uint32Array;
}

/** The steps of a sample, on top of the earlier ones. */
function withSteps(sample: WordSample, { field, words, taken }: Steps): Steps {
  scoped(() => {
    const sets = zeros(LONGEST_LAG);
    sets.set(taken);
    sample.readInStretches(field, 1, (values, first) => markSteps(values, sets.subarray(first % LONGEST_LAG)));
    taken.set(sets.subarray(0, taken.length));
  });
  return { field, words: words + sample.words, taken };
}

/** Bounds the chance that uniform steps take at most so many values, by a sum over the sets that could hold them. */
export function logFewValuesTail(values: number, steps: number): number {
  const possible = VALUES.length;
  let logSets = 0;
  for (let index = 0; index < values; index++) logSets += Math.log((possible - index) / (index + 1));
  return Math.min(0, logSets + steps * Math.log(values / possible));
}

function judgeSteps({ field, words, taken }: Steps): WordJudgement {
  const lag = Math.min(LONGEST_LAG, 2 ** Math.floor(Math.log2(words / STEPS)));
  // The last phase lacks the steps from one block to the next. Every other has at least `steps`.
  const { phase, set } = scoped(() => smallestSet(taken, lag));
  const steps = Math.floor(words / lag);
  const values = VALUES.filter((value) => (set >> value) & 1);
  return {
    logP: logFewValuesTail(values.length, steps),
    comparisons: lag - 1,
    explain: () => ({
      summary:
        `For i ≡ ${phase} mod ${lag}, ${steps} steps x[i+1] − x[i] of ${describeField(field)} take only ` +
        `${values.length} of the ${VALUES.length} values.`,
      witness: { ...field, lag, phase, steps, values },
    }),
  };
}

export const stepValues: WordTest<Steps[]> = {
  part: (_words, wordBits) => endsPart(WIDTH, wordBits),
  observe: (sample) =>
    sample
      .inBothOrders(sample.lowEnds(WIDTH))
      .map((field) =>
        withSteps(sample, { field, words: 0, taken: new Uint32Array(Math.min(LONGEST_LAG, sample.words)) }),
      ),
  add: (earlier, sample) => earlier.map((steps) => withSteps(sample, steps)),
  merge(earlier, later) {
    later.forEach(({ words, taken }, end) => {
      earlier[end].words += words;
      for (let index = 0; index < taken.length; index++) earlier[end].taken[index] |= taken[index];
    });
    return earlier;
  },
  judge: (seen) => strongest(seen.map(judgeSteps)),
};
