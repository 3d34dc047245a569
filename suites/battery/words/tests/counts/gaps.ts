// The gaps between equal values, for all values at once, in classes of half an octave.
import { countingTest } from '../../statistics/counting';
import { countGaps, GAP_CLASSES, gapClassStart, type Embedded, type BitField } from '../../kernels/loops';
import { hitsEvidence, TILTS } from '../../statistics/martingale';
import { describeField } from '../../kernels/sample';
import { describeMean, endsPart, highest } from '../../statistics/test';

const { min } = Math;
const NARROW = { width: 6, mostWords: 2 ** 16 };
const WIDE = { width: 16, fewestWords: 2 ** 12 };

/** For each class: the gaps that ended in it, and how many steps all gaps together spent in it. */
export function hitsAndExposures(values: Embedded, width: number): Float64Array {
  const { closed, open } = countGaps(values, width);
  const counts = new Float64Array(2 * GAP_CLASSES);
  for (let index = GAP_CLASSES - 1, longer = 0; index >= 0; index--) {
    const [start, end] = [gapClassStart(index), gapClassStart(index + 1)];
    const [gaps, sum] = [closed[index].count + open[index].count, closed[index].sum + open[index].sum];
    counts[2 * index] = closed[index].count;
    counts[2 * index + 1] = longer * (end - start) + sum - gaps * (start - 1);
    longer += gaps;
  }
  return counts;
}

export const gaps = countingTest<BitField>({
  part: (words, wordBits) => endsPart(words >= WIDE.fewestWords ? WIDE.width : NARROW.width, wordBits),
  settings: (sample) => [
    ...sample.inBothOrders(sample.ends(NARROW.width)),
    // The other byte order would only rename these values.
    ...(sample.words >= WIDE.fewestWords ? sample.ends(WIDE.width) : []),
  ],
  count(sample, field) {
    const words = min(sample.words, field.width === NARROW.width ? NARROW.mostWords : Infinity);
    return hitsAndExposures(sample.view(field, words), field.width);
  },
  judge(counts, field) {
    const classes = Array.from({ length: GAP_CLASSES }, (_, index) => {
      const [hits, mean] = [counts[2 * index], counts[2 * index + 1] / 2 ** field.width];
      const evidence = hitsEvidence(hits, mean);
      return { shortest: gapClassStart(index), longest: gapClassStart(index + 1) - 1, hits, mean, evidence };
    });
    const { shortest, longest, hits, mean, evidence } = classes[highest(GAP_CLASSES, (at) => classes[at].evidence)];
    const expected = Number(mean.toFixed(mean < 100 ? 3 : 0));
    return {
      logP: -evidence,
      comparisons: GAP_CLASSES * TILTS.length,
      explain: () => ({
        summary:
          `A value of ${describeField(field)} comes back too ${hits > mean ? 'often' : 'seldom'} after a gap of ` +
          `${longest > shortest ? `${shortest} to ${longest}` : shortest}: ${hits} times, where ${describeMean(mean)}.`,
        witness: { ...field, shortest, longest, gaps: hits, expected },
      }),
    };
  },
});
