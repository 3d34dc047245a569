// Molland and Helleseth: x[i + 2^(j−1), j] ⊕ x[i, j] ⊕ x[i, j−1] has a very short period.
import { countingTest } from '../../statistics/counting';
import { howOften, judgeFairBits } from '../../statistics/fair-bits';
import { countDifferingBits, type BitField } from '../../kernels/loops';
import { bothWays, describeOrder, doublings, wordBit } from '../../kernels/sample';

/** A multiple of every period that is looked for. */
const PERIOD = 16;
const WINDOW = 512;

export const linearRelation = countingTest<{ lane: BitField; lag: number }>({
  part: (words) => (words > WINDOW ? `${WINDOW} places a block at each lag` : undefined),
  settings: (sample) =>
    sample.inBothOrders(bothWays(sample.lanes())).flatMap((lane) =>
      // Longest first: among equals it makes the better witness, since the lowest bits have short periods anyway.
      doublings(1, sample.words - 2 * PERIOD)
        .reverse()
        .map((lag) => ({ lane, lag })),
    ),
  count(sample, { lane, lag }) {
    const columns = Math.min(WINDOW, sample.words - lag);
    const words = sample.read(lane, { columns, rows: 2, stride: lag });
    for (let index = 0; index < columns; index++) words[index] ^= words[index + columns] ^ (words[index] << 1);
    return [columns - PERIOD, ...countDifferingBits(words, words.subarray(PERIOD, columns), lane.width).slice(1)];
  },
  judge: ([trials, ...differing], { lane, lag }) =>
    judgeFairBits(trials, differing, (index, differ) => {
      const [bit, neighbour] = [wordBit(lane, index + 1), wordBit(lane, index)];
      const relation = `x[i+${lag}, ${bit}] ⊕ x[i, ${bit}] ⊕ x[i, ${neighbour}]`;
      const [verb, count] = differ > trials / 2 ? ['is negated', differ] : ['repeats', trials - differ];
      return {
        summary: `With x[i, j] for bit j of word i${describeOrder(lane.bigEndian)}, ${relation} ${verb} ${PERIOD} words later ${howOften(count, trials)}.`,
        witness: { bit, neighbour, bigEndian: lane.bigEndian, lag, period: PERIOD, compared: trials, differ },
      };
    }),
});
