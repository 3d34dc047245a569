// The work of every test here is setups: many keys and IVs in, and the start of each keystream out.
import { laneBatch } from '../../../generators/lanes/batch';
import { laneProgram } from '../../../generators/lanes/program';
import type { SetupBatch, Subject } from '../../../generators/subject';
import { seededBytes } from '../../core/random';

/** `inputs` holds each key followed by its IV. The result holds the first `length` bytes of each keystream. */
export type Setups = (inputs: Uint8Array, length: number) => Promise<Uint8Array>;

/** A function of WebAssembly has at most 50,000 locals, and compiles slowly long before that. */
const MOST_OPERATIONS = { always: 10_000, withoutOwnBatches: 40_000 };
/** The graph of a setup in C can take seconds to build, which only much work repays. */
const SETUPS_BEFORE_LANES = 2 ** 20;
const CHECKED_BYTES = 64;

function inputBytesOf({ keying }: Subject): number {
  return keying.key.length + keying.iv.length;
}

function oneByOne(subject: Subject): Setups {
  const [size, keyBytes] = [inputBytesOf(subject), subject.keying.key.length];
  return async (inputs, length) => {
    const outputs = new Uint8Array((inputs.length / size) * length);
    for (let from = 0, to = 0; from < inputs.length; from += size, to += length) {
      const keying = { key: inputs.subarray(from, from + keyBytes), iv: inputs.subarray(from + keyBytes, from + size) };
      (await subject.open(keying)).fill(outputs.subarray(to, to + length));
    }
    return outputs;
  };
}

function batched(subject: Subject, batch: SetupBatch): Setups {
  return async (inputs, length) => {
    const outputs = new Uint8Array((inputs.length / inputBytesOf(subject)) * length);
    batch(inputs, length, outputs);
    return outputs;
  };
}

async function inLanes(subject: Subject): Promise<Setups | undefined> {
  const family = subject.design?.family();
  if (!family || 'reason' in family) return undefined;
  const program = laneProgram(family);
  const { operations, slowOperations } = program;
  const repays = subject.batches
    ? operations <= MOST_OPERATIONS.always && slowOperations <= operations / 16
    : operations <= MOST_OPERATIONS.withoutOwnBatches;
  if (!repays) return undefined;
  const setups = batched(subject, await laneBatch(program));
  const input = seededBytes('lanes', inputBytesOf(subject));
  if (Buffer.compare(await setups(input, CHECKED_BYTES), await oneByOne(subject)(input, CHECKED_BYTES)) !== 0) {
    throw new Error('the setups in SIMD lanes do not give the keystream of the subject');
  }
  return setups;
}

/** The fastest way that the subject allows: SIMD lanes, its own batches, or one keystream after the other. */
export async function setupsOf(subject: Subject): Promise<Setups> {
  if (!subject.batches) return (await inLanes(subject)) ?? oneByOne(subject);
  const own = batched(subject, await subject.batches());
  let [lanes, done]: [Promise<Setups | undefined> | undefined, number] = [undefined, 0];
  return async (inputs, length) => {
    done += inputs.length / inputBytesOf(subject);
    if (done > SETUPS_BEFORE_LANES) lanes ??= inLanes(subject);
    return ((await lanes) ?? own)(inputs, length);
  };
}
