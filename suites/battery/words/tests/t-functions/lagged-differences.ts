// For a smooth T-function the d-th difference of the states at lag 2^s is divisible by about 2^(s·d). Once that passes
// the state's width, the same difference of the top bits is only truncation noise, below 2^(d−1).
import { countingTest } from '../../statistics/counting';
import { differences, type BitField } from '../../kernels/loops';
import { bothWays, describeField, doublings, type WordSample } from '../../kernels/sample';
import {
  describeEqualBits,
  equalBitsScore,
  logEqualBitsTail,
  type EqualBits,
} from '../../statistics/small-differences';
import { highest } from '../../statistics/test';

/** How many neighbouring words are followed along a long lag, and about how many differences the top order keeps. */
const COLUMNS = 32;
const DIFFERENCES = 1024;
/** The low bits of the words are the top bits of a narrower state, which a lower order exposes. */
const NARROW_BITS = 10;

function readingsOf(sample: WordSample): BitField[] {
  const narrow = sample.wordBits > NARROW_BITS ? sample.lowEnds(NARROW_BITS) : [];
  return sample.inBothOrders([...bothWays(sample.lanes()), ...narrow]);
}

export const laggedDifferences = countingTest<{ lane: BitField; lag: number }>({
  part: (words) => (words > DIFFERENCES ? `about ${DIFFERENCES} differences a block at each lag` : undefined),
  settings: (sample) =>
    readingsOf(sample).flatMap((lane) => doublings(1, sample.words / 2).map((lag) => ({ lane, lag }))),
  count(sample, { lane, lag }) {
    const orders = lane.width - 1;
    const columns = Math.min(lag, COLUMNS);
    const rows = Math.min(Math.floor(sample.words / lag), DIFFERENCES / columns + orders);
    return differences(sample.read(lane, { columns, rows, stride: lag }), columns, lane.width, orders);
  },
  judge(counts, { lane, lag }) {
    const at = (index: number): EqualBits => ({ differences: counts[2 * index], equalBits: counts[2 * index + 1] });
    const orders = counts.filter((count, index) => index % 2 === 0 && count > 0).length;
    const order = 1 + highest(orders, (index) => equalBitsScore(at(index)));
    const found = at(order - 1);
    return {
      logP: logEqualBitsTail(found),
      comparisons: orders,
      explain: () => ({
        summary: `The differences of order ${order} at lag ${lag} of ${describeField(lane)} ${describeEqualBits(found)}.`,
        witness: { ...lane, lag, order, ...found },
      }),
    };
  },
});
