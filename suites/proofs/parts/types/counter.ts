// A word that counts through a short range and starts again, such as a place in a buffer.
import { mask } from '../../../../generators/words';
import { factorsOf } from '../../../math/primes/factors';
import { magnitude } from '../../../math/primes/modular';
import { isClosed, stepOf } from '../components';
import type { PartType } from '../part';

const MAX_LENGTH = 1 << 15;

export interface CounterShape {
  readonly type: 'counter';
  /** Its cycle through 1, every step of which was evaluated. */
  readonly values: readonly bigint[];
}

/** Any map may have the cycle 0, 1 by chance. Far outside its range, a counter counts on or starts again. */
function countsElsewhere(next: (value: bigint) => bigint, bits: number, length: number): boolean {
  return [3n, 5n, 7n, 11n, 13n].every((divisor) => {
    const value = mask(bits) / divisor;
    const image = next(value);
    return [image, image - value].some((distance) => magnitude(BigInt.asIntN(bits, distance)) <= length + 1);
  });
}

export const counter: PartType<CounterShape> = {
  recognise(component) {
    const { step } = component;
    if (!isClosed(component) || step.words.length > 1) return undefined;
    const [next, values] = [stepOf(step), [1n]];
    for (let jumps = 0; jumps <= 1 && values.length <= MAX_LENGTH;) {
      const last = values[values.length - 1];
      const value = next(last);
      if (value !== last + 1n && value !== last - 1n) jumps++;
      if (value === 1n) {
        const counts = jumps <= 1 && values.length > 1 && countsElsewhere(next, step.widths[0], values.length);
        return counts ? { type: 'counter', values } : undefined;
      }
      if (value === values[values.length - 2]) return undefined;
      values.push(value);
    }
    return undefined;
  },

  decide({ step, values }) {
    const [length, first] = [BigInt(values.length), values.indexOf(step.start)];
    const badStarts = { text: `anything outside its range of ${length} values`, given: first < 0 };
    if (first < 0) {
      return {
        most: length,
        atMost: 1n << BigInt(step.bits),
        badStarts,
        obstacle: 'Its start lies outside its range.',
        lines: [],
      };
    }
    return {
      most: length,
      atMost: length,
      exact: { length, primes: factorsOf(length).primes },
      permutes: 'used',
      badStarts,
      lines: [`It counts through ${length} values.`],
      stateAt: (steps) => values[Number((BigInt(first) + steps) % length)],
    };
  },
};
