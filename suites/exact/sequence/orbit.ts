import { limbsOf } from '../../../generators/words';
import type { Bits } from '../../math/bits';
import { bitPlane, bitSequence } from '../../math/blocks';
import { shortestPeriod, wordPeriod } from '../../math/period';
import type { Sequence } from './sequence';

export interface CycleLengths {
  /** The shortest period, in words. */
  readonly period: number;
  /** The number of steps before the state enters its cycle. */
  readonly tail: number;
}

/** One shortest period of a sequence, from the point where the state enters its cycle. */
export interface Orbit extends CycleLengths {
  /** As engines give them: 32-bit limbs, lowest first. */
  readonly words: Uint32Array;
  /** The shortest period of the words written out as bits. */
  bitCycle(): Bits;
  /** The shortest period of each bit's own sequence. */
  planes(): readonly Bits[];
}

/** `cycle` holds any whole number of periods. */
export function orbitOf(cycle: Uint32Array, { bits, bitOrder }: Sequence, tail = 0): Orbit {
  const period = wordPeriod(cycle, bits);
  const words = cycle.subarray(0, period * limbsOf(bits));
  let bitCycle: Bits | undefined;
  let planes: Bits[] | undefined;
  return {
    period,
    tail,
    words,
    bitCycle: () => (bitCycle ??= shortestPeriod(bitSequence(words, bits, bitOrder))),
    planes: () => (planes ??= Array.from({ length: bits }, (_, bit) => shortestPeriod(bitPlane(words, bits, bit)))),
  };
}
