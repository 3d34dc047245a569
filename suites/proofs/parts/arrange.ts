// Brings a step into the form in which its parts show: a flag that is set once becomes a constant, an array under a
// rotating index a shift register, and a buffer's refill one step.
import type { Machine } from '../../../generators/machine';
import { advanced } from './components';
import { inBlocks } from './indices/blocks';
import { lapsOf } from './indices/laps';
import { unwind } from './indices/ring';
import { settingsOf, withSettings } from './reach/settings';

/** Steps, beyond one a word, in which a start sheds the bits that its parts do not use. */
const SETTLING_STEPS = 8;
const MAX_SETTLING_STEPS = 256;

export interface Arrangement {
  /** The generator as it was given. */
  readonly first: Machine;
  /** The same with its arrays unwound, from some state of its run. */
  readonly unwound: Machine;
  /** `stride` steps of that at a time, from a state that has settled. */
  readonly stepped: Machine;
  readonly stride: bigint;
  /** The words that are set once, and those that only keep a place. */
  readonly settings: readonly number[];
  readonly indices: readonly number[];
  /** Whether those words have their lasting values and cycles from the very first state on. */
  readonly holdsAtOnce: boolean;
}

/** The machine must have no control. */
export function arranged(first: Machine): Arrangement {
  const later = advanced(first, SETTLING_STEPS);
  const settings = settingsOf(later);
  const indicesOf = (machine: Machine): string =>
    lapsOf(machine)
      .flatMap(({ values }) => [...values.keys()])
      .join();
  const lasting = indicesOf(later);
  const holdsAtOnce = settingsOf(first).length === settings.length && (!lasting || indicesOf(first) === lasting);
  const rings = unwind(withSettings(holdsAtOnce ? first : later, settings));
  const blocks = inBlocks(rings.machine);
  const steps = SETTLING_STEPS + Math.min(first.words.length, MAX_SETTLING_STEPS);
  return {
    first,
    unwound: rings.machine,
    stepped: advanced((blocks ?? rings).machine, steps),
    stride: blocks?.stride ?? 1n,
    settings,
    indices: [...rings.indices, ...(blocks?.indices ?? [])],
    holdsAtOnce,
  };
}
