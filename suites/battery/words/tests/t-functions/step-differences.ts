// A constant with high bits, as in x + (x² ∨ 0x40000005), makes a T-function rough, and lagged differences miss it.
// But where the low s bits of x are 0, the roughness hardly reaches the step f(x) − x. That is once in 2^s steps, so
// each phase mod 2^s is tried on its own, in the low bits of the words.
import { countingTest } from '../../statistics/counting';
import { difference, placeOfLargest, type BitField } from '../../kernels/loops';
import { describeField, doublings } from '../../kernels/sample';
import {
  describeEqualBits,
  equalBitsScore,
  logEqualBitsTail,
  type EqualBits,
} from '../../statistics/small-differences';
import { endsPart, highest } from '../../statistics/test';

const ROWS = 128;
const LONGEST_LAG = 4096;

const lagsFor = (words: number): number[] => doublings(32, Math.min(LONGEST_LAG, words / 8));
const widthAt = (lag: number): number => Math.log2(lag) - 1;

export const stepDifferences = countingTest<{ field: BitField; lag: number; rows: number }>({
  part: (words, wordBits) => endsPart(widthAt(Math.max(...lagsFor(words))), wordBits),
  settings: (sample) =>
    lagsFor(sample.words).flatMap((lag) => {
      const rows = Math.min(ROWS, Math.floor((sample.words - 1) / lag));
      const fields = sample.lowEnds(Math.min(sample.wordBits, widthAt(lag)));
      return sample.inBothOrders(fields).map((field) => ({ field, lag, rows }));
    }),
  /** For each order, the best phase and its count. They do not add up over blocks, so the test keeps to the first. */
  count(sample, { field, lag, rows }) {
    const counts = [];
    let values = difference(sample.read(field, { columns: rows * lag + 1 }), 1, field.width, 4).differences;
    for (let order = 1; order < Math.min(field.width, rows); order++) {
      const { differences, equalBits } = difference(values, lag, field.width, lag);
      const phase = placeOfLargest(equalBits);
      counts.push(phase, equalBits[phase]);
      values = differences;
    }
    return counts;
  },
  judge(counts, { field, lag, rows }) {
    const at = (index: number): EqualBits => ({ differences: rows - index - 1, equalBits: counts[2 * index + 1] });
    const order = 1 + highest(counts.length / 2, (index) => equalBitsScore(at(index)));
    const [phase, found] = [counts[2 * order - 2], at(order - 1)];
    return {
      logP: logEqualBitsTail(found),
      comparisons: (counts.length / 2) * lag,
      explain: () => ({
        summary:
          `Take the steps x[i+1] − x[i] of ${describeField(field)}, for i ≡ ${phase} mod ${lag}. ` +
          `Their differences of order ${order} ${describeEqualBits(found)}.`,
        witness: { ...field, lag, phase, order, ...found },
      }),
    };
  },
});
