import { logPoissonAtLeast, logPoissonAtMost } from '../../../tails';
import { countingTest } from '../../statistics/counting';
import { describePoints, pointBits, pointsOf, type Points } from '../../statistics/points';
import { countDistinct } from '../../kernels/loops';
import type { WordSample } from '../../kernels/sample';
import { describeMean } from '../../statistics/test';

const NARROW_WIDTHS = [1, 4];
const MOST_NARROW_POINTS = 2 ** 16;

/** At least 32 bits of whole words, where a generator that shows its whole state has no collision at all. */
function wholeWords(sample: WordSample): Points[] {
  return sample.lanes().map((field) => {
    const size = Math.ceil(32 / field.width);
    return { field, size, stride: size, points: Math.floor(sample.words / size) };
  });
}

/** A few bits of many words, with some 16 cells for each point. */
function narrowFields(sample: WordSample, width: number): Points[] {
  const size = Math.ceil((Math.log2(Math.min(sample.words / 8, MOST_NARROW_POINTS)) + 4) / width);
  const points = Math.min(MOST_NARROW_POINTS, Math.floor(sample.words / size));
  return sample.inBothOrders(sample.ends(width)).map((field) => ({ field, size, stride: size, points }));
}

export function meanCollisions(points: number, cells: number): number {
  // The last term makes up for what rounding may take off the difference, which is tiny where cells are many.
  return points + cells * Math.expm1(points * Math.log1p(-1 / cells)) + points * 1e-15;
}

/**
 * The number of collisions is distributed as a sum of independent Bernoulli variables (Vatutin and Mikhailov). At 1 or
 * more from the mean, the tails of such a sum are below the Poisson ones (Hoeffding; Anderson and Samuels).
 */
export function logCollisionsTail(collisions: number, mean: number): number {
  if (Math.abs(collisions - mean) < 1) return 0;
  return Math.min(0, Math.LN2 + (collisions > mean ? logPoissonAtLeast : logPoissonAtMost)(collisions, mean));
}

export const collisions = countingTest<Points>({
  settings: (sample) => [...wholeWords(sample), ...NARROW_WIDTHS.flatMap((width) => narrowFields(sample, width))],
  count: (sample, setting) => [1, setting.points - countDistinct(pointsOf(sample, setting), pointBits(setting))],
  judge([samples, repeats], setting) {
    const { field, size, points } = setting;
    const mean = samples * meanCollisions(points, 2 ** pointBits(setting));
    const expected = Number(mean.toPrecision(4));
    return {
      logP: logCollisionsTail(repeats, mean),
      comparisons: 1,
      explain: () => ({
        summary:
          `The values of ${describePoints(setting)} repeat too ${repeats > mean ? 'often' : 'seldom'}: ` +
          `${repeats} repeats among ${samples * points}, where ${describeMean(mean)}.`,
        witness: { ...field, size, points, samples, collisions: repeats, expected },
      }),
    };
  },
});
