import fc from 'fast-check';
import { fromTo } from '../../../generators/range';

/** The integers modulo p^width. A composite modulus has for p the product of its primes, and no width. */
export interface ResidueRing {
  readonly p: number;
  readonly modulus: number;
}

export interface Ring extends ResidueRing {
  readonly width: number;
}

/** The values of a function at 0, 1, ..., modulus − 1. */
export type ValueTable = ArrayLike<number> & Iterable<number>;

export function ringOf(p: number, width: number): Ring {
  return { p, width, modulus: p ** width };
}

/** The rings of p at each width from `from` to `to`. */
export function ringsOf(p: number, from: number, to = from): Ring[] {
  return fromTo(from, to).map((width) => ringOf(p, width));
}

/** ⌊log_p(value)⌋, and 0 for 0. */
export function floorLog(value: number, p: number): number {
  return value < p ? 0 : 1 + floorLog(Math.floor(value / p), p);
}

/** Picks one of the rings, then the fields of a case in it. */
export function overRings<R extends ResidueRing, Fields>(
  rings: readonly R[],
  fields: (ring: R) => { [Name in keyof Fields]: fc.Arbitrary<Fields[Name]> },
): fc.Arbitrary<Fields & { ring: R }> {
  return fc.oneof(...rings.map((ring) => fc.record<Fields>(fields(ring)).map((drawn) => ({ ring, ...drawn }))));
}
