// Code that keeps what a call leaves of its block serves any request, and computes only in every so many.
import { isInputError } from '../../errors';
import type { Keying } from '../../machine/keying';
import type { Driver } from '../driver';
import { type SetupImage, Stepper } from './setup';

const MAX_BUFFER = 512;
const MAX_WORK = 100_000;
/** A call that does so many times the work of the lightest one has computed a block. */
const HEAVY = 1.25;

/** How many requests of `size` bytes use up one block. 1 if the work that they do has no such rhythm. */
export function bufferedCalls(
  driver: Driver,
  size: number,
  keying: Keying,
  image: () => SetupImage | undefined,
): number {
  const costs: number[] = [];
  try {
    const { run, step } = new Stepper(driver, size, image).setUp({ keying });
    while (costs.length * size <= 3 * MAX_BUFFER && run.log.spent < MAX_WORK) {
      const before = run.log.spent;
      step();
      costs.push(run.log.spent - before);
      // A buffer would have been refilled by now.
      if (costs.length * size > MAX_BUFFER + size && new Set(costs.slice(1)).size === 1) return 1;
    }
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
  // The first call may also initialise what is static.
  const later = costs.slice(1);
  const [lightest, heaviest] = [Math.min(...later), Math.max(...later)];
  const heavy = later.flatMap((cost, at) => (cost > HEAVY * lightest && 2 * cost > lightest + heaviest ? [at] : []));
  const gap = heavy[1] - heavy[0];
  const isRegular =
    heavy.every((at, index) => at === heavy[0] + index * gap) && heavy.length >= Math.floor(later.length / gap);
  return heavy.length > 1 && isRegular && gap * size <= MAX_BUFFER ? gap : 1;
}
