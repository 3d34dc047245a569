import { joinState, type Machine, type Position, splitState, startOf, stateBits } from '../machine';
import { range } from '../range';
import { limbsOf, readWord, writeWord } from '../words';
import { clockOf } from './clock';
import { RegisterFile } from './emit';
import type { Engine } from './engine';
import { Layout } from './layout';
import { type PositionAddresses, type Walks, walksText } from './walks';

/** Small enough to stay in the cache. Short calls also let the optimising compiler take over: it cannot in mid-call. */
const BUFFER_BYTES = 1 << 18;
const STEPS_A_CALL = 1 << 18;

export async function compiledEngine(machine: Machine): Promise<Engine> {
  const layout = new Layout();
  const file = new RegisterFile(layout);
  const clock = clockOf(machine.control, file.of(machine.graph.bits), layout);
  const [wordLimbs, clockLimbs] = [machine.updates[0].map(({ bits }) => limbsOf(bits)), 2 * clock.chunks];
  const [here, target] = range(2).map(() => ({
    words: wordLimbs.map((limbs) => layout.reserve(4 * limbs)),
    clock: layout.reserve(4 * clockLimbs),
  }));
  const buffer = layout.reserve(BUFFER_BYTES);
  const { calls, memory } = await layout.instantiate<Walks>(walksText(machine, file, clock, [here, target], buffer));
  const at = (address: number): Uint32Array => memory.subarray(address / 4);

  const write = (place: PositionAddresses, position: Position): void => {
    splitState(machine, position.state).forEach((word, i) => writeWord(at(place.words[i]), 0, wordLimbs[i], word));
    writeWord(at(place.clock), 0, clockLimbs, position.clock);
  };
  const read = (): Position => {
    const values = here.words.map((address, i) => readWord(at(address), 0, wordLimbs[i]));
    return { state: joinState(values, machine.widths), clock: readWord(at(here.clock), 0, clockLimbs) };
  };
  const atOnce = (bits: number): number => Math.floor(BUFFER_BYTES / (4 * limbsOf(bits)));
  const collect = (walk: Walks['states'], count: number, bits: number, into?: Uint32Array): Uint32Array => {
    const limbs = limbsOf(bits);
    const block = into ?? new Uint32Array(count * limbs);
    for (let done = 0; done < count; done += atOnce(bits)) {
      const steps = walk(Math.min(atOnce(bits), count - done));
      block.set(at(buffer).subarray(0, steps * limbs), done * limbs);
    }
    return block;
  };
  const outputBits = machine.outputs ? machine.outputBits : stateBits(machine);
  const lendOutputs = (most: number): Uint8Array =>
    new Uint8Array(memory.buffer, buffer, (calls.outputs(Math.min(most, atOnce(outputBits))) * outputBits) / 8);

  write(here, startOf(machine));
  return {
    get position() {
      return read();
    },
    set position(position) {
      write(here, position);
    },
    states: (count) => collect(calls.states, count, stateBits(machine)),
    outputs: (count, into) => collect(calls.outputs, count, outputBits, into),
    ...(outputBits % 32 === 0 && { lendOutputs }),
    advance(limit, goal) {
      if (goal) write(target, goal);
      for (let done = 0; done < limit;) {
        if (!goal) done += calls.states(Math.min(atOnce(stateBits(machine)), limit - done));
        else {
          done += calls.seek(Math.min(STEPS_A_CALL, limit - done));
          const { state, clock: now } = read();
          if (state === goal.state && now === goal.clock) return done;
        }
      }
      return limit;
    },
  };
}
