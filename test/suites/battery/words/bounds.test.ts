// Each tail bound against the true distribution, at sizes that can be enumerated or simulated.
import { hitsEvidence, scatterEvidence, TILTS } from '../../../../suites/battery/words/statistics/martingale';
import { multinomialFit } from '../../../../suites/battery/words/statistics/multinomial';
import { logEqualBitsTail } from '../../../../suites/battery/words/statistics/small-differences';
import { logRepeatsTail } from '../../../../suites/battery/words/tests/recurrences/birthday-spacings';
import { logCollisionsTail, meanCollisions } from '../../../../suites/battery/words/tests/counts/collisions';
import {
  logFractionTail,
  logLinearComplexityTail,
} from '../../../../suites/battery/words/tests/recurrences/complexity';
import { logShortVectorTail } from '../../../../suites/battery/words/tests/recurrences/lattice';
import { logFewValuesTail } from '../../../../suites/battery/words/tests/t-functions/step-values';
import { bitsFrom } from '../../../support/bits';
import { bitLength } from '../../../../generators/words';
import { approximatingFraction } from '../../../../suites/math/two-adic/approximation';
import { heightOf } from '../../../../suites/math/two-adic/fractions';
import { prefixLinearComplexity } from '../../../../suites/math/linear';
import { soundWords } from './streams';

const range = (length) => Array.from({ length }, (_, index) => index);

/** The most by which P(p ≤ α) exceeds α, as a ratio, over outcomes given as [chance, log p]. */
function worstExcess(outcomes) {
  let [chance, worst] = [0, 0];
  for (const [mass, logP] of outcomes.toSorted((a, b) => a[1] - b[1])) {
    chance += mass;
    if (chance > 1e-250) worst = Math.max(worst, chance / Math.exp(logP));
  }
  return worst;
}

test.each([12, 13])('the tails of the linear complexity of %d bits are exact', (length) => {
  const all = range(2 ** length).map((value) =>
    prefixLinearComplexity(bitsFrom(value.toString(2).padStart(length, '0'))),
  );
  for (const complexity of range(length + 1)) {
    const tail = all.filter((other) => (2 * complexity > length ? other >= complexity : other <= complexity));
    expect(Math.exp(logLinearComplexityTail(complexity, length))).toBeCloseTo(tail.length / all.length, 12);
  }
});

test('the tail of equal top bits holds for three 5-bit differences', () => {
  const runs = range(32).map((value) => /^(0+|1+)/.exec(value.toString(2).padStart(5, '0'))![0].length - 1);
  const sums = runs.flatMap((a) => runs.flatMap((b) => runs.map((c) => a + b + c)));
  const excess = worstExcess(
    sums.map((equalBits) => [1 / sums.length, logEqualBitsTail({ differences: 3, equalBits })]),
  );
  expect(excess).toBeLessThanOrEqual(1 + 1e-9);
  expect(Math.exp(logEqualBitsTail({ differences: 3, equalBits: 4 }))).toBeCloseTo(
    sums.filter((sum) => sum >= 4).length / sums.length,
  );
});

test.each([
  [8, 16],
  [64, 2 ** 32],
  [300, 4096],
  [1000, 2 ** 14],
])('the tails of collisions hold for %d points in %d cells', (points, cells) => {
  let chances = [1];
  for (let placed = 0; placed < points; placed++) {
    const earlier = chances;
    const hit = (collisions) => (placed - collisions) / cells;
    chances = range(placed + 1).map((c) => (earlier[c] ?? 0) * (1 - hit(c)) + (earlier[c - 1] ?? 0) * hit(c - 1));
  }
  const mean = meanCollisions(points, cells);
  expect(mean / chances.reduce((sum, chance, count) => sum + chance * count, 0)).toBeCloseTo(1, 5);
  expect(worstExcess(chances.map((chance, count) => [chance, logCollisionsTail(count, mean)]))).toBeLessThan(1 + 1e-9);
});

test.each([12, 60])('the tails of G hold for %d draws from 4 cells', (total) => {
  const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
  const outcomes: number[][] = [];
  for (let a = 0; a <= total; a++) {
    for (let b = 0; b <= a && a + b <= total; b++) {
      for (let c = 0; c <= b && a + b + c <= total; c++) {
        const counts = [a, b, c, total - a - b - c];
        if (counts[3] > c) continue;
        const ties = [...new Set(counts)].map((value) => factorial(counts.filter((n) => n === value).length));
        const ways = [...counts.map(factorial), ...ties].reduce(
          (left, divisor) => left / divisor,
          24 * factorial(total),
        );
        outcomes.push([ways / 4 ** total, multinomialFit(Float64Array.from(counts)).logP]);
      }
    }
  }
  expect(outcomes.reduce((sum, [chance]) => sum + chance, 0)).toBeCloseTo(1, 9);
  expect(worstExcess(outcomes)).toBeLessThan(1 + 1e-9);
});

