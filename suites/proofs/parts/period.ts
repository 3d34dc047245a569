// Decides the period of a whole state: brings the step into the form in which its parts show, and decides each in turn.
import type { Node } from '../../../generators/graph/node';
import { type Machine, stateBits } from '../../../generators/machine';
import { hasControl, withControlAsWord } from '../../../generators/machine/controls';
import type { Context } from '../../core/context';
import { arranged, type Arrangement } from './arrange';
import { isClosed, machineOf } from './components';
import { findParts } from './find';
import { drainOf, keptBits, type ReachedParts, reachedParts, withinMasks } from './reach';
import { plainOf, withEscapes } from './reach/escapes';
import { stuckCycle } from './reach/settings';
import { StartFlags } from './reach/starts';
import { type PeriodOptions, withWalk } from './walk';
import { type DecidedPart, mostOf, type PeriodBounds, periodOf, type Shortfall, shortfallOf } from './whole';

export { type DecidedPart, type PeriodBounds, periodOf };

export interface PartsPeriod extends PeriodBounds {
  /** The generator some steps on, with its control as its last word and its rotating arrays unwound. */
  readonly machine: Machine;
  /** How many of its steps are one step of the parts: more than 1 if it works in blocks. */
  readonly stride: bigint;
  readonly parts: readonly DecidedPart[];
  /** What the types of the parts can give together. */
  readonly most: bigint;
  /** Set if the period is proved to be less than that. */
  readonly shortfall?: Shortfall;
  /** Whether the parts and their `shortFrom` hold for every start. */
  readonly coversAllStarts: boolean;
  /** If not, and if it is known: an expression in the words that is nonzero for starts for which they do. */
  readonly sameFor?: Node;
}

async function decideParts(
  reached: ReachedParts,
  { first, settings, indices }: Arrangement,
  context: Context,
  options: PeriodOptions,
): Promise<DecidedPart[]> {
  const parts: DecidedPart[] = [];
  for (const [at, part] of reached.parts.entries()) {
    const feeders = part.feeders.map((feeder) => parts[feeder]);
    const feed = { parts: feeders, round: periodOf(feeders).exact };
    const feeds = reached.parts.some((other) => other.hasMemory && other.feeders.includes(at));
    const found = await withWalk(part, await part.row.decide(part, feed, context, options), feed, context, options);
    const mayBeStuck = !part.hasMemory && isClosed(part) && !settings.includes(part.words[0]);
    const drain = drainOf(part, reached, first);
    const fault = mayBeStuck ? stuckCycle(first, part.words[0], feeds) : drain;
    const cycle = { ...withinMasks(part, found, reached), ...fault };
    parts.push({
      ...part,
      cycle,
      gain: cycle.exact && feed.round && cycle.exact.length / feed.round.length,
      isIndex: !feeds && !drain && (part.keepsPlace || part.words.every((word) => indices.includes(word))),
      droppedBits: stateBits(part.step) - keptBits(part, reached),
    });
  }
  return parts;
}

/** Gives each part its `shortFrom`, and collects what these take for granted. */
function withConditions(
  parts: readonly DecidedPart[],
  { first, stepped, settings, indices, holdsAtOnce }: Arrangement,
): Pick<PartsPeriod, 'parts' | 'coversAllStarts' | 'sameFor'> {
  const conditions = new StartFlags();
  const assumed = conditions.atStart(first, [...settings, ...indices]);
  const judged = parts.map((part) => {
    const found = part.cycle.starts && conditions.ofStarts(machineOf(stepped, part.words), part.cycle.starts);
    assumed.push(...(found?.assumed ?? []));
    // The first steps differ from the later ones, and may lead a start out of a fixed point.
    const badStarts = holdsAtOnce ? part.cycle.badStarts : undefined;
    return { ...part, cycle: { ...part.cycle, badStarts, shortFrom: found?.shortFrom } };
  });
  const coversAllStarts = assumed.length === 0;
  return {
    parts: judged,
    coversAllStarts,
    sameFor: holdsAtOnce && !coversAllStarts ? conditions.all(assumed) : undefined,
  };
}

export async function decidePeriod(
  given: Machine,
  context: Context,
  options: PeriodOptions = {},
): Promise<PartsPeriod> {
  const arrangement = arranged(withControlAsWord(given));
  const { stepped, unwound, stride, settings, indices } = arrangement;
  const controlled = hasControl(given) && settings.length + indices.length === 0 ? given : undefined;
  const written = findParts(stepped, controlled);
  const { plain, escaping } = plainOf(stepped, written);
  let reached = escaping.length > 0 ? reachedParts(plain, controlled) : undefined;
  let parts = reached && withEscapes(await decideParts(reached, arrangement, context, options), escaping);
  if (!reached || !parts) {
    reached = reachedParts(stepped, controlled, written);
    parts = await decideParts(reached, arrangement, context, options);
  }

  const judged = withConditions(parts, arrangement);
  const bounds = periodOf(parts, stride);
  const [machine, most] = [{ ...unwound, start: reached.start }, stride * mostOf(parts)];
  return { ...bounds, ...judged, machine, stride, most, shortfall: shortfallOf(judged.parts, bounds) };
}
