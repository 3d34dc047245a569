// The shortest register that gives the sequence of one bit of the words: an LFSR, or one with carries.
import type { Bits } from '../../../measures/bits';
import { bitPlane } from '../../../measures/blocks';
import { heightOf, approximatingFraction } from '../../../measures/fractions';
import { prefixLinearComplexity } from '../../../measures/linear';
import { bitLength } from '../../../../generators/words';
import { countingTest } from '../counting';
import type { WordSample } from '../sample';
import { type PartTested } from '../test';

const { LN2, min } = Math;

interface Plane {
  readonly bit: number;
  readonly length: number;
}

/** Time grows as the square of the length, so long sequences are taken from fewer bits, the outermost first. */
function planesWithin(budget: number): { part: PartTested; settings(sample: WordSample): Plane[] } {
  const planes = (words: number, wordBits: number): number =>
    min(wordBits, Math.max(2, Math.floor(budget / words ** 2)));
  return {
    part: (words, wordBits) =>
      planes(words, wordBits) < wordBits
        ? `${planes(words, wordBits)} of a word's ${wordBits} bits (all in the first ${2 ** Math.floor(Math.log2(budget / wordBits) / 2)} words)`
        : undefined,
    settings: ({ words, wordBits }) =>
      Array.from({ length: planes(words, wordBits) }, (_, index) => ({
        bit: index % 2 === 0 ? index / 2 : wordBits - (index + 1) / 2,
        length: words,
      })),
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

export const linearComplexity = countingTest<Plane>({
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

export const twoAdicComplexity = countingTest<Plane>({
  ...planesWithin(2 ** 27),
  count: (sample, { bit }) => [bitLength(heightOf(approximatingFraction(sequenceOf(sample, bit))))],
  judge: ([size], { bit, length }) => ({
    // There are fewer than 4^size fractions u/v with v odd and positive, and both below 2^size.
    logP: min(0, (2 * size - length) * LN2),
    comparisons: 1,
    explain: () => ({
      summary: `Through ${length} words, bit ${bit} is the 2-adic expansion of a fraction of ${size}-bit numbers: a short FCSR gives it.`,
      witness: { bit, words: length, fractionBits: size },
    }),
  }),
});
