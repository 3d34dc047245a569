// The keystream of one input must not be a later stretch of another's, as it is when the IV is added to a counter. A
// long keystream is searched, at every bit, for the starts of those of its neighbours and of many random inputs.
import { hexOf } from '../../../../generators/machine/keying';
import { range } from '../../../../generators/range';
import { drawKey } from '../../../core/keys';
import { plural } from '../../../core/lists';
import { seededBytes } from '../../../core/random';
import { describeSize } from '../../sizes';
import { countText } from '../bias';
import { drawable, drawInput, hasFreshKeys, inputBytes, type InputSpace, inputWitness, itemOf } from '../inputs';
import { PART_NAMES, valueOfPart, variedPart, withValues } from '../inputs';
import { firstOf, neighboursOf } from '../neighbours';
import { BYTES_A_SETUP, type Probe, type SetupRun, type SetupTest, type TestResult, tooLittle, workOf } from '../run';

const { floor, imul, max, min } = Math;

const HEAD_BYTES = 32;
/** A start that is found is then compared for this long, a few times at most. */
const COMPARED = { bytes: BYTES_A_SETUP, times: 8 };
const LEAST_WORK = 64;
const MOST_STREAM_BYTES = 2 ** 26;
const MOST_HEADS = 2 ** 13;
const MOST_INPUT_BYTES = 2 ** 22;
const LONG_STREAMS = 8;
/** Of heads that begin alike, only so many are tried. */
const MOST_ALIKE = 16;
const FRESH_KEYS = 8;

interface ShiftSearch {
  readonly space: InputSpace;
  readonly base: Uint8Array;
  readonly length: number;
  readonly others: number;
}

/** The keystream of `other` is that of `base` from bit `shift` on. */
interface FoundShift {
  readonly base: Uint8Array;
  readonly other: Uint8Array;
  readonly shift: number;
}

/** Whether `length` bytes of `start` are the bits of `stream` from `shift` on. */
function continues(stream: Uint8Array, shift: number, start: Uint8Array, length: number): boolean {
  for (let index = 0, at = floor(shift / 8); index < length; index++, at++) {
    if ((((stream[at] | (stream[at + 1] << 8)) >> (shift & 7)) & 255) !== start[index]) return false;
  }
  return true;
}

/** Up to `most` heads, each with a shift after which the stream goes on as it does. */
function placesOf(heads: Uint8Array, stream: Uint8Array, end: number, most: number): [head: number, shift: number][] {
  // The stream is read at whole bytes only, so each head has 8 entries, with its first 0 to 7 bits dropped.
  const words = new Int32Array((8 * heads.length) / HEAD_BYTES);
  const slotBits = Math.ceil(Math.log2(4 * words.length + 2));
  const slotOf = (word: number): number => imul(word, 0x9e3779b1) >>> (32 - slotBits);
  // One bit for each of 8 times as many slots turns most words away without a look at the table.
  const filter = new Uint8Array(2 ** slotBits);
  const [firsts, nexts] = [new Int32Array(2 ** slotBits).fill(-1), new Int32Array(words.length)];
  const [headView, view] = [heads, stream].map(({ buffer, byteOffset }) => new DataView(buffer, byteOffset));
  for (let entry = words.length - 1; entry >= 0; entry--) {
    const [at, dropped] = [(entry >> 3) * HEAD_BYTES, entry & 7];
    words[entry] = (headView.getInt32(at, true) >>> dropped) | ((heads[at + 4] << 24) << (8 - dropped));
    nexts[entry] = firsts[slotOf(words[entry])];
    firsts[slotOf(words[entry])] = entry;
    filter[slotOf(words[entry])] |= 1 << (words[entry] & 7);
  }
  const places: [number, number][] = [];
  for (let at = 1; at < end && places.length < most; at++) {
    const word = view.getInt32(at, true);
    if (!(filter[slotOf(word)] & (1 << (word & 7)))) continue;
    let entry = firsts[slotOf(word)];
    for (let tries = 0; entry >= 0 && tries < MOST_ALIKE; entry = nexts[entry], tries++) {
      if (words[entry] !== word) continue;
      const [head, shift] = [entry >> 3, 8 * at - (entry & 7)];
      if (continues(stream, shift, itemOf(heads, HEAD_BYTES, head), HEAD_BYTES)) places.push([head, shift]);
    }
  }
  return places.slice(0, most);
}

