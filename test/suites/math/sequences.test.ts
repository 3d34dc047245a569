import fc from 'fast-check';
import { limbsOf, writeWord } from '../../../generators/words';
import { bitsFromBytes, countOnes, fromBigInt, toBigInt } from '../../../suites/math/bits';
import { bitPlane, bitSequence, pairDistribution, uniformity } from '../../../suites/math/blocks';
import { kDistribution, knuthQ1 } from '../../../suites/math/distribution';
import { negationFailure, shortestPeriod, wordPeriod } from '../../../suites/math/period';
import { windowExtremes } from '../../../suites/math/distribution/windows';
import { bitsFrom } from '../../support/bits';
import { anyBits, SEEDED, slowCounts, slowPeriod, valueOf } from './twins';

const blocks = fc
  .tuple(fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 100 })), fc.integer({ min: 1, max: 4 }))
  .chain(([width, repeats]) =>
    fc.array(fc.bigInt(0n, 2n ** BigInt(width) - 1n), { minLength: 1, maxLength: 40 }).map((once) => {
      const words = Array.from({ length: repeats }, () => once).flat();
      const block = new Uint32Array(words.length * limbsOf(width));
      words.forEach((word, index) => writeWord(block, index, limbsOf(width), word));
      return { width, words, block };
    }),
  );

describe('packed bits', () => {
  it('convert to and from numbers', () => {
    fc.assert(
      fc.property(anyBits, (bits) => {
        expect(toBigInt(bitsFrom(bits))).toBe(valueOf(bits));
        expect(fromBigInt(valueOf(bits), bits.length)).toEqual(bitsFrom(bits));
        expect(countOnes(bitsFrom(bits))).toBe(bits.filter(Boolean).length);
      }),
      SEEDED,
    );
  });

  it('read each byte from its top bit', () => {
    expect(bitsFromBytes(Uint8Array.of(0xd1, 0x2f), 13)).toEqual(bitsFrom('1101000100101'));
  });
});

describe('blocks of words', () => {
  it('become bit sequences and planes', () => {
    fc.assert(
      fc.property(blocks, fc.nat(), ({ width, words, block }, pick) => {
        const digits = words.map((word) => [...word.toString(2).padStart(width, '0')]);
        expect(bitSequence(block, width, 'msb')).toEqual(bitsFrom(digits.flat()));
        expect(bitSequence(block, width, 'lsb')).toEqual(bitsFrom(digits.flatMap((word) => word.toReversed())));
        const bit = pick % width;
        expect(bitPlane(block, width, bit)).toEqual(bitsFrom(digits.map((word) => word[width - 1 - bit])));
      }),
      SEEDED,
    );
  });

  it('have the period, uniformity and pairs that counting gives', () => {
    fc.assert(
      fc.property(blocks, ({ width, words, block }) => {
        expect(wordPeriod(block, width)).toBe(slowPeriod(words));

        const count = (word) => words.filter((other) => other === word).length;
        const share = words.length / 2 ** width;
        const { uniform, over, under } = uniformity(block, width);
        expect(uniform).toBe(words.every((word) => count(word) === share));
        expect([over.count, under.count]).toEqual([count(over.word), count(under.word)]);
        expect(over.count > share && under.count < share).toBe(!uniform);

        const { gridBits, counts } = pairDistribution(block, width, 3);
        const cells = words.map((word) => Number(word >> BigInt(width - gridBits)));
        const expected = new Uint32Array(4 ** gridBits);
        cells.forEach((cell, index) => expected[cell * 2 ** gridBits + cells[(index + 1) % cells.length]]++);
        expect(counts).toEqual(expected);
      }),
      SEEDED,
    );
  });

  it('show the pairs of a counter as one diagonal', () => {
    const pairs = pairDistribution(
      Uint32Array.from({ length: 1024 }, (_, index) => index),
      10,
    );
    expect(pairs).toMatchObject({ gridBits: 4, emptyCells: 256 - 32 });
    expect(pairs.unevenness).toBeGreaterThan(50);
  });
});

describe('periods', () => {
  it('are the shortest', () => {
    fc.assert(
      fc.property(anyBits, (bits) => {
        expect(shortestPeriod(bitsFrom(bits))).toEqual(bitsFrom(bits.slice(0, slowPeriod(bits))));
      }),
      SEEDED,
    );
  });

  it('fail to negate at the first index where they do', () => {
    fc.assert(
      fc.property(anyBits, fc.option(fc.nat(2000)), (bits, anyLag) => {
        const lag = anyLag ?? bits.length >> 1;
        const index = bits.findIndex((bit, at) => bit === bits[(at + lag) % bits.length]);
        expect(negationFailure(bitsFrom(bits), lag) ?? -1).toBe(index);
      }),
      SEEDED,
    );
    expect(negationFailure(bitsFrom('00011110'), 2n ** 80n + 4n)).toBeUndefined();
  });
});

describe('windows', () => {
  const expectCounted = (bits, maxSize, shape) =>
    windowExtremes(bitsFrom(bits), maxSize, shape).forEach((extremes, index) => {
      const counts = slowCounts(bits, index + 1, shape === 'cycle');
      const most = counts.reduce((a, b) => (a > b ? a : b));
      const least = counts.reduce((a, b) => (a < b ? a : b));
      expect(extremes).toEqual({ most, mostWord: counts.indexOf(most), least, leastWord: counts.indexOf(least) });
    });

  it.each(['cycle', 'line'])('of a %s are counted as one by one', (shape) => {
    fc.assert(
      fc.property(anyBits, fc.integer({ min: 1, max: 9 }), (bits, size) => {
        expectCounted(bits, shape === 'line' ? Math.min(size, bits.length) : size, shape);
      }),
      SEEDED,
    );
    const skewed = fc.sample(fc.noBias(fc.nat(9)), { seed: 1, numRuns: 50_000 }).map((digit) => Number(digit > 0));
    expectCounted(skewed, shape === 'line' ? 21 : 16, shape);
  });

  it.each([
    ['1111111100000111', 0, [2, 3]],
    ['00011110', 1, []],
    ['0000100110101111', 4, []],
    ['0', 0, []],
  ])('of %s give maxK %i and fail Q1 at %j', (digits, maxK, failingK) => {
    expect(kDistribution(bitsFrom(digits)).maxK).toBe(maxK);
    expect(knuthQ1(bitsFrom(digits)).failingK).toEqual(failingK);
  });

  it('name the word to blame', () => {
    const bits = bitsFrom('1111111100000111');
    expect(kDistribution(bits).overRepresented).toEqual({ k: 1, word: '1', count: 11, expected: 8 });
    expect(knuthQ1(bits).levels[2]).toMatchObject({ word: '111', count: 7, deviation: 5 / 16, holds: false });
  });

  it('decide Q1 as its definition does', () => {
    fc.assert(
      fc.property(anyBits, (bits) => {
        const sizes = Array.from({ length: bits.length.toString(2).length - 1 }, (_, index) => index + 1);
        const misses = (k) => (count) => (count * 2 ** k - bits.length) ** 2 > bits.length * 4 ** k;
        const failing = sizes.filter((k) => slowCounts(bits, k, false).some(misses(k)));
        expect(knuthQ1(bitsFrom(bits)).failingK).toEqual(failing);
      }),
      SEEDED,
    );
  });
});
