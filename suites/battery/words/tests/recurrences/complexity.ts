// The shortest register that gives the sequence of one bit of the words: an LFSR, or one with carries.
import type { Bits } from '../../../../math/bits';
import { bitPlane } from '../../../../math/blocks';
import { approximatingFraction } from '../../../../math/two-adic/approximation';
import { heightOf } from '../../../../math/two-adic/fractions';
import { prefixLinearComplexity } from '../../../../math/linear';
import { range } from '../../../../../generators/range';
import { bitLength } from '../../../../../generators/words';
import { countingTest } from '../../statistics/counting';
import type { WordSample } from '../../kernels/sample';
import { endsPart, type PartTested } from '../../statistics/test';

const { LN2, min } = Math;

interface BitSequence {
  readonly bit: number;
  readonly length: number;
}

/** Time grows as the square of the length, so long sequences are taken from fewer bits, the outermost first. */
function planesWithin(budget: number): { part: PartTested; settings(sample: WordSample): BitSequence[] } {
  const planes = (words: number, wordBits: number): number =>
    min(wordBits, 2 * Math.max(1, Math.floor(budget / words ** 2 / 2)));
  return {
    part(words, wordBits) {
      const ends = endsPart(planes(words, wordBits) / 2, wordBits);
      return ends && `${ends} (all in the first ${2 ** Math.floor(Math.log2(budget / wordBits) / 2)} words)`;
    },
    settings(sample) {
      const { words, wordBits } = sample;
      const outermost = range(planes(words, wordBits)).map((at) => (at % 2 === 0 ? at / 2 : wordBits - (at + 1) / 2));
      const fields = sample.inBothOrders(outermost.map((lowBit) => ({ lowBit, width: 1, reversed: false })));
      return fields.map(({ lowBit }) => ({ bit: lowBit, length: words }));
    },
  };
}

function sequenceOf(sample: WordSample, bit: number): Bits {
  return bitPlane(sample.read({ lowBit: bit, width: 1, reversed: false }), 1, 0);
}

/** Of the 2^n sequences, (2·4^L + 1)/3 have a complexity up to L ≤ n/2, and (4·4^(n−L) − 1)/3 one from L > n/2 up. */
export function logLinearComplexityTail(complexity: number, length: number): number {
  if (2 * complexity > length) return Math.log((4 - 4 ** (complexity - length)) / 3) + (length - 2 * complexity) * LN2;
  return Math.log((2 + 4 ** -complexity) / 3) + (2 * complexity - length) * LN2;
}

export const linearComplexity = countingTest<BitSequence>({
  ...planesWithin(2 ** 34),
  count: (sample, { bit }) => [prefixLinearComplexity(sequenceOf(sample, bit))],
  judge: ([complexity], { bit, length }) => ({
    logP: min(0, LN2 + logLinearComplexityTail(complexity, length)),
    comparisons: 1,
    explain: () => ({
      summary:
        2 * complexity < length
          ? `Bit ${bit} follows an LFSR of length ${complexity} through ${length} words.`
          : `Bit ${bit} follows an LFSR of length ${length - complexity} or less through at least ${complexity - 1} words, then leaves it.`,
      witness: { bit, words: length, linearComplexity: complexity },
    }),
  }),
});

/** There are fewer than 4^size fractions u/v with v odd and positive, and both below 2^size. */
export function logFractionTail(size: number, length: number): number {
  return min(0, (2 * size - length) * LN2);
}

export const twoAdicComplexity = countingTest<BitSequence>({
  ...planesWithin(2 ** 27),
  count: (sample, { bit }) => [bitLength(heightOf(approximatingFraction(sequenceOf(sample, bit))))],
  judge: ([size], { bit, length }) => ({
    logP: logFractionTail(size, length),
    comparisons: 1,
    explain: () => ({
      summary: `Through ${length} words, bit ${bit} is the 2-adic expansion of a fraction of ${size}-bit numbers: a short FCSR gives it.`,
      witness: { bit, words: length, fractionBits: size },
    }),
  }),
});
