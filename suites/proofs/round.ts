import type { Machine } from '../../generators/machine';
import { primesOf } from '../math/primes/factors';
import { lfsrOrbit } from './lfsr';

/** One round of the control. */
export interface Round {
  /** m. */
  readonly length: bigint;
  /** The distinct primes of m. */
  readonly primes: readonly bigint[];
  /** The steps that the control takes to reach its cycle. */
  readonly tail: number;
}

/** Undefined if the period of an LFSR is out of reach. */
export function roundOf({ control }: Machine): Round | undefined {
  if (control.kind === 'list') {
    const { length } = control.values;
    return { length: BigInt(length), primes: primesOf(length).map(BigInt), tail: 0 };
  }
  const orbit = lfsrOrbit(control);
  return orbit && { length: orbit.period, primes: orbit.primes, tail: orbit.tail };
}
