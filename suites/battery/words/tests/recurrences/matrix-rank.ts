import { countingTest } from '../../statistics/counting';
import { binaryRank } from '../../kernels/loops';

const LARGEST = 4096;
/** 1/∏(1 − 2^−i): a random square matrix loses r or more of its rank with a chance below this times 2^(−r²). */
const RANK_CONSTANT = 3.4628;

/** Rows start on whole words, so that a linear generator puts the same function of its state into each column. */
function rowBytes(size: number, wordBits: number): number {
  const unit = wordBits / Math.min(8, wordBits & -wordBits);
  return Math.ceil(size / 8 / unit) * unit;
}

function largestSize(words: number, wordBits: number): number {
  let size = LARGEST;
  while (8 * size * rowBytes(size, wordBits) > words * wordBits) size -= 8;
  return size;
}

export const matrixRank = countingTest<{ size: number; stride: number }>({
  part(words, wordBits) {
    const size = largestSize(words, wordBits);
    return size ** 2 < words * wordBits ? `one ${size} × ${size} matrix` : undefined;
  },
  settings({ words, wordBits }) {
    const size = largestSize(words, wordBits);
    return [{ size, stride: rowBytes(size, wordBits) }];
  },
  count: (sample, { size, stride }) => [binaryRank(sample.bytes, size, stride)],
  judge: ([rank], { size, stride }) => ({
    logP: Math.min(0, Math.log(RANK_CONSTANT) - (size - rank) ** 2 * Math.LN2),
    comparisons: 1,
    explain: () => ({
      summary: `The bits obey linear equations over GF(2): the first ${size} × ${size} matrix has rank ${rank}.`,
      witness: { size, bytesPerRow: stride, rank },
    }),
  }),
});
