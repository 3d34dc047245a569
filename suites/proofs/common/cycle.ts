// Finds the cycle that an engine falls into, in constant memory.
import type { Engine } from '../../../generators/engine/engine';
import type { Position } from '../../../generators/machine';

/** A cycle of positions: the state and the control's clock together. */
export interface Cycle {
  /** The number of steps before the cycle is entered. */
  readonly tail: number;
  readonly length: number;
  readonly start: Position;
  readonly entry: Position;
}

export interface WalkOptions {
  /** The walk gives up after this many steps. */
  readonly limit: number;
  /** Whether every step is known to be a bijection, so that the start is on the cycle. */
  readonly invertible: boolean;
  /** The steps that the control takes to reach its own cycle. */
  readonly controlTail: number;
  progress(steps: number): void;
}

const STEPS_BETWEEN_REPORTS = 2 ** 22;
const FIRST_WINDOW = 256;
const BLOCK = 4096;

/** Brent's method: wait for a position to come back, and mark a new one each time the wait has doubled. */
export function cycleLength(
  engine: Engine,
  { limit, invertible, progress }: Omit<WalkOptions, 'controlTail'>,
): number | undefined {
  let walked = 0;
  for (let window = invertible ? limit : FIRST_WINDOW; walked < limit; window *= 2) {
    const mark = engine.position;
    const marked = walked;
    const end = Math.min(limit, walked + window);
    while (walked < end) {
      walked += engine.advance(Math.min(STEPS_BETWEEN_REPORTS, end - walked), mark);
      const { state, clock } = engine.position;
      if (state === mark.state && clock === mark.clock) return walked - marked;
      progress(walked);
    }
  }
  return undefined;
}

/** After how many steps the engine is back at `start`, if that is at most `limit`. */
export function stepsToReturn(
  engine: Engine,
  start: Position,
  limit: number,
  progress: WalkOptions['progress'] = () => undefined,
): number | undefined {
  engine.position = start;
  return cycleLength(engine, { limit, invertible: true, progress });
}

export function positionAfter(engine: Engine, from: Position, steps: number): Position {
  engine.position = from;
  for (let left = steps; left > 0;) left -= engine.advance(Math.min(left, STEPS_BETWEEN_REPORTS));
  return engine.position;
}

/** The first i below `count` for which `sought` accepts "words i and i + lag, counted from `from`, are equal". */
export function findAtLag(
  engine: Engine,
  sequence: 'states' | 'outputs',
  { from, lag, count }: { from: Position; lag: number; count: number },
  sought: 'equal' | 'different',
): number | undefined {
  const positions = [from, positionAfter(engine, from, lag)];
  for (let done = 0, size = 16; done < count; done += size, size = Math.min(2 * size, BLOCK)) {
    const [behind, ahead] = positions.map((position, index) => {
      engine.position = position;
      const block = engine[sequence](size);
      positions[index] = engine.position;
      return block;
    });
    const limbs = behind.length / size;
    for (let word = 0; word < size; word++) {
      let limb = word * limbs;
      while (limb < (word + 1) * limbs && behind[limb] === ahead[limb]) limb++;
      if ((limb === (word + 1) * limbs) === (sought === 'equal')) return done + word;
    }
  }
  return undefined;
}

/** Walks from the engine's position. Undefined if the cycle does not close within the limit. */
export function findCycle(engine: Engine, options: WalkOptions): Cycle | undefined {
  const start = engine.position;
  const length = cycleLength(engine, options);
  if (length === undefined) return undefined;
  if (options.invertible) return { tail: 0, length, start, entry: start };
  // The length is a whole number of rounds, so from here on equal states at this lag have equal clocks too.
  const from = positionAfter(engine, start, options.controlTail);
  const steps = findAtLag(engine, 'states', { from, lag: length, count: options.limit }, 'equal');
  if (steps === undefined) throw new Error('a walk that closed a cycle could not be repeated');
  return { tail: options.controlTail + steps, length, start, entry: positionAfter(engine, from, steps) };
}
