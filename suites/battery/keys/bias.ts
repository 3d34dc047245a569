// What a bias is worth: the data that shows it, and the least that a given amount of data would have shown.
import { deviance } from '../tails';

const { ceil, log, sqrt } = Math;

/** The data of an attack is what takes a wrong guess down to this chance, on average. */
const ATTACK_ERROR = 1e-6;
/** A search stops early at evidence that chance gives less often than this. */
export const CONVINCING = 1e-6;

/** ln of how much likelier `count` of `samples` is at its own rate than at `chance`. */
export function logLikelihoodRatio(count: number, samples: number, chance = 0.5): number {
  return deviance(count, samples * chance) + deviance(samples - count, samples * (1 - chance));
}

/** The samples in which the rate that was seen gives the p-value `error`, on average. */
export function samplesToShow(count: number, samples: number, chance = 0.5, error = ATTACK_ERROR): number {
  return ceil((-log(error) * samples) / logLikelihoodRatio(count, samples, chance));
}

/** The bias that stands two standard deviations above what chance gives with the probability `level`. */
export function leastBiasSeen(samples: number, level: number, chance = 0.5): number {
  return (sqrt(2 * log(2 / level)) + 2) * sqrt((chance * (1 - chance)) / samples);
}

/** Two digits, rounded up, so that a limit is not overstated. */
export function limitText(bias: number): string {
  const unit = 10 ** (Math.floor(Math.log10(bias)) - 1);
  return String(Number((ceil(bias / unit) * unit).toPrecision(2)));
}

export function countText(count: number): string {
  return count.toLocaleString('en-US');
}

/** "52.1% of the time (533 of 1,024)", with the digits that tell it from the chance. */
export function rateText(count: number, samples: number, chance = 0.5): string {
  const digits = Math.max(1, Math.min(6, ceil(-Math.log10(Math.abs(count / samples - chance))) - 1));
  return `${((100 * count) / samples).toFixed(digits)}% of the time (${countText(count)} of ${countText(samples)})`;
}
