import type { Bindings } from '../../../generators/graph/evaluate';
import { mask } from '../../../generators/words';
import { casesAt, firstCases } from './controls';
import type { ClockFunction } from './method';

const MULTIPLIER = 6364136223846793005n;

/** Words from a fixed seed, so that a design always gets the same witness. */
export function randomWords(seed = 1n): (bits: number) => bigint {
  let state = seed;
  return (bits) => {
    let word = 0n;
    for (let filled = 0; filled < bits; filled += 32) {
      state = BigInt.asUintN(64, state * MULTIPLIER + 1n);
      word = (word << 32n) | (state >> 32n);
    }
    return word & mask(bits);
  };
}

/** Inputs on which faults tend to show: 0, −1, random words, and words with long runs that let carries travel. */
export function* samplePoints(clock: ClockFunction, count: number): Generator<Bindings> {
  const { bits, words, controls } = clock;
  const random = randomWords();
  const listed = firstCases(casesAt(clock, bits), controls.kind === 'all' ? 2 : count);
  const word = (index: number): bigint => {
    if (index < 2) return index === 0 ? 0n : mask(bits);
    const run = mask(Number(random(16)) % (bits + 1));
    return [random(bits), random(bits) | run, random(bits) & ~run, mask(bits) & ~random(3)][index % 4];
  };
  for (let index = 0; index < count; index++) {
    const control =
      controls.kind === 'all' && index >= 2
        ? Object.fromEntries(controls.names.map((name) => [name, random(Math.min(bits, controls.degree)) || 1n]))
        : listed[index % listed.length];
    yield { ...control, ...Object.fromEntries(words.map((name) => [name, word(index)])) };
  }
}
