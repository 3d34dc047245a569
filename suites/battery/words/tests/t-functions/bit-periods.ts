import { countingTest } from '../../statistics/counting';
import { judgeLaggedBits } from '../../statistics/fair-bits';
import { countDifferingBits, type BitField } from '../../kernels/loops';
import { doublings } from '../../kernels/sample';

const SHORT_LAGS = Array.from({ length: 32 }, (_, index) => index + 1);
/** A bit of a wreath product with m clock functions has a period of m·2^s. */
const LONG_LAG_SEEDS = [64, 48, 40, 56];
/** How many pairs of a block are compared at each lag but 1, which takes them all. */
const PAIRS = 2048;

export const bitPeriods = countingTest<{ lane: BitField; lag: number }>({
  part: (words) => (words > PAIRS ? `${PAIRS} pairs a block at each lag above 1` : undefined),
  settings(sample) {
    const longest = sample.words - 32;
    const lags = [
      ...SHORT_LAGS.filter((lag) => lag <= longest),
      ...LONG_LAG_SEEDS.flatMap((seed) => doublings(seed, longest)),
    ];
    return sample.lanes().flatMap((lane) => lags.map((lag) => ({ lane, lag })));
  },
  count(sample, { lane, lag }) {
    if (lag === 1) {
      const { words } = sample.view(lane);
      return [words.length - 1, ...countDifferingBits(words, words.subarray(1), lane.width)];
    }
    const columns = Math.min(sample.words - lag, PAIRS);
    const both = sample.read(lane, { columns, rows: 2, stride: lag });
    return [columns, ...countDifferingBits(both, both.subarray(columns), lane.width)];
  },
  judge: ([pairs, ...differing], { lane, lag }) => judgeLaggedBits(pairs, differing, lane.lowBit, lag),
});
