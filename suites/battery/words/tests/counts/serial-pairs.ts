import { countingTest } from '../../statistics/counting';
import { countPairs, type BitField } from '../../kernels/loops';
import { describeFit, multinomialFit } from '../../statistics/multinomial';
import { describeField } from '../../kernels/sample';
import { endsPart } from '../../statistics/test';

/** About 8 pairs a cell, up to a table that still fits the fastest cache. */
function widthFor(words: number): number {
  return Math.max(1, Math.min(6, Math.floor(Math.log2(words / 16) / 2)));
}

export const serialPairs = countingTest<{ first: BitField; second: BitField }>({
  part: (words, wordBits) => endsPart(widthFor(words), wordBits),
  settings(sample) {
    return sample.byteOrders.flatMap((order) => {
      const ends = sample.ends(widthFor(sample.words)).map((field) => sample.inOrder(field, order));
      return ends.flatMap((first) => ends.map((second) => ({ first, second })));
    });
  },
  count: (sample, { first, second }) => countPairs(sample.view(first), sample.view(second), first.width),
  judge(counts, { first, second }) {
    const fit = multinomialFit(counts);
    return {
      logP: fit.logP,
      comparisons: 1,
      explain() {
        const pairOf = (index: number): number[] => [index >> first.width, index % 2 ** first.width];
        const { spread, cell, total, ...found } = describeFit(counts, fit, (at) => `(${pairOf(at).join(', ')})`);
        return {
          summary: `The pairs of ${describeField(first)} of a word and ${describeField(second)} of the next are ${spread}.`,
          witness: {
            lowBits: [first.lowBit, second.lowBit],
            width: first.width,
            pairs: total,
            pair: pairOf(cell),
            ...found,
          },
        };
      },
    };
  },
});
