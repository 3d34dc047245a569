// Tail probabilities. Those named `log…` are natural logarithms, and are exact or err on the large side.
import * as cephes from 'cephes';

const { abs, exp, log, log1p, min, LN2, PI } = Math;
const MAX_TERMS = 20_000;

/** Cephes throws where its result, or the complement that it subtracts from 1, is too small for a double. */
function orOnUnderflow(limit: number, compute: () => number): number {
  try {
    return compute();
  } catch {
    return limit;
  }
}

/** The regularised upper incomplete gamma function. χ² with f degrees of freedom has the tail igamc(f/2, χ²/2). */
export function igamc(a: number, x: number): number {
  return x === Infinity ? 0 : orOnUnderflow(x > a ? 0 : 1, () => cephes.igamc(a, x));
}

export function erfc(x: number): number {
  if (abs(x) > 27) return x > 0 ? 0 : 2;
  return orOnUnderflow(x > 0 ? 0 : 2, () => cephes.erfc(x));
}

export function logFactorial(n: number): number {
  return cephes.lgam(n + 1);
}

/** ln n! less Stirling's formula. With `deviance` it gives probabilities without cancellation at any n. */
function stirlingError(n: number): number {
  if (n < 50) return logFactorial(n) - (n * log(n) - n + log(2 * PI * n) / 2);
  return (1 - 1 / (30 * n * n)) / (12 * n);
}

/** count·ln(count/mean) − count + mean. Its negative is Chernoff's bound on the log of a Poisson tail. */
export function deviance(count: number, mean: number): number {
  return count === 0 ? mean : count * log1p((count - mean) / mean) - (count - mean);
}

/** ln(1 + r(0) + r(0)·r(1) + …) for ratios that never grow. A geometric series bounds what is left out. */
function logSeries(ratio: (index: number) => number): number {
  let sum = 1;
  for (let index = 0, term = 1; ; index++) {
    const next = ratio(index);
    if (next < 1 && (term < sum * 1e-17 || index >= MAX_TERMS)) return log(sum + (term * next) / (1 - next));
    term *= next;
    sum += term;
  }
}

/** ln(1 − e^logP), or 0 where the series was cut short and `logP` is only a bound. */
function complement(logP: number, variance: number): number {
  return variance > (MAX_TERMS / 10) ** 2 ? 0 : log1p(-exp(logP));
}

/** ln P(X ≥ count) for X binomial. */
export function logBinomialAtLeast(count: number, trials: number, p: number): number {
  if (count <= 0) return 0;
  if (count > trials || p === 0) return -Infinity;
  if (count === trials) return trials * log(p);
  const rest = trials - count;
  if (count <= trials * p - 1) return complement(logBinomialAtLeast(rest + 1, trials, 1 - p), trials * p * (1 - p));
  const logMass =
    stirlingError(trials) -
    stirlingError(count) -
    stirlingError(rest) -
    deviance(count, trials * p) -
    deviance(rest, trials * (1 - p)) -
    log((2 * PI * count * rest) / trials) / 2;
  return min(0, logMass + logSeries((index) => ((rest - index) * p) / ((count + index + 1) * (1 - p))));
}

/** ln P(X ≤ count) for X binomial. */
export function logBinomialAtMost(count: number, trials: number, p: number): number {
  return logBinomialAtLeast(trials - count, trials, 1 - p);
}

/** ln of twice the smaller tail of a binomial count. */
export function logBinomialTwoSided(count: number, trials: number, p = 0.5): number {
  const tail = count > trials * p ? logBinomialAtLeast(count, trials, p) : logBinomialAtMost(count, trials, p);
  return min(0, LN2 + tail);
}

export function logPoissonMass(count: number, mean: number): number {
  return count === 0 ? -mean : -deviance(count, mean) - stirlingError(count) - log(2 * PI * count) / 2;
}

/** ln P(X ≥ count) for X Poisson. */
export function logPoissonAtLeast(count: number, mean: number): number {
  if (count <= 0) return 0;
  if (count <= mean) return complement(logPoissonAtMost(count - 1, mean), mean);
  return min(0, logPoissonMass(count, mean) + logSeries((index) => mean / (count + index + 1)));
}

/** ln P(X ≤ count) for X Poisson. */
export function logPoissonAtMost(count: number, mean: number): number {
  if (count >= mean) return complement(logPoissonAtLeast(count + 1, mean), mean);
  return min(0, logPoissonMass(count, mean) + logSeries((index) => (count - index) / mean));
}

/** The p-value of the most extreme of `comparisons` results, however they depend on each other (Bonferroni). */
export function corrected(logP: number, comparisons: number): number {
  return min(1, exp(logP + log(comparisons)));
}
