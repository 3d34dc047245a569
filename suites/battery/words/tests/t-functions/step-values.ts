// Where the low s bits of x are 0, so are the low 2s bits of x². So once in 2^s steps, x + (x² ∨ C) moves the low bits
// of its top half by one of a few amounts, however rough the constant makes it under that half.
import { range } from '../../../../../generators/range';
import type { BitField } from '../../kernels/loops';
import { describeField, type WordSample } from '../../kernels/sample';
import { endsPart, highest, strongest, type WordJudgement, type WordTest } from '../../statistics/test';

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
  readonly taken: Int32Array;
}

function stepsOf(sample: WordSample, field: BitField): Steps {
  const values = sample.read(field);
  const taken = new Int32Array(Math.min(LONGEST_LAG, values.length));
  for (let index = 0; index < values.length - 1; index++) {
    // A shift takes its count modulo 32.
    taken[index & (LONGEST_LAG - 1)] |= 1 << (values[index + 1] - values[index]);
  }
  return { field, words: values.length, taken };
}

function countOnes(set: number): number {
  let ones = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) ones++;
  return ones;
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
  const sets = new Int32Array(lag);
  for (let index = 0; index < taken.length; index++) sets[index & (lag - 1)] |= taken[index];
  // The last phase lacks the steps from one block to the next. Every other has at least `steps`.
  const phase = highest(lag - 1, (index) => -countOnes(sets[index]));
  const steps = Math.floor(words / lag);
  const values = VALUES.filter((value) => (sets[phase] >> value) & 1);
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
  observe: (sample) => sample.inBothOrders(sample.lowEnds(WIDTH)).map((field) => stepsOf(sample, field)),
  merge(earlier, later) {
    later.forEach(({ words, taken }, end) => {
      earlier[end].words += words;
      for (let index = 0; index < taken.length; index++) earlier[end].taken[index] |= taken[index];
    });
    return earlier;
  },
  judge: (seen) => strongest(seen.map(judgeSteps)),
};