export const shiftProbe: Probe<ShiftSearch, FoundShift | undefined> = {
  module: __filename,
  name: 'shiftProbe',
  work: ({ length, others }) => workOf(1, length) + others + COMPARED.times,
  async run(setups, { space, base, length, others }) {
    const [part, size] = [variedPart(space), inputBytes(space)];
    const own = valueOfPart(base, part);
    const near = firstOf(neighboursOf(own), others);
    const random = seededBytes(`${space.label} ${hexOf(base)}`, (others - near.length) * part.bytes);
    const values = [...near, ...range(others - near.length).map((index) => itemOf(random, part.bytes, index))];
    const distinct = values.filter((value) => value.some((byte, at) => byte !== own[at]));
    const inputs = withValues(base, part, distinct);
    const [heads, stream] = [await setups(inputs, HEAD_BYTES), await setups(base, length)];
    for (const [head, shift] of placesOf(heads, stream, length - COMPARED.bytes, COMPARED.times)) {
      const other = new Uint8Array(itemOf(inputs, size, head));
      if (continues(stream, shift, await setups(other, COMPARED.bytes), COMPARED.bytes)) return { base, other, shift };
    }
    return undefined;
  },
};

/** Whether the same two IVs are shifted alike under fresh keys, as a sentence. */
async function underFreshKeys(run: SetupRun, { base, other, shift }: FoundShift): Promise<string> {
  const [{ space }, length] = [run.settings, floor(shift / 8) + HEAD_BYTES + 1];
  const part = variedPart(space);
  const count = hasFreshKeys(space) ? min(FRESH_KEYS, floor(run.left / (workOf(1, length) + 1))) : 0;
  let again = 0;
  for (const index of range(count)) {
    const [first, second] = [base, other].map((input) =>
      withValues(drawInput(space, index, true), part, [valueOfPart(input, part)]),
    );
    again += Number(
      continues(await run.starts(first, length), shift, await run.starts(second, HEAD_BYTES), HEAD_BYTES),
    );
  }
  return count > 0 ? ` So it is under ${again} of ${plural(count, 'fresh key')}.` : '';
}

async function testShifts(run: SetupRun): Promise<TestResult> {
  const { space, work, seed } = run.settings;
  if (work < LEAST_WORK) return tooLittle('work');
  const [part, streams] = [variedPart(space), min(LONG_STREAMS, drawable(space), max(1, floor(work / 2 ** 10)))];
  const [name, each] = [PART_NAMES[part.name], work / streams];
  const length = min(MOST_STREAM_BYTES, BYTES_A_SETUP * 2 ** floor(Math.log2(each / 4)));
  const others = floor(min(each / 2, MOST_HEADS, MOST_INPUT_BYTES / inputBytes(space)));
  const requests = range(streams).map((index) => {
    const base = withValues(drawInput(space, index), part, [drawKey(part.bytes, seed, index).key]);
    return { space, base, length, others };
  });
  const found = (await run.mapUntil(shiftProbe, requests, Boolean)).find(Boolean);
  if (!found) {
    const summary =
      `The first ${describeSize(length)} of ${plural(streams, 'keystream')} hold, at no bit, the start of the ` +
      `keystream of any of ${countText(others)} nearby and random ${name}s.`;
    return { status: 'pass', summary, values: { p: 1, streams, bytesEach: length, others } };
  }
  const { base, other, shift } = found;
  const from = shift % 8 === 0 ? `byte ${countText(shift / 8)}` : `bit ${countText(shift)}`;
  return {
    status: 'fail',
    summary:
      `The keystream of the witness's second ${name} is that of its first from ${from} on, in all ${COMPARED.bytes} bytes ` +
      `that were compared.${await underFreshKeys(run, found)}`,
    // All shifts and pairs together have a chance far below the least double.
    values: { p: 0, bias: 1, setups: 2, bytesEach: Math.ceil(shift / 8) + HEAD_BYTES },
    witness: { ...inputWitness(space, base, other), shiftBits: shift },
  };
}

export const shifted: SetupTest = { id: 'keys/shifted', share: 2 / 32, run: testShifts };
