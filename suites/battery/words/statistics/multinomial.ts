import { deviance, logPoissonMass } from '../../tails';
import { highest } from './test';

const { exp, floor, log, max, min, sqrt } = Math;

const KEPT_COUNTS = 1024;

interface MultinomialFit {
  readonly g: number;
  readonly expectedG: number;
  readonly logP: number;
}

/** E[f(D)] for the deviance D of a Poisson count, where f grows no faster than e^(0.9·D). */
function expectation(mean: number, weighted: (logMass: number, cellDeviance: number) => number): number {
  // The terms are so smooth that every step-th one gives the sum to full precision.
  const step = max(1, floor(sqrt(mean) / 16));
  let sum = 0;
  for (let count = max(0, floor(mean - 32 * sqrt(mean))); ; count += step) {
    const cellDeviance = deviance(count, mean);
    if (count > mean && cellDeviance > 500) return sum * step;
    sum += weighted(logPoissonMass(count, mean), cellDeviance);
  }
}

/** Thousands of cells share a few hundred counts, so each count's deviance is kept. */
function totalDeviance(counts: Float64Array, mean: number): number {
  const [kept, deviances] = [new Float64Array(KEPT_COUNTS).fill(-1), new Float64Array(KEPT_COUNTS)];
  let sum = 0;
  for (let cell = 0; cell < counts.length; cell++) {
    const slot = counts[cell] & (KEPT_COUNTS - 1);
    if (kept[slot] !== counts[cell]) deviances[slot] = deviance((kept[slot] = counts[cell]), mean);
    sum += deviances[slot];
  }
  return sum;
}

/**
 * Bounds the two tails of the likelihood-ratio statistic G of equally likely cells, at any sample size. The counts are
 * independent Poisson counts given their total, so Chernoff's bound for those holds here too, once divided by the
 * chance of that total.
 */
export function multinomialFit(counts: Float64Array): MultinomialFit {
  let total = 0;
  for (let cell = 0; cell < counts.length; cell++) total += counts[cell];
  const mean = total / counts.length;
  const observed = totalDeviance(counts, mean);
  const expected = counts.length * expectation(mean, (logMass, cellDeviance) => exp(logMass) * cellDeviance);
  const tilt = max(-9, min(0.9, 1 - expected / observed));
  const moment = expectation(mean, (logMass, cellDeviance) => exp(logMass + tilt * cellDeviance));
  const logTail = counts.length * log(moment) - tilt * observed - logPoissonMass(total, total);
  return { g: 2 * observed, expectedG: 2 * expected, logP: min(0, log(2) + logTail) };
}

/** How the counts are spread, and the cell that is furthest from the mean. */
export function describeFit(
  counts: Float64Array,
  { g, expectedG }: MultinomialFit,
  nameOf: (cell: number) => string,
): { spread: string; cell: number; total: number; count: number; g: number; expectedG: number } {
  const total = counts.reduce((sum, count) => sum + count);
  const mean = total / counts.length;
  const cell = highest(counts.length, (index) => deviance(counts[index], mean));
  const spread =
    g > expectedG
      ? `spread unevenly: ${nameOf(cell)} comes ${counts[cell]} times, not about ${Math.round(mean)}`
      : 'spread more evenly than chance allows';
  return { spread, cell, total, count: counts[cell], g: Math.round(g), expectedG: Math.round(expectedG) };
}
