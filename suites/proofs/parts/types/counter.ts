// A word that counts through a short range and starts again, such as a place in a buffer.
import { factorsOf } from '../../../measures/primes/factors';
import { isClosed, stepOf } from '../components';
import type { PartType } from '../part';

const MAX_LENGTH = 1 << 15;

export interface CounterShape {
  readonly type: 'counter';
  /** Its cycle through 1, every step of which was evaluated. */
  readonly values: readonly bigint[];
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
      if (value === 1n) return jumps <= 1 && values.length > 1 ? { type: 'counter', values } : undefined;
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
