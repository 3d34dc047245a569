// Counts of events of which at most one happens at each step, with a chance that the past decides. With `mean` for the
// sum of those chances, exp(θ·hits − (e^θ − 1)·mean) is a supermartingale for each fixed tilt θ. So is a product of
// these over several counts, and so is an average of such products. The inverse of any of them is a p-value.
import { range } from '../../../../generators/range';
import { highest } from './test';

const { abs, exp, expm1, log, log1p, max, LN2 } = Math;
const SIZES = range(48).map((index) => 16 / Math.SQRT2 ** index);
export const TILTS = SIZES.flatMap((size) => [size, -size]);
const GROWTHS = TILTS.map(expm1);

/** −ln p for one count at the best of `TILTS`, not yet corrected for their number. */
export function hitsEvidence(hits: number, mean: number): number {
  return TILTS.reduce((most, tilt, at) => max(most, tilt * hits - GROWTHS[at] * mean), 0);
}

/**
 * The same for many counts that each stray a little, some up and some down: each is tilted either way with equal
 * weight. The size of the tilt is the one of `TILTS` nearest to their excess variance.
 */
export function scatterEvidence(hits: Float64Array, means: Float64Array): number {
  let [excess, squares] = [0, 0];
  for (let cell = 0; cell < hits.length; cell++) {
    excess += (hits[cell] - means[cell]) ** 2 - hits[cell];
    squares += means[cell] ** 2;
  }
  if (excess <= 0) return 0;
  const tilt = SIZES[highest(SIZES.length, (at) => -abs(log((SIZES[at] ** 2 * squares) / excess)))];
  const [rise, fall] = [expm1(tilt), expm1(-tilt)];
  let evidence = 0;
  for (let cell = 0; cell < hits.length; cell++) {
    const up = tilt * hits[cell] - rise * means[cell];
    const down = -tilt * hits[cell] - fall * means[cell];
    evidence += max(up, down) + log1p(exp(-abs(up - down))) - LN2;
  }
  return max(0, evidence);
}
