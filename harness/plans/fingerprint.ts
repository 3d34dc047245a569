// A hash of what a generator computes, however it is written. Baselines store it, so what is hashed must not change.
import { createHash, type Hash } from 'node:crypto';
import { isInputError } from '../../generators/errors';
import { type Machine, type Position, referenceMachine, startOf, stateBits } from '../../generators/machine';
import type { Subject } from '../../generators/subject';
import { seededBytes } from '../../suites/core/random';

const DRAWN_STATES = 768;
const EDGES = 64;
/** A state of at most this many bits is tried at every value. */
const ENUMERATED_BITS = 10;
const STATES_PER_CONTROL_WORD = 16;
const MAX_POSITIONS = 65_536;
const KEYSTREAM_WORDS = 65_536;
const OTHER_KEYS = 4;
const BYTES_PER_OTHER_KEY = 1024;

function drawn(label: string, bits: number, count: number): bigint[] {
  const length = Math.ceil(bits / 8);
  const bytes = Buffer.from(seededBytes(`fingerprint ${label}`, length * count));
  return Array.from({ length: count }, (_, index) =>
    BigInt.asUintN(bits, BigInt(`0x${bytes.toString('hex', index * length, (index + 1) * length)}`)),
  );
}

/** Fixed states across the space: even, sparse and dense ones, and the edges at which long carries run. */
function spreadStates(bits: number): bigint[] {
  if (bits <= ENUMERATED_BITS) return Array.from({ length: 2 ** bits }, (_, state) => BigInt(state));
  const [a, b, c] = ['a', 'b', 'c'].map((label) => drawn(label, bits, DRAWN_STATES / 3));
  const count = Math.min(bits, EDGES);
  const powers = Array.from({ length: count }, (_, index) => 1n << BigInt(Math.floor((index * bits) / count)));
  return [
    ...a.flatMap((state, index) => [state, state & b[index] & c[index], state | b[index] | c[index]]),
    ...powers.flatMap((power) => [power, power - 1n, BigInt.asUintN(bits, -power), BigInt.asUintN(bits, ~power)]),
  ];
}

function spreadPositions(machine: Machine): Position[] {
  const { control } = machine;
  const states = spreadStates(stateBits(machine));
  if (control.kind === 'lfsr') {
    return drawn('clock', control.degree, states.length).map((clock, index) => ({ state: states[index], clock }));
  }
  const { length } = control.values;
  const each = Math.max(STATES_PER_CONTROL_WORD, Math.ceil((Math.min(length, 4) * states.length) / length));
  return Array.from({ length: Math.min(MAX_POSITIONS, each * length) }, (_, index) => {
    const clock = index % length;
    return { state: states[(clock * each + Math.floor(index / length)) % states.length], clock: BigInt(clock) };
  });
}

/** One step from each of many positions. `drawsStart` leaves out a start that comes from the seed. */
export function machineFingerprint(machine: Machine, drawsStart = false): string {
  const reference = referenceMachine(machine);
  const start = startOf(machine);
  const hash = createHash('sha256').update(`${machine.outputBits} ${drawsStart ? '' : start.state} ${start.clock}`);
  for (const position of spreadPositions(machine)) {
    const { state, clock } = reference.next(position);
    hash.update(` ${[state, clock, reference.output(position)].map((value) => value.toString(16))}`);
  }
  return hash.digest('hex');
}

/** Each part that code can give, as a way to add it to a hash. */
const CODE_PARTS: readonly ((subject: Subject, hash: Hash) => unknown)[] = [
  async (subject, hash) => {
    const bytes = new Uint8Array((KEYSTREAM_WORDS / 8) * subject.wordBits);
    (await subject.open()).fill(bytes);
    hash.update(bytes);
  },
  async (subject, hash) => {
    const { key, iv } = subject.keying;
    for (let index = 0; index < OTHER_KEYS && key.length + iv.length > 0; index++) {
      const [drawnKey, drawnIv] = [key, iv].map(({ length }, part) => seededBytes(`keying ${index} ${part}`, length));
      const bytes = new Uint8Array(BYTES_PER_OTHER_KEY);
      (await subject.open({ key: drawnKey, iv: drawnIv })).fill(bytes);
      hash.update(bytes);
    }
  },
  ({ state }, hash) =>
    state &&
    hash.update(`${spreadStates(state.bits).map((x) => [state.step(x, state.bits), state.output?.(x, state.bits)])}`),
  ({ cores = [] }, hash) => hash.update(`${cores.map(({ machine }) => machineFingerprint(machine))}`),
  ({ outputFunction: output }, hash) =>
    output && hash.update(`${spreadStates(output.inputBits).map((input) => output.apply(input))}`),
];

/** Of a cipher or a plug-in. */
export async function codeFingerprint(subject: Subject): Promise<string> {
  const hash = createHash('sha256');
  for (const add of CODE_PARTS) {
    try {
      await add(subject, hash);
    } catch (error) {
      // The job did not ask for these inputs, so a plug-in may refuse them.
      if (!isInputError(error)) throw error;
      hash.update('refused');
    }
  }
  return hash.digest('hex');
}
