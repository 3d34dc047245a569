// The gaps between equal values among every 16 bits of the input, with a count for each length. A small state favours
// some lengths and avoids their neighbours, which the wide classes of `gaps` cannot see.
import { deviance } from '../../../tails';
import { countingTest } from '../../statistics/counting';
import { zeros } from '../../kernels/arena';
import { countGapLengths } from '../../kernels/loops';
import { hitsEvidence, scatterEvidence, TILTS } from '../../statistics/martingale';
import { describeOrder, type WordSample } from '../../kernels/sample';
import { describeMean } from '../../statistics/test';

const VALUES = 2 ** 16;
/** From this block on, two byte orders take turns. Every word is still counted, at half the cost. */
const TURNS_FROM = 32;

/** In words of 16 bits, the other order would only rename the values. */
const ordersOf = ({ wordBits, byteOrders }: WordSample): WordSample['byteOrders'] =>
  wordBits === 16 ? [undefined] : byteOrders;

/** For each length from 1 up: a gap that has lasted so long ends there once in `VALUES` times. */
function meansOf(counts: Float64Array): Float64Array {
  const means = new Float64Array(counts.length - 1);
  for (let length = 1, lasting = counts[0]; length < counts.length; lasting -= counts[length++]) {
    means[length - 1] = lasting / VALUES;
  }
  return means;
}

/** The first cell with the highest deviance. That is at most the cell's χ², which spares most of the logarithms. */
function furthestCell(hits: Float64Array, means: Float64Array): number {
  let [best, highest] = [0, -Infinity];
  for (let cell = 0; cell < hits.length; cell++) {
    if ((hits[cell] - means[cell]) ** 2 < highest * means[cell]) continue;
    const value = deviance(hits[cell], means[cell]);
    if (value > highest) [best, highest] = [cell, value];
  }
  return best;
}

export const gapLengths = countingTest<{ longest: number; bigEndian?: true }>({
  settings(sample) {
    const longest = Math.min(VALUES, 2 ** Math.floor(Math.log2(sample.bytes.length / 8)));
    return ordersOf(sample).map((bigEndian) => ({ longest, bigEndian }));
  },
  count(sample, { longest, bigEndian }) {
    const orders = ordersOf(sample);
    const due = sample.block < TURNS_FROM || orders[sample.block % orders.length] === bigEndian;
    return due ? countGapLengths(sample.bytesIn(bigEndian), longest) : zeros(1 + longest);
  },
  judge(counts, { longest, bigEndian }) {
    const [hits, means] = [counts.subarray(1), meansOf(counts)];
    const cell = furthestCell(hits, means);
    const [gap, gaps, mean] = [cell + 1, hits[cell], means[cell]];
    // One length and all together share the risk equally.
    const [alone, together] = [hitsEvidence(gaps, mean) - Math.log(longest), scatterEvidence(hits, means)];
    const found = `too ${gaps > mean ? 'often' : 'seldom'} after a gap of ${gap}: ${gaps} times, where ${describeMean(mean)}`;
    const values = `16-bit values${describeOrder(bigEndian)}`;
    return {
      logP: -Math.max(alone, together),
      comparisons: 2 * TILTS.length,
      explain: () => ({
        summary:
          alone > together
            ? `The ${values} come back ${found}.`
            : `The counts of the gaps between equal ${values} stray too far. Most of all, values come back ${found}.`,
        witness: { bigEndian, gap, gaps, expected: Number(mean.toFixed(3)), followed: counts[0] },
      }),
    };
  },
});
