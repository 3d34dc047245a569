// A generator is judged on the states that its start can reach. This finds its parts there: it leaves out the bits that
// are 0 all along the cycle, and says where bits are lost that were meant to count.
import { usedBits } from '../../../../generators/graph/bounds';
import { joinState, type Machine, stateBits } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { bitLength, mask, popcount } from '../../../../generators/words';
import { advanced, isClosed, machineOf } from '../components';
import { findParts, type StatePart } from '../find';
import type { PartCycle } from '../part';
import { faultyDrain } from '../words/taps';
import { drained, keptWidth, maskedUpdates, type WordMasks } from './widths';

export interface ReachedParts {
  /** Their steps read only the bits in `masks`. */
  readonly parts: readonly StatePart[];
  /** A state of the run from which on that makes no difference. */
  readonly start: bigint;
  readonly masks: WordMasks;
  /** The parts as the types of the words have them. */
  readonly wide: readonly StatePart[];
}

/** The masks for the words of the parts, and the machine at a start from which they hold. */
function masksOf(given: Machine, parts: readonly StatePart[]): { machine: Machine; masks: WordMasks } {
  const masks = new Map<number, bigint>();
  let machine = given;
  for (const { words, step, hasTheory, countedBits } of parts) {
    if (countedBits === undefined) continue;
    const { ones, steps } = drained(machine, words, masks);
    const later = advanced(machine, steps);
    const width = keptWidth(later, words, masks) ?? Infinity;
    // A type that has a theory already would only be disturbed by a mask with holes.
    const left = ones.map(
      (bits) => (hasTheory ? mask(bitLength(bits)) : bits) & mask(Math.min(width, bitLength(bits))),
    );
    const isNarrower = left.some((bits, at) =>
      hasTheory ? bitLength(bits) < usedBits(step.updates[0][at]) : bits !== mask(step.widths[at]),
    );
    if (!isNarrower) continue;
    machine = later;
    words.forEach((word, at) => masks.set(word, left[at]));
  }
  return { machine, masks };
}

/** `controlled` is as in `findParts`. */
export function reachedParts(given: Machine, controlled?: Machine, wide = findParts(given, controlled)): ReachedParts {
  const unchanged = { parts: wide, start: given.start, masks: new Map<number, bigint>(), wide };
  const { machine, masks } = masksOf(given, wide);
  if (masks.size === 0) return unchanged;
  const updates = [maskedUpdates(machine.graph, machine, masks, range(machine.words.length))];
  const parts = findParts({ ...machine, updates }, controlled);
  // A part that drains away altogether is at fault, which it would not be as a constant.
  const idle = (some: readonly StatePart[]): number => some.filter(({ hasMemory }) => !hasMemory).length;
  return idle(parts) > idle(wide) ? unchanged : { parts, start: machine.start, masks, wide };
}

/** What was proved under masks says nothing of a start that has other bits. */
export function withinMasks({ words, step }: StatePart, cycle: PartCycle, { masks }: ReachedParts): PartCycle {
  if (!words.some((word) => masks.has(word))) return cycle;
  const { starts, badStarts, permutes } = cycle;
  const ones = words.map((word, at) => masks.get(word) ?? mask(step.widths[at]));
  const limits = ones.map((bits, at) => [bits, starts?.limits?.[at] ?? bits].reduce((a, b) => (a < b ? a : b)));
  const hasHoles = ones.some((bits) => bits !== mask(bitLength(bits)));
  return {
    ...cycle,
    starts: starts && !hasHoles ? { ...starts, limits } : undefined,
    badStarts: badStarts?.isOneState
      ? badStarts
      : badStarts && { ...badStarts, text: `${badStarts.text}, with 0 in the spare bits` },
    permutes: permutes === 'all' ? 'used' : permutes,
  };
}

/** The bits of a part's words that its period rests on. */
export function keptBits({ words, step, countedBits }: StatePart, { masks }: ReachedParts): number {
  const widths = words.map((word, at) => popcount(masks.get(word) ?? mask(step.widths[at])));
  return countedBits ?? stateBits({ widths });
}

/** The fault of a part that has lost bits which were meant to count. `first` is the generator at its own start. */
export function drainOf(part: StatePart, reached: ReachedParts, first: Machine): Partial<PartCycle> | undefined {
  const written = reached.wide.find(({ words }) => words.includes(part.words[0])) as StatePart;
  const [{ words, step }, kept] = [written, keptBits(part, reached)];
  // What is left of a register may look like a counter, whose type does not say which bits it uses.
  const mayHaveLost = part.keepsPlace || kept < stateBits(part.step);
  if (!part.hasMemory || !isClosed(written) || !mayHaveLost) return undefined;
  const ones = words.map((word, at) => reached.masks.get(word) ?? mask(step.widths[at]));
  const drain = faultyDrain(step, { start: machineOf(first, words).start, ones: joinState(ones, step.widths), kept });
  if (!drain) return undefined;
  const { cause, bits, isShiftedOut } = drain;
  const unknown = { starts: undefined, repair: undefined, badStarts: undefined };
  return {
    ...unknown,
    most: mask(Math.min(kept + bits, stateBits(step))),
    cause,
    permutes: isShiftedOut ? 'not' : undefined,
  };
}
