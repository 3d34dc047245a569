// A word that counts through a short range and starts again, such as a place in a buffer.
import { LIMITS } from '../../../../generators/limits';
import { factorsOf } from '../../../math/primes/factors';
import { isClosed, stepOf } from '../components';
import { countsElsewhere } from '../indices/counting';
import type { PartType } from '../part';

/** The longest list of control words is counted through. */
const MAX_LENGTH = LIMITS.controlWords;

export interface CounterShape {
  readonly type: 'counter';
  /** Its cycle through 1, every step of which was evaluated. */
  readonly values: readonly bigint[];
}

export const counter: PartType<CounterShape> = {
  traits: { keepsPlace: true },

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
    if (first < 0) {
      return {
        most: length,
        atMost: 1n << BigInt(step.bits),
        obstacle: 'Its start lies outside its range.',
        lines: [],
      };
    }
    return {
      most: length,
      atMost: length,
      exact: { length, primes: factorsOf(length).primes },
      permutes: 'used',
      starts: values.every((value) => value < length) ? { limits: [length - 1n], short: [] } : undefined,
      lines: [`It counts through ${length} values.`],
      stateAt: (steps) => values[Number((BigInt(first) + steps) % length)],
    };
  },
};
