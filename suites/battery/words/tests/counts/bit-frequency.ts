import { countingTest } from '../../statistics/counting';
import { howOften, judgeFairBits } from '../../statistics/fair-bits';
import { zeros } from '../../kernels/arena';
import { countDifferingBits, type BitField } from '../../kernels/loops';

export const bitFrequency = countingTest<BitField>({
  settings: (sample) => sample.lanes(),
  count: (sample, lane) => [
    sample.words,
    ...countDifferingBits(sample.view(lane).words, zeros(sample.words), lane.width),
  ],
  judge: ([words, ...ones], { lowBit }) =>
    judgeFairBits(words, ones, (index, count) => ({
      summary: `Bit ${lowBit + index} is ${count > words / 2 ? 1 : 0} ${howOften(Math.max(count, words - count), words)}.`,
      witness: { bit: lowBit + index, words, ones: count },
    })),
});
