// What the searches for a relation between distant words share. A search may pick any relation in any way: each is
// scored on the same last words, and the p-value is corrected for all that could have been picked.
import type { Values } from '../../../core/finding';
import type { BitField } from '../kernels/loops';
import { describeField, type WordSample } from '../kernels/sample';
import { describeEqualBits, logEqualBitsTail } from './small-differences';
import { prefixTest, strongest, type WordJudgement, type WordTest } from './test';

/** How many of the last words a relation is scored on. */
export const SCORED = 64;

export interface LagRelation {
  readonly score: number;
  /** How many relations the search could have given. */
  readonly comparisons: number;
  readonly formula: string;
  readonly witness: Values;
}

/** `search` gets the top `width` bits of the words, at the top of 32, so that its sums wrap as the words' do. */
export function lagRelationTest(search: (words: Int32Array, width: number) => LagRelation): WordTest<WordJudgement> {
  const judgeField = (sample: WordSample, field: BitField): WordJudgement => {
    const values = sample.read(field);
    const words = new Int32Array(values.buffer, values.byteOffset, values.length);
    if (field.width < 32) words.forEach((value, at) => (words[at] = value << (32 - field.width)));
    const { score, comparisons, formula, witness } = search(words, field.width);
    const found = { differences: SCORED, equalBits: score };
    return {
      logP: logEqualBitsTail(found),
      comparisons,
      explain: () => ({
        summary: `In ${describeField(field)}, the last ${SCORED} values of ${formula} ${describeEqualBits(found)}.`,
        witness: { ...field, ...witness, words: words.length, ...found },
      }),
    };
  };
  return prefixTest(
    (sample) => strongest(sample.inBothOrders(sample.lanes().slice(-1)).map((field) => judgeField(sample, field))),
    (_words, wordBits) => (wordBits > 32 ? 'the highest 32 bits of a word' : undefined),
  );
}
