import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { bitsFromBytes, fromBigInt, toBigInt } from '../../../suites/math/bits';
import { gcd } from '../../../suites/math/euclid';
import { buildFcsr, generates, runFcsr } from '../../../suites/math/two-adic/fcsr';
import { heightOf } from '../../../suites/math/two-adic/fractions';
import { errorLinearComplexity, linearComplexity, prefixLinearComplexity } from '../../../suites/math/linear';
import { ringComplexity } from '../../../suites/math/ring';
import { prefixTwoAdicComplexity, twoAdicComplexities, twoAdicComplexity } from '../../../suites/math/two-adic';
import { bitsFrom } from '../../support/bits';
import { anyBits, bitArrays, SEEDED, slowGcd, slowLinearComplexity, valueOf } from './twins';

function noise(label, length) {
  const bytes = createHash('shake128', { outputLength: (length + 7) >> 3 });
  return bitsFromBytes(bytes.update(String(label)).digest(), length);
}

describe('linear complexity', () => {
  it('agrees with the plain Berlekamp–Massey algorithm', () => {
    fc.assert(
      fc.property(anyBits, (bits) => {
        expect(prefixLinearComplexity(bitsFrom(bits))).toBe(slowLinearComplexity(bits));
        expect(linearComplexity(bitsFrom(bits))).toBe(slowLinearComplexity([...bits, ...bits]));
      }),
      SEEDED,
    );
  });

  it('of a period 2^k·m is that of two periods as a prefix, whichever factors are missing', () => {
    const lags = fc.array(fc.array(fc.tuple(fc.nat(8), fc.nat(7)), { minLength: 1, maxLength: 3 }), { maxLength: 8 });
    fc.assert(
      fc.property(fc.constantFrom(1, 3, 7, 9, 15, 21, 63), fc.nat(7), fc.nat(), lags, (odd, k, label, filters) => {
        const length = odd << k;
        const twice = (value) => value | (value << BigInt(length));
        const rotated = (value, [lag, scale]) =>
          BigInt.asUintN(length, twice(value) >> BigInt((lag << scale) % length));
        const cycle = filters.reduce(
          (value, filter) => filter.reduce((sum, lag) => sum ^ rotated(value, lag), value),
          toBigInt(noise(label, length)),
        );
        const expected = prefixLinearComplexity(fromBigInt(twice(cycle), 2 * length));
        expect(linearComplexity(fromBigInt(cycle, length))).toBe(expected);
      }),
      SEEDED,
    );
  });

  it('with errors is the least over all changes', () => {
    for (const length of [1, 2, 4, 8, 16]) {
      const all = Array.from({ length: 2 ** length }, (_, value) =>
        linearComplexity(fromBigInt(BigInt(value), length)),
      );
      const weights = all.map((_, value) => value.toString(2).replaceAll('0', '').length);
      fc.assert(
        fc.property(fc.noBias(fc.nat(2 ** length - 1)), fc.nat(length >> 1), (value, errors) => {
          const within = all.filter((_, other) => weights[value ^ other] <= errors);
          const least = within.reduce((a, b) => (a < b ? a : b));
          expect(errorLinearComplexity(fromBigInt(BigInt(value), length), errors)).toBe(least);
        }),
        { ...SEEDED, numRuns: 100 },
      );
    }
    expect(() => errorLinearComplexity(bitsFrom('011'), 1)).toThrow('power of 2');
  });
});

describe('gcd', () => {
  it('agrees with plain Euclid on long numbers of any proportions', () => {
    const number = fc.oneof(
      fc.tuple(fc.nat(), fc.integer({ min: 1, max: 5000 })).map(([label, size]) => toBigInt(noise(label, size))),
      fc.tuple(fc.bigInt(0n, 4000n), fc.bigInt(-3n, 3n)).map(([size, offset]) => (1n << size) + offset),
    );
    fc.assert(
      fc.property(number, number, number, (a, b, common) => {
        expect(gcd(a * common, b * common)).toBe(slowGcd(a * common, b * common));
        expect(gcd(a * common + b, a * common)).toBe(slowGcd(b, a * common));
      }),
      SEEDED,
    );
  });
});

