// Combines the periods of the parts. That of the whole state is their lcm, so it is the product of the most that each
// can give only if each gives its most and no two share a factor.
import { gcd } from '../../math/euclid';
import { ascending, factorsOf } from '../../math/primes/factors';
import { lcmOf, productOf } from '../../math/primes/modular';
import { isClosed } from './components';
import type { StatePart } from './find';
import type { Feed, PartCycle } from './part';

export type DecidedPart = StatePart & {
  readonly cycle: PartCycle;
  /** By how much it multiplies the period of its feeders, if that is known. */
  readonly gain?: bigint;
  /** Whether it only keeps a place, so that it is no fault if its period divides that of the others. */
  readonly isIndex: boolean;
  /** The bits of its words that its period does not rest on: they are never read, stay 0 or drain away. */
  readonly droppedBits: number;
};

export interface PeriodBounds {
  readonly exact?: Feed['round'];
  readonly multipleOf: bigint;
  readonly atMost: bigint;
}

/** One part that gives less than it could, or two whose periods share `factor`. */
export interface Shortfall {
  readonly parts: readonly DecidedPart[];
  readonly factor?: bigint;
}

/** Of parts that read nothing outside themselves. */
export function periodOf(parts: readonly Pick<DecidedPart, 'cycle'>[], stride = 1n): PeriodBounds {
  const cycles = parts.map(({ cycle }) => cycle);
  const [known, open] = [cycles.flatMap(({ exact }) => exact ?? []), cycles.filter(({ exact }) => !exact)];
  const length = lcmOf(known.map((exact) => exact.length));
  const primes = ascending([...factorsOf(stride).primes, ...known.flatMap((exact) => exact.primes)]);
  return {
    exact: open.length === 0 ? { length: stride * length, primes } : undefined,
    multipleOf: stride * lcmOf([length, ...open.map(({ multipleOf = 1n }) => multipleOf)]),
    atMost: stride * length * productOf(open.map(({ atMost }) => atMost)),
  };
}

/** A word that is computed from others only repeats their period. */
function counts(part: DecidedPart): boolean {
  return !part.isIndex && (part.hasMemory || isClosed(part));
}

/** What the types can give. An index adds only what the period of the others lacks. */
export function mostOf(parts: readonly DecidedPart[]): bigint {
  const counted = parts.filter(counts);
  const lost = parts.filter(({ isIndex, gain }) => isIndex && !gain).map(({ cycle }) => cycle.atMost);
  const own = counted.map(({ cycle: { most }, gain = 0n }) => (gain > most ? gain : most));
  return (productOf([...own, ...lost]) * periodOf(parts).multipleOf) / periodOf(counted).multipleOf;
}

export function shortfallOf(parts: readonly DecidedPart[], { exact }: PeriodBounds): Shortfall | undefined {
  // Nobody expects a chaotic part to go through all its states, so it is blamed only where that settles everything.
  const short = parts.filter(({ cycle, hasTheory, isIndex }) => cycle.cause && !isIndex && (exact || hasTheory));
  if (short.length > 0) return { parts: [short.find(({ hasTheory }) => hasTheory) ?? short[0]] };
  if (!exact && parts.some(({ hasTheory }) => !hasTheory)) return undefined;
  const counted = parts.filter((part) => part.gain && counts(part));
  if (periodOf(counted).multipleOf >= productOf(counted.map(({ gain = 1n }) => gain))) return undefined;
  for (const [at, later] of counted.entries()) {
    for (const earlier of counted.slice(0, at)) {
      const factor = gcd(earlier.gain ?? 1n, later.gain ?? 1n);
      const isFed = later.feeders.includes(parts.indexOf(earlier));
      if (factor > 1n && !isFed) return { parts: [earlier, later], factor };
    }
  }
  throw new Error('the periods of the parts share a factor that no two of them have');
}