test('G has its limiting mean in large samples', () => {
  for (const mean of [300, 1e6, 1e12]) {
    expect(multinomialFit(new Float64Array(4096).fill(mean)).expectedG / 4096).toBeCloseTo(1, 2);
  }
});

test('the bound on repeated spacings holds, and is not far off, at the fewest points', () => {
  const [points, days, samples] = [64, 2 ** 14, 20_000];
  const words = soundWords('birthdays', points * samples).map((word) => word % days);
  const outcomes = range(samples).map((sample) => {
    const sorted = [...new Set(words.subarray(sample * points, (sample + 1) * points).sort())];
    const spacings = sorted.map((day, at) => (sorted[at + 1] ?? sorted[0] + days) - day);
    return logRepeatsTail(spacings.length - new Set(spacings).size, 1, points, days);
  });
  expect(worstExcess(outcomes.map((logP) => [1 / samples, logP]))).toBeLessThan(1 + 1e-9);
  expect(Math.min(...outcomes)).toBeLessThan(-2);
});

test.each([32, 63])('the bound on few values holds for %d steps', (steps) => {
  let chances = [1];
  for (let step = 0; step < steps; step++) {
    const earlier = chances;
    chances = range(33).map((k) => ((earlier[k] ?? 0) * k + (earlier[k - 1] ?? 0) * (33 - k)) / 32);
  }
  const excess = worstExcess(chances.map((chance, values) => [chance, logFewValuesTail(values, steps)]));
  expect(excess).toBeCloseTo(1, 6);
});

test('the bound on small fractions holds for all sequences of 12 bits, and is within a factor of 2', () => {
  const sizes = range(2 ** 12).map((value) =>
    bitLength(heightOf(approximatingFraction(bitsFrom(value.toString(2).padStart(12, '0'))))),
  );
  const excess = worstExcess(sizes.map((size) => [2 ** -12, logFractionTail(size, 12)]));
  expect([excess <= 1, excess > 0.5]).toEqual([true, true]);
});

test('the bound on short vectors holds for overlapping sums of 7-bit differences', () => {
  const [shape, width, samples] = [{ terms: 2, sums: 6 }, 7, 400];
  const words = soundWords('lattice', 12 * samples);
  const outcomes = range(samples).map((sample) => {
    const d = words.subarray(12 * sample);
    let least = Infinity;
    for (let c = 1; c < 2 ** 14; c++) {
      let square = 0;
      for (let i = 0; i < 12; i += 2) square += (((d[i] * (c & 127) + d[i + 1] * (c >> 7)) << 25) >> 25) ** 2;
      if (square > 0 && square < least) least = square;
    }
    return logShortVectorTail(Math.sqrt(least), shape, width);
  });
  for (const level of [0.03, 0.1, 0.5]) {
    expect(outcomes.filter((logP) => logP <= Math.log(level)).length / samples).toBeLessThan(level);
  }
  expect(Math.min(...outcomes)).toBeLessThan(Math.log(0.5));
});

test('the bound on short vectors is the sum that counts them', () => {
  // A disc of radius 2 holds multiples of 1 and of 2. There are 2^4 and 2^3 such c, and 2^8 and 2^6 such points.
  const count = (step) => Math.PI * (2 / step + Math.SQRT1_2) ** 2;
  expect(Math.exp(logShortVectorTail(2, { terms: 1, sums: 2 }, 8))).toBeCloseTo(
    count(1) / 2 ** 8 + count(2) / 2 ** 7,
    12,
  );
});

test('the evidence of counts holds for 30 draws of which each hits one of two cells, or neither', () => {
  const [draws, chance] = [30, 0.1];
  const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
  const means = Float64Array.of(draws * chance, draws * chance);
  const outcomes = range(draws + 1).flatMap((a) =>
    range(draws + 1 - a).map((b) => {
      const ways = factorial(draws) / factorial(a) / factorial(b) / factorial(draws - a - b);
      const mass = ways * chance ** (a + b) * (1 - 2 * chance) ** (draws - a - b);
      return { mass, alone: hitsEvidence(a, means[0]), together: scatterEvidence(Float64Array.of(a, b), means) };
    }),
  );
  for (const way of ['alone', 'together']) {
    const excess = worstExcess(outcomes.map((outcome) => [outcome.mass, Math.log(TILTS.length) - outcome[way]]));
    expect(excess).toBeLessThan(1);
  }
  // Both counts are 8 from their mean of 16. That is an excess variance of 48/256, whose root is nearest to 1/2.
  const ratio = (hits, tilt) => Math.exp(tilt * hits - Math.expm1(tilt) * 16);
  const either = (hits) => (ratio(hits, 0.5) + ratio(hits, -0.5)) / 2;
  expect(scatterEvidence(Float64Array.of(24, 8), Float64Array.of(16, 16))).toBeCloseTo(
    Math.log(either(24) * either(8)),
    9,
  );
});