describe('2-adic complexity', () => {
  it('rests on the reduced fraction of each period', () => {
    const groups = fc.oneof(
      fc.array(anyBits, { maxLength: 4 }),
      fc.integer({ min: 1, max: 48 }).chain((length) => fc.array(bitArrays(length, length))),
    );
    fc.assert(
      fc.property(groups, (group) => {
        twoAdicComplexities(group.map(bitsFrom)).forEach(({ numerator, denominator }, index) => {
          const [value, modulus] = [valueOf(group[index]), 2n ** BigInt(group[index].length) - 1n];
          const divisor = slowGcd(value, modulus);
          expect([numerator, denominator]).toEqual([-value / divisor, modulus / divisor]);
        });
      }),
      SEEDED,
    );
  });

  it.each([
    ['0', 0, 0, 0],
    ['11', 0, 0, 0],
    ['01', Math.log2(3), 2, 2],
    ['00011110', Math.log2(17), 5, 6],
    [`${'0'.repeat(64)}${'1'.repeat(64)}`, 64, 65, 66],
  ])('of %s is %d, in %i register cells and a span of %i', (digits, complexity, registerCells, span) => {
    expect(twoAdicComplexity(bitsFrom(digits))).toMatchObject({ complexity, registerCells, span });
  });

  it('of a prefix is the least over all fractions', () => {
    fc.assert(
      fc.property(bitArrays(1, 13), (bits) => {
        let least = 1n << 20n;
        for (let denominator = 1n; denominator < least; denominator += 2n) {
          const height = heightOf({ numerator: BigInt.asIntN(bits.length, denominator * valueOf(bits)), denominator });
          if (height < least) least = height;
        }
        expect(heightOf(prefixTwoAdicComplexity(bitsFrom(bits)))).toBe(least);
      }),
      SEEDED,
    );
  });

  it('recovers a long fraction from twice its length in bits', () => {
    for (const length of [40, 700, 9001]) {
      const cycle = noise('fraction', length);
      const { numerator, denominator } = twoAdicComplexity(cycle);
      const repeated = toBigInt(cycle) * (1n + (1n << BigInt(length)) + (1n << BigInt(2 * length)));
      expect(prefixTwoAdicComplexity(fromBigInt(repeated, 2 * length + 3))).toMatchObject({ numerator, denominator });
    }
  });

  it('builds a register that expands the fraction, and refuses one that does not', () => {
    fc.assert(
      fc.property(fc.bigInt(-5000n, 5000n), fc.bigInt(0n, 2500n), (numerator, half) => {
        const denominator = 2n * half + 1n;
        const output = toBigInt(runFcsr(buildFcsr({ numerator, denominator }), 100));
        expect(BigInt.asUintN(100, output * denominator - numerator)).toBe(0n);
      }),
      SEEDED,
    );
    for (const length of [100, 5000]) {
      const cycle = noise('register', length);
      const altered = fromBigInt(toBigInt(cycle) ^ (1n << BigInt(length - 1)), length);
      expect(generates(buildFcsr(twoAdicComplexity(cycle)), altered)).toBe(false);
    }
  });
});

describe('ring complexity', () => {
  const holds = (words, width, constant, coefficients) =>
    words.every(
      (_, i) =>
        coefficients.reduce((sum, c, j) => sum + c * words[(i + j) % words.length], constant) % 2 ** width === 0,
    );

  function orbit(width, step) {
    const words = new Uint32Array(2 ** width);
    for (let index = 1; index < words.length; index++) words[index] = step(words[index - 1]) % words.length;
    return words;
  }

  it('is the least length of a relation with an odd coefficient', () => {
    const cycles = fc.integer({ min: 1, max: 3 }).chain((width) => {
      return fc.tuple(fc.constant(width), fc.array(fc.nat(2 ** width - 1), { minLength: 1, maxLength: 6 }));
    });
    fc.assert(
      fc.property(cycles, ([width, words]) => {
        const exists = (terms) =>
          Array.from({ length: 2 ** (width * (terms + 1)) }).some((_, code) => {
            const [constant, ...rest] = Array.from({ length: terms + 1 }, (_, j) => (code >> (width * j)) % 2 ** width);
            return rest.some((c) => c % 2) && holds(words, width, constant, rest);
          });
        const found = ringComplexity(Uint32Array.from(words), width, 3);
        expect(found?.complexity).toBe([1, 2, 3].find(exists));
        if (found) expect(holds(words, width, found.constant, found.coefficients)).toBe(true);
      }),
      { ...SEEDED, numRuns: 150 },
    );
  });

  it('is 2 for a congruential generator, and grows with the width for a quadratic one', () => {
    const congruential = orbit(12, (x) => 5 * x + 3);
    expect(ringComplexity(congruential, 12)).toEqual({ complexity: 2, constant: 4093, coefficients: [4091, 1] });
    const quadratic = (x) => 2 * x * x + 3 * x + 1;
    const [narrow, wide] = [4, 16].map((width) => ringComplexity(orbit(width, quadratic), width)!.complexity);
    expect(wide).toBeGreaterThan(narrow);
  });

  it('works on full 32-bit words', () => {
    const words = Uint32Array.of(0xdeadbeef, 2 ** 32 + 7 - 0xdeadbeef);
    expect(ringComplexity(words, 32)?.complexity).toBe(2);
  });
});
