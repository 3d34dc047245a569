// Marsaglia's test: points on a lattice have too many equal distances between neighbours.
import { countingTest } from '../../statistics/counting';
import { countDistinct, sortDistinct, spacings } from '../../kernels/loops';
import { describePoints, pointBits, pointsOf, type Points } from '../../statistics/points';
import { bothWays, type WordSample } from '../../kernels/sample';

const SIZES = [2, 4, 8];
/** Decimation by 2^s fixes the low s bits of a T-function's state, which leaves a smaller generator. */
const DECIMATIONS = [64, 1024];
const [FEWEST_POINTS, MOST_POINTS] = [64, 2 ** 15];
/** How many repeats a sample is sized to have. */
const REPEATS = 8;

function settingsFor(sample: WordSample, size: number, stride: number): Points[] {
  const available = Math.min(MOST_POINTS, Math.floor(sample.words / stride));
  if (available < FEWEST_POINTS) return [];
  const width = Math.min(sample.wordBits, Math.round(Math.log2(available ** 3 / (4 * REPEATS)) / size));
  const points = Math.min(available, Math.floor(Math.cbrt(4 * REPEATS * 2 ** (width * size))));
  return sample.inBothOrders(bothWays(sample.ends(width))).map((field) => ({ field, size, stride, points }));
}

/** Σ 4·x^(k−2) / (k·k!) over the clusters of k ≥ 2 equal spacings, for x ≤ 2. */
function clusters(x: number): number {
  let sum = 0;
  for (let k = 2, term = 2; k < 30; k++, term *= x / k) sum += term / k;
  return sum;
}

/**
 * The usual Poisson law is only a limit. Given n distinct points, the spacings are a uniform composition of the number
 * of days D. Counting the compositions with given equalities bounds E[(1 + θ)^repeats] by exp(ρ + λθ·clusters(θρ)),
 * where ρ = n²/D and λ = n³/4D, and Markov's inequality does the rest.
 */
export function logRepeatsTail(repeats: number, samples: number, points: number, days: number): number {
  const density = points ** 2 / days;
  const mean = (samples * points * density) / 4;
  const tilt = Math.min(repeats / mean - 1, 2 / density);
  if (tilt <= 0) return 0;
  return Math.min(0, samples * density + mean * tilt * clusters(tilt * density) - repeats * Math.log1p(tilt));
}

export const birthdaySpacings = countingTest<Points>({
  part: () => `up to ${MOST_POINTS} points a block of each shape`,
  settings: (sample) =>
    SIZES.flatMap((size) => [size, ...DECIMATIONS].flatMap((stride) => settingsFor(sample, size, stride))),
  count(sample, setting) {
    const bits = pointBits(setting);
    const distances = spacings(sortDistinct(pointsOf(sample, setting), bits), bits);
    return [1, distances.length - countDistinct(distances, bits)];
  },
  judge([samples, repeats], setting) {
    const { field, size, stride, points } = setting;
    const days = 2 ** pointBits(setting);
    const expected = Number(((samples * points ** 3) / (4 * days)).toPrecision(3));
    return {
      logP: logRepeatsTail(repeats, samples, points, days),
      comparisons: 1,
      explain: () => ({
        summary:
          `The points made of ${describePoints(setting)} are too regular, as on a lattice: ` +
          `${repeats} distances between neighbours repeat, not about ${expected}.`,
        witness: { ...field, size, stride, points, samples, repeats, expected },
      }),
    };
  },
});
