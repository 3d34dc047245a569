// Decides each part, and combines them into the period of the whole state.
import type { Machine } from '../../../generators/machine';
import type { Context } from '../../core/context';
import { gcd } from '../../math/euclid';
import { ascending, factorsOf } from '../../math/primes/factors';
import { lcmOf, productOf } from '../../math/primes/modular';
import { stepOf } from './components';
import { findParts, type StatePart } from './find';
import type { Feed, PartCycle } from './part';
import { inBlocks } from './indices/blocks';
import { unwind } from './indices/ring';
import { type PeriodOptions, withWalk } from './walk';
import { drained } from './reach/widths';
import { settingsOf, stuckCycle, withSettings } from './reach/settings';

/** Steps, beyond one a word, in which a start sheds the bits that its parts do not use. */
const SETTLING_STEPS = 8;
const MAX_SETTLING_STEPS = 256;

export type DecidedPart = StatePart & {
  readonly cycle: PartCycle;
  /** By how much it multiplies the period of its feeders, if that is known. */
  readonly gain?: bigint;
  /** Whether it only keeps a place, so that it is no fault if its period divides that of the others. */
  readonly isIndex: boolean;
};

export interface PeriodBounds {
  readonly exact?: Feed['round'];
  readonly multipleOf: bigint;
  readonly atMost: bigint;
}

export interface PartsPeriod extends PeriodBounds {
  /** The generator some steps on, with its rotating arrays unwound. */
  readonly machine: Machine;
  /** How many of its steps are one step of the parts: more than 1 if it works in blocks. */
  readonly stride: bigint;
  readonly parts: readonly DecidedPart[];
  /** What the types of the parts can give together. */
  readonly most: bigint;
  /** Set if the period is proved to be less than that: by one part, or by two whose periods share `factor`. */
  readonly shortfall?: { readonly parts: readonly DecidedPart[]; readonly factor?: bigint };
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

function counts({ isIndex, type }: DecidedPart): boolean {
  return !isIndex && type !== 'copy';
}

/** What the types can give. An index adds only what the period of the others lacks. */
function mostOf(parts: readonly DecidedPart[]): bigint {
  const counted = parts.filter(counts);
  const lost = parts.filter(({ isIndex, gain }) => isIndex && !gain).map(({ cycle }) => cycle.atMost);
  const own = counted.map(({ cycle: { most }, gain = 0n }) => (gain > most ? gain : most));
  return (productOf([...own, ...lost]) * periodOf(parts).multipleOf) / periodOf(counted).multipleOf;
}

function shortfallOf(parts: readonly DecidedPart[], { exact }: PeriodBounds): PartsPeriod['shortfall'] {
  // Nobody expects a chaotic part to go through all its states, so it is blamed only where that settles everything.
  const short = parts.filter(({ cycle, type, isIndex }) => cycle.cause && !isIndex && (exact || type !== 'chaotic'));
  if (short.length > 0) return { parts: [short.find(({ type }) => type !== 'chaotic') ?? short[0]] };
  if (!exact && parts.some(({ type }) => type === 'chaotic')) return undefined;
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

function settled(machine: Machine, steps: number): Machine {
  const next = stepOf(machine);
  let { start } = machine;
  for (let step = 0; step < steps; step++) start = next(start);
  return { ...machine, start };
}

/** A chaotic part may have a type once the bits that drain away are left out. */
function partsOf(machine: Machine): { found: StatePart[]; start: bigint } {
  const found = findParts(machine);
  const chaotic = found.flatMap(({ type, words }) => (type === 'chaotic' ? words : []));
  const narrow = drained(machine, chaotic);
  if (!narrow) return { found, start: machine.start };
  const { start } = settled(machine, narrow.steps + SETTLING_STEPS);
  const typed = findParts({ ...narrow.machine, start });
  // A part that drains away altogether is at fault, which it would not be as a constant.
  const idle = (parts: StatePart[]): number =>
    parts.filter(({ type }) => type === 'copy' || type === 'constant').length;
  return idle(typed) > idle(found) ? { found, start: machine.start } : { found: typed, start };
}

/** The machine must have no control. */
export async function decidePeriod(
  given: Machine,
  context: Context,
  options: PeriodOptions = {},
): Promise<PartsPeriod> {
  const begun = settled(given, SETTLING_STEPS);
  const settings = settingsOf(begun);
  const unwound = unwind(withSettings(begun, settings));
  const blocks = inBlocks(unwound.machine);
  const { stride = 1n, indices = [] } = blocks ?? {};
  const stepped = settled((blocks ?? unwound).machine, Math.min(given.words.length, MAX_SETTLING_STEPS));
  const { found, start } = partsOf(stepped);
  const parts: DecidedPart[] = [];
  for (const [at, part] of found.entries()) {
    const feeders = part.feeders.map((feeder) => parts[feeder]);
    const feed = { parts: feeders, round: periodOf(feeders).exact };
    const feeds = found.some(({ feeders, type }) => feeders.includes(at) && type !== 'copy');
    const mayBeStuck = part.type === 'constant' && !settings.includes(part.words[0]);
    const cycle = {
      ...(await withWalk(part, await part.row.decide(part, feed, context, options), feed, context, options)),
      ...(mayBeStuck && stuckCycle(given, part.words[0], feeds)),
    };
    const keepsPlace =
      part.type === 'counter' || part.words.every((word) => [...unwound.indices, ...indices].includes(word));
    const isIndex = keepsPlace && !feeds;
    parts.push({ ...part, cycle, gain: cycle.exact && feed.round && cycle.exact.length / feed.round.length, isIndex });
  }
  const bounds = periodOf(parts, stride);
  const machine = { ...unwound.machine, start };
  return { ...bounds, machine, stride, parts, most: stride * mostOf(parts), shortfall: shortfallOf(parts, bounds) };
}
