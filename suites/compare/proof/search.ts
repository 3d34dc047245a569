// Looks for keys that reach a difference which samples miss. The setups and the first strides are swept, and whatever
// looks equal without a proof, such as a comparison that has never been seen to hold, is taken to be so. That it is not
// is a rare event, and the solver is asked for a key that brings it about. The keys are only suggestions: the caller
// runs them.
import { byteName, type Keying, type KeyingPart } from '../../../generators/machine/keying';
import { attempt, Budget } from '../../math/budget';
import { CircuitSolver, type SatModel, type Signal } from '../../math/sat';
import type { SignalPair } from '../../math/sat/window';
import { wordValue } from '../../proofs/common/circuits';
import { MAX_GATES, SetupCircuit, warmUpOf } from './start';
import { Sweeper } from './sweeper';
import { advance, type Both, onBoth, type StepSystem, stridesOf } from './system';

const SWEEP_WORK = 60_000_000;
/** Each event gets a short try before any gets a long one. */
const TRIES = [
  { each: 500_000, all: 20_000_000 },
  { each: 20_000_000, all: 60_000_000 },
];
/** The most that are taken from the setups, from the warm-up, and from the strides that give output. */
const MAX_EVENTS = 24;
const STRIDES_OF_OUTPUT = 3;

/** The earliest come first, since the solver has to work back from an event to the key. */
function rareEvents(systems: Both<StepSystem>): { setups: SetupCircuit; events: Set<Signal> } {
  const events = new Set<Signal>();
  let room = MAX_EVENTS;
  const note = (pairs: readonly SignalPair[]): void => {
    const { circuit } = sweeper;
    const event = pairs.reduce((any, pair) => circuit.or(any, circuit.xor(...pair)), circuit.zero);
    if (event !== circuit.zero && room-- > 0) events.add(event);
  };
  const sweeper = new Sweeper(new Budget(MAX_GATES), new Budget(SWEEP_WORK), 1, note);
  const setups = new SetupCircuit(sweeper);
  const [strides, { common }] = [stridesOf(systems), warmUpOf(systems)];
  attempt(() => {
    let states = setups.starts(systems);
    for (let stride = -common; stride < STRIDES_OF_OUTPUT; stride++) {
      if (stride === -common || stride === 0) room = MAX_EVENTS;
      const taken = onBoth((side) => advance(systems[side], sweeper.bitsWith, states[side], strides[side]));
      states = onBoth((side) => taken[side].next);
      const [left = [], right = []] = stride < 0 ? [] : taken.map((one) => one.output());
      note(left.map((signal, bit) => [signal, right[bit]]));
    }
  });
  return { setups, events };
}

/** `like` gives the lengths of the key and the IV. */
export function* suspectKeys(systems: Both<StepSystem>, like: Keying): Generator<Keying> {
  const { setups, events } = rareEvents(systems);
  const bytesOf = (part: KeyingPart, model: SatModel): Uint8Array =>
    Uint8Array.from(like[part], (_, index) => Number(wordValue(setups.bytes.get(byteName(part, index)) ?? [], model)));
  for (const { each, all } of TRIES) {
    const work = new Budget(all);
    for (const event of events) {
      // A new solver has only this event's gates to satisfy.
      const model = attempt(() => new CircuitSolver(setups.sweeper.circuit).satisfy([event], new Budget(each, work)));
      if (model) events.delete(event);
      if (model && model !== 'none') yield { key: bytesOf('key', model), iv: bytesOf('iv', model) };
    }
  }
}
