import type { Bindings } from '../../../generators/graph/evaluate';
import { mask } from '../../../generators/words';
import { Random } from '../../core/random';
import { casesAt, firstCases } from './controls';
import type { ClockFunction } from './clock-function';

/** Inputs on which faults tend to show: 0, −1, random words, and words with long runs that let carries travel. */
export function* samplePoints(clock: ClockFunction, count: number): Generator<Bindings> {
  const { bits, words, controls } = clock;
  // A fixed seed, so that a design always gets the same witness.
  const random = new Random('sample points');
  const listed = firstCases(casesAt(clock, bits), controls.kind === 'all' ? 2 : count);
  const word = (index: number): bigint => {
    if (index < 2) return index === 0 ? 0n : mask(bits);
    const run = mask(Number(random.bits(16)) % (bits + 1));
    return [random.bits(bits), random.bits(bits) | run, random.bits(bits) & ~run, mask(bits) & ~random.bits(3)][
      index % 4
    ];
  };
  for (let index = 0; index < count; index++) {
    const control =
      controls.kind === 'all' && index >= 2
        ? Object.fromEntries(controls.names.map((name) => [name, random.bits(Math.min(bits, controls.degree)) || 1n]))
        : listed[index % listed.length];
    yield { ...control, ...Object.fromEntries(words.map((name) => [name, word(index)])) };
  }
}
