import { createHash } from 'node:crypto';
import { bitLength } from '../../../generators/words';
import { fromBigInt } from '../../../suites/math/bits';
import { approximate } from '../../../suites/math/two-adic/approximation';
import { heightOf } from '../../../suites/math/two-adic/fractions';

const drawn = (seed, bits) =>
  BigInt.asUintN(bits, BigInt(`0x${createHash('shake128', { outputLength: 1500 }).update(`${seed}`).digest('hex')}`));

/** Gauss's reduction alone, by rounded inner products, and then the least height among small combinations. */
function slowHeight(value, length) {
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
  let [long, short] = [
    [1n << BigInt(length), 0n],
    [value, 1n],
  ];
  while (dot(short, short) < dot(long, long)) {
    const times = ((dot(long, short) << 8n) / dot(short, short) + 128n) >> 8n;
    [long, short] = [short, [long[0] - times * short[0], long[1] - times * short[1]]];
  }
  const near = [-2n, -1n, 0n, 1n, 2n];
  const pairs = near.flatMap((i) => near.map((j) => [0, 1].map((at) => i * long[at] + j * short[at])));
  const heights = pairs
    .filter(([, v]) => v & 1n)
    .map(([numerator, denominator]) => heightOf({ numerator, denominator }));
  return heights.reduce((least, height) => (height < least ? height : least));
}

test.each(['higher', 'lower'])('growing by %s bits gives the least height at each length', (side) => {
  for (let seed = 0; seed < 8; seed++) {
    // A run of zeros makes some of the bases uneven.
    const whole = drawn(seed, 9000) & ~(((1n << BigInt(30 * seed)) - 1n) << BigInt(side === 'higher' ? 560 : 8300));
    let earlier;
    for (const length of [300, 700, 1400, 5001, 9000]) {
      const value = side === 'higher' ? BigInt.asUintN(length, whole) : whole >> BigInt(9000 - length);
      earlier = approximate(fromBigInt(value, length), earlier);
      const { numerator, denominator } = earlier.fraction;
      expect(BigInt.asUintN(length, numerator - denominator * value)).toBe(0n);
      expect(bitLength(heightOf(earlier.fraction))).toBe(bitLength(slowHeight(value, length)));
    }
  }
});
