// Counts every 16 bits of the input. A generator that has gone through a part of its period draws without replacement,
// and its counts are too even: the more so, the longer the input.
import { countingTest } from '../../statistics/counting';
import { countValues } from '../../kernels/loops';
import { describeFit, multinomialFit } from '../../statistics/multinomial';
import { describeOrder } from '../../kernels/sample';

export const valueFrequency = countingTest<{ bigEndian?: true }>({
  // Where no value lies across two words, the other byte order would only rename the values.
  settings: ({ wordBits, byteOrders }) => (wordBits % 16 === 0 ? [{}] : byteOrders.map((bigEndian) => ({ bigEndian }))),
  count: (sample, { bigEndian }) => countValues(sample.bytesIn(bigEndian)),
  judge(counts, { bigEndian }) {
    const fit = multinomialFit(counts);
    return {
      logP: fit.logP,
      comparisons: 1,
      explain() {
        const { spread, cell, total, ...found } = describeFit(counts, fit, String);
        return {
          summary: `The 16-bit values${describeOrder(bigEndian)} are ${spread}.`,
          witness: { bigEndian, values: total, value: cell, ...found },
        };
      },
    };
  },
});
