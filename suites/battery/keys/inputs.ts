// An input is a key followed by its IV. The bounds of the tests assume an ideal cipher, which gives each input a
// keystream of its own, so no input may be counted twice. Chance would not see to that with a seed of 32 bits, and so
// each drawn input holds a scrambled serial number. The search takes the low numbers, and the confirmation the high.
import { hexOf, type KeyingPart } from '../../../generators/machine/keying';
import { range } from '../../../generators/range';
import { seededBytes } from '../../core/random';

const { imul } = Math;
const SERIAL_BITS = 32;

export const PART_NAMES: Readonly<Record<KeyingPart, string>> = { key: 'key', iv: 'IV' };

export interface InputSpace {
  readonly keyBytes: number;
  readonly ivBytes: number;
  /** All that is drawn follows from it. */
  readonly label: string;
}

/** Where the key or the IV lies in an input. */
export interface InputPart {
  readonly name: KeyingPart;
  readonly from: number;
  readonly bytes: number;
}

export interface Draw {
  /** Whether it is for the confirmation. */
  readonly isFresh: boolean;
  readonly first: number;
  readonly count: number;
  /** Bits that the test will flip. The inputs stay distinct whatever it does to them. */
  readonly flipped?: readonly number[];
  /** Whether the IV is zero under each random key. */
  readonly zeroIv?: boolean;
}

export function inputBytes({ keyBytes, ivBytes }: InputSpace): number {
  return keyBytes + ivBytes;
}

export function partOf({ keyBytes, ivBytes }: InputSpace, name: KeyingPart): InputPart {
  return name === 'key' ? { name, from: 0, bytes: keyBytes } : { name, from: keyBytes, bytes: ivBytes };
}

/** What an attacker chooses: the IV or, without one, the key. */
export function variedPart(space: InputSpace): InputPart {
  return partOf(space, space.ivBytes > 0 ? 'iv' : 'key');
}

/** The places of its bits in an input, counted from the lowest bit of the first byte. */
export function bitsOfPart({ from, bytes }: InputPart): number[] {
  return range(8 * bytes).map((bit) => 8 * from + bit);
}

/**
 * Whether the serial numbers lie in a key that the tests leave alone. Only then does a confirmation share no input with
 * the search. Otherwise its p-value must pay for all that the search could have chosen.
 */
export function hasFreshKeys({ keyBytes, ivBytes }: InputSpace): boolean {
  return ivBytes > 0 && 8 * keyBytes >= SERIAL_BITS;
}

/** How many inputs there are for the search, and again for the confirmation, if so many bits are to be flipped. */
export function drawable(space: InputSpace, flippedBits = 0): number {
  return Math.floor(2 ** (Math.min(SERIAL_BITS, 8 * inputBytes(space) - flippedBits) - 1));
}

/** A permutation of the numbers of `bits` bits. */
function scrambler(label: string, bits: number): (serial: number) => number {
  const constants = new Int32Array(seededBytes(`${label} serials`, 24).buffer);
  const [mask, half] = [-1 >>> (32 - bits), Math.ceil(bits / 2)];
  return (serial) => {
    let value = serial;
    for (let at = 0; at < constants.length; at += 2) {
      value = (imul(value, constants[at] | 1) + constants[at + 1]) & mask;
      value ^= value >>> half;
    }
    return value;
  };
}

export function drawInputs(space: InputSpace, { isFresh, first, count, flipped = [], zeroIv }: Draw): Uint8Array {
  const [size, half] = [inputBytes(space), drawable(space, flipped.length)];
  if (first + count > half) throw new Error('there are not so many distinct inputs');
  const firstSerial = first + (isFresh ? half : 0);
  const inputs = seededBytes(`${space.label} ${firstSerial}`, count * size);
  const candidates = range(Math.min(8 * size, SERIAL_BITS + flipped.length));
  const places = candidates.filter((bit) => !flipped.includes(bit)).slice(0, SERIAL_BITS);
  const [scrambled, view] = [scrambler(space.label, places.length), new DataView(inputs.buffer)];
  for (let index = 0, at = 0; index < count; index++, at += size) {
    if (zeroIv && space.keyBytes > 0) inputs.fill(0, at + space.keyBytes, at + size);
    const serial = scrambled(firstSerial + index);
    if (places[SERIAL_BITS - 1] === SERIAL_BITS - 1) view.setInt32(at, serial, true);
    else {
      for (let bit = 0; bit < places.length; bit++) {
        const [byte, shift] = [at + (places[bit] >> 3), places[bit] & 7];
        inputs[byte] = (inputs[byte] & ~(1 << shift)) | (((serial >>> bit) & 1) << shift);
      }
    }
  }
  return inputs;
}

export function drawInput(space: InputSpace, index: number, isFresh = false): Uint8Array {
  return drawInputs(space, { isFresh, first: index, count: 1 });
}

/** Flips a bit of each of the inputs, which are `size` bytes long. */
export function flipInEach(inputs: Uint8Array, size: number, bit: number): void {
  const mask = 1 << (bit & 7);
  for (let at = bit >> 3; at < inputs.length; at += size) inputs[at] ^= mask;
}

export function withFlips(inputs: Uint8Array, bits: readonly number[], size = inputs.length): Uint8Array {
  const changed = new Uint8Array(inputs);
  for (const bit of bits) flipInEach(changed, size, bit);
  return changed;
}

export function valueOfPart(input: Uint8Array, { from, bytes }: InputPart): Uint8Array {
  return input.subarray(from, from + bytes);
}

/** Copies of an input, each with one of the values for a part. */
export function withValues(input: Uint8Array, part: InputPart, values: readonly Uint8Array[]): Uint8Array {
  const inputs = Buffer.alloc(values.length * input.length, input);
  values.forEach((value, index) => inputs.set(value, index * input.length + part.from));
  return inputs;
}

/** One of the inputs, or of the keystreams, that lie one after the other. */
export function itemOf(items: Uint8Array, size: number, index: number): Uint8Array {
  return items.subarray(index * size, (index + 1) * size);
}

export type InputWitness = Readonly<Partial<Record<'key' | 'iv' | 'otherKey' | 'otherIv', string>>>;

/** The key and the IV of an input in hex, and those of another where they differ. */
export function inputWitness(space: InputSpace, input: Uint8Array, other = input): InputWitness {
  const [[key, otherKey], [iv, otherIv]] = (['key', 'iv'] as const).map((name) => {
    const [own, others] = [input, other].map((one) => hexOf(valueOfPart(one, partOf(space, name))));
    return [own || undefined, others === own ? undefined : others];
  });
  return { key, iv, otherKey, otherIv };
}
