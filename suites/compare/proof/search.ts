// Looks for keys that reach a difference which samples miss. The setups and the first strides are swept, and whatever
// looks equal without a proof, such as a comparison that has never been seen to hold, is a rare event. The solver is
// asked for a key that brings each about. The keys are only suggestions: the caller runs them.
import { byteName, type Keying, type KeyingPart } from '../../../generators/machine/keying';
import { attempt, Budget } from '../../math/budget';
import { CircuitSolver, type SatModel, type Signal } from '../../math/sat';
import type { SignalPair } from '../../math/sat/window';
import { wordValue } from '../../proofs/common/circuits';
import { MAX_GATES, SetupCircuit, warmUpOf } from './start';
import { advance, type Both, onBoth, type StepSystem, stridesOf } from './system';

const SWEEP_WORK = 30_000_000;
const SEARCH_WORK = 120_000_000;
/** Each event gets a short try before any gets a long one. */
const EVENT_WORK = [1_000_000, 30_000_000];
const MAX_EVENTS = 64;
const STRIDES_OF_OUTPUT = 3;

function anyDiffers({ sweeper }: SetupCircuit, pairs: readonly SignalPair[]): Signal {
  const { circuit } = sweeper;
  return pairs.reduce((any, pair) => {
    const [left, right] = pair.map((signal) => sweeper.equalities.representative(signal));
    return circuit.or(any, circuit.xor(left, right));
  }, circuit.zero);
}

/** The earliest come first, since the solver has to work back from an event to the key. */
function rareEvents(setups: SetupCircuit, systems: Both<StepSystem>): Signal[] {
  const { sweeper } = setups;
  const [strides, { common }] = [stridesOf(systems), warmUpOf(systems)];
  const events = new Set<Signal>();
  const collect = (most: number): void => {
    for (const pairs of sweeper.equalities.doubts.splice(0).slice(0, most)) events.add(anyDiffers(setups, pairs));
  };
  attempt(() => {
    let states = setups.starts(systems);
    collect(MAX_EVENTS);
    for (let stride = -common; stride < STRIDES_OF_OUTPUT; stride++) {
      const taken = onBoth((side) => advance(systems[side], sweeper.bitsWith, states[side], strides[side]));
      states = onBoth((side) => taken[side].next);
      const [left = [], right = []] = stride < 0 ? [] : taken.map((one) => one.output());
      collect(stride < 0 && events.size >= MAX_EVENTS ? 0 : MAX_EVENTS);
      events.add(
        anyDiffers(
          setups,
          left.map((signal, bit) => [signal, right[bit]]),
        ),
      );
    }
  });
  return [...events].filter((event) => event !== 0);
}

/** `like` gives the lengths of the key and the IV. */
export function* suspectKeys(systems: Both<StepSystem>, like: Keying): Generator<Keying> {
  const setups = new SetupCircuit(new Budget(MAX_GATES), new Budget(SWEEP_WORK), 1);
  const work = new Budget(SEARCH_WORK);
  const bytesOf = (part: KeyingPart, model: SatModel): Uint8Array =>
    like[part].map((_, index) => Number(wordValue(setups.bytes.get(byteName(part, index)) ?? [], model)));
  const events = new Set(rareEvents(setups, systems));
  for (const share of EVENT_WORK) {
    for (const event of events) {
      // A new solver has only this event's gates to satisfy.
      const model = attempt(() => new CircuitSolver(setups.sweeper.circuit).satisfy([event], new Budget(share, work)));
      if (model) events.delete(event);
      if (model && model !== 'none') yield { key: bytesOf('key', model), iv: bytesOf('iv', model) };
    }
  }
}
