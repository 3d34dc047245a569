// The whole stream as one 2-adic number, lowest word first. Multiply with carry and subtract with borrow give the
// expansion of a small fraction, though none of their single bits does. The complement needs no test of its own, since
// it is −1 − u/v.
import { bitLength, inverse, valuation } from '../../../../../generators/words';
import type { Values } from '../../../../core/finding';
import { type Bits, bytesOf, zeroBits } from '../../../../math/bits';
import { approximate, type Approximation } from '../../../../math/two-adic/approximation';
import { type Fraction, heightOf } from '../../../../math/two-adic/fractions';
import { describeOrder, type WordSample } from '../../kernels/sample';
import { prefixTest, strongest, type WordJudgement } from '../../statistics/test';
import { logFractionTail } from './complexity';

/** A longer fraction is not written out, unless its denominator has few terms. */
const MOST_SHOWN_BITS = 1024;
const MOST_TERMS = 8;

interface StreamReading {
  readonly name: 'forwards' | 'last word first' | 'top bit first';
  readonly mostBits: number;
  /** Where in the input a bit of a word is taken from. */
  place(word: number, bit: number, sample: WordSample): number;
}

const READINGS: readonly StreamReading[] = [
  { name: 'forwards', mostBits: Infinity, place: (word, bit, { wordBits }) => word * wordBits + bit },
  // The digits of an ordinary fraction, such as 1/p.
  {
    name: 'last word first',
    mostBits: Infinity,
    place: (word, bit, { words, wordBits }) => (words - 1 - word) * wordBits + bit,
  },
  // A register that gives one bit at a time, packed as text is.
  { name: 'top bit first', mostBits: 2 ** 15, place: (word, bit, { wordBits }) => (word + 1) * wordBits - 1 - bit },
];

function bitsIn(sample: WordSample, { place }: StreamReading, bigEndian?: true): Bits {
  const bytes = bigEndian ? sample.bytesIn(bigEndian) : sample.bytes;
  const bits = zeroBits(sample.words * sample.wordBits);
  const [size, packed] = [sample.wordBits / 8, bytesOf(bits)];
  // Whole bytes whose bits keep their order are copied as they are.
  if (Number.isInteger(size) && place(0, 1, sample) > place(0, 0, sample)) {
    for (let word = 0; word < sample.words; word++) {
      const from = place(word, 0, sample) >>> 3;
      for (let byte = 0; byte < size; byte++) packed[word * size + byte] = bytes[from + byte];
    }
    return bits;
  }
  for (let word = 0, to = 0; word < sample.words; word++) {
    for (let bit = 0; bit < sample.wordBits; bit++, to++) {
      const from = place(word, bit, sample);
      bits.words[to >>> 5] |= ((bytes[from >>> 3] >> (from & 7)) & 1) << to;
    }
  }
  return bits;
}

/** Such as `8193·2^150112 − 1`, if a few signed digits in base 2^wordBits give the number. */
function termsOf(positive: bigint, wordBits: number): string | undefined {
  let [text, rest, exponent] = ['', positive, 0];
  for (let terms = 0; terms < MOST_TERMS; terms++) {
    const zeros = valuation(rest) - (valuation(rest) % wordBits);
    [rest, exponent] = [rest >> BigInt(zeros), exponent + zeros];
    const digit = bitLength(rest) <= wordBits ? rest : BigInt.asIntN(wordBits, rest);
    const size = digit < 0n ? -digit : digit;
    const term = exponent === 0 ? String(size) : `${size === 1n ? '' : `${size}·`}2^${exponent}`;
    if (digit === rest) return term + text;
    [text, rest] = [` ${digit < 0n ? '−' : '+'} ${term}${text}`, rest - digit];
  }
  return undefined;
}

function describeFraction({ numerator, denominator }: Fraction, size: number, wordBits: number): Values {
  if (size <= MOST_SHOWN_BITS) return { numerator: String(numerator), denominator: String(denominator) };
  // The generator's own modulus ends in ±1. Where a small factor of it has cancelled, that brings it back.
  const factor = BigInt.asIntN(wordBits, inverse(BigInt.asUintN(wordBits, denominator), wordBits));
  const modulus = denominator * (factor < 0n ? -factor : factor);
  return { denominator: termsOf(denominator, wordBits) ?? termsOf(modulus, wordBits) };
}

/** For each reading and byte order. The next sample is usually the same input, twice as long. */
const latest = new Map<string, Approximation>();

function judgeReading(sample: WordSample, reading: StreamReading, bigEndian?: true): WordJudgement {
  const { words, wordBits } = sample;
  const key = reading.name + describeOrder(bigEndian);
  const found = approximate(bitsIn(sample, reading, bigEndian), latest.get(key));
  latest.set(key, found);
  const { fraction } = found;
  const size = bitLength(heightOf(fraction));
  return {
    logP: logFractionTail(size, words * wordBits),
    comparisons: 1,
    explain: () => ({
      summary:
        `Read ${reading.name}, ${words} words${describeOrder(bigEndian)} are the 2-adic expansion of a fraction of ` +
        `${size}-bit numbers, as from multiply with carry or subtract with borrow.`,
      witness: {
        read: reading.name,
        bigEndian,
        words,
        fractionBits: size,
        ...describeFraction(fraction, size, wordBits),
      },
    }),
  };
}

export const streamFraction = prefixTest((sample) =>
  strongest(
    READINGS.filter(({ mostBits }) => sample.words * sample.wordBits <= mostBits).flatMap((reading) =>
      sample.byteOrders.map((bigEndian) => judgeReading(sample, reading, bigEndian)),
    ),
  ),
);
