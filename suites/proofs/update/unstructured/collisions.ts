// Collisions of a map that is not a T-function: nothing short of all its values can rule them out.
import { blockFunction } from '../../../../generators/engine';
import type { Bindings } from '../../../../generators/graph/evaluate';
import { limbsOf } from '../../../../generators/words';
import type { Context } from '../../../core/context';
import { filledBlock } from '../../methods/enumeration/blocks';
import type { ClockFunction } from '../../common/clock-function';
import { costOf } from '../../common/nodes';
import { samplePoints } from '../../common/samples';
import { firstCollision, type MapOfWords } from '../../peeling/collisions';
import { CHECKING_WORK, type Pair } from '../witness';

/** States are held as numbers. */
export const MAX_STATE_BITS = 52;

const BLOCK = 1 << 14;
/** Images marked in one pass over the inputs: 128 MiB of flags. */
const PASS_BITS = 30;

type MapOfStates = (control: Bindings, states: Float64Array) => Float64Array;

function stateBitsOf({ bits, words }: ClockFunction): number {
  return bits * words.length;
}

export function mapOfWords({ bits, words, roots }: ClockFunction, fixed: Bindings): MapOfWords {
  return { roots, fixed, words: words.map((name) => ({ name, bits })) };
}

function pointOf({ bits, words }: ClockFunction, control: Bindings, state: number): Bindings {
  const values = words.map((name, index) => [name, BigInt.asUintN(bits, BigInt(state) >> BigInt(index * bits))]);
  return { ...control, ...Object.fromEntries(values) };
}

export async function mapOfStates(clock: ClockFunction, evaluations: number): Promise<MapOfStates> {
  const { bits, words, roots } = clock;
  const evaluate = await blockFunction(roots, evaluations);
  const [limbs, size] = [limbsOf(bits), 2 ** bits];
  return (control, states) => {
    const count = states.length;
    const inputs = Object.fromEntries(
      Object.entries(control).map(([name, value]) => [name, filledBlock(value, bits, count)]),
    );
    words.forEach((name, word) => {
      const block = (inputs[name] = new Uint32Array(count * limbs));
      const weight = size ** word;
      for (let index = 0; index < count; index++) {
        const value = words.length === 1 ? states[index] : ((states[index] - (states[index] % weight)) / weight) % size;
        block[index * limbs] = value;
        if (limbs > 1) block[index * limbs + 1] = value / 2 ** 32;
      }
    });
    const images = new Float64Array(count);
    evaluate(inputs, count).forEach((block, word) => {
      const weight = size ** word;
      for (let index = 0; index < count; index++) {
        images[index] += weight * (limbs > 1 ? block[2 * index] + block[2 * index + 1] * 2 ** 32 : block[index]);
      }
    });
    return images;
  };
}

function* allImages(clock: ClockFunction, map: MapOfStates, control: Bindings): Generator<[number, Float64Array]> {
  const total = 2 ** stateBitsOf(clock);
  const states = new Float64Array(Math.min(BLOCK, total));
  for (let first = 0; first < total; first += BLOCK) {
    for (let index = 0; index < states.length; index++) states[index] = first + index;
    yield [first, map(control, states)];
  }
}

function preimages(clock: ClockFunction, map: MapOfStates, control: Bindings, image: number, later: number): Pair {
  for (const [first, images] of allImages(clock, map, control)) {
    const index = images.indexOf(image);
    if (index >= 0) return [pointOf(clock, control, first + index), pointOf(clock, control, later)];
  }
  throw new Error('an image has no preimage');
}

/** Marks every image, in as many passes as memory needs. */
export function exhaustiveCollision(
  clock: ClockFunction,
  map: MapOfStates,
  control: Bindings,
  context: Context,
): Pair | undefined {
  const total = 2 ** stateBitsOf(clock);
  const span = Math.min(total, 2 ** PASS_BITS);
  const seen = new Uint8Array(Math.ceil(span / 8));
  for (let lowest = 0; lowest < total; lowest += span) {
    seen.fill(0);
    for (const [first, images] of allImages(clock, map, control)) {
      for (let index = 0; index < images.length; index++) {
        const at = images[index] - lowest;
        if (at < 0 || at >= span) continue;
        if (seen[at >> 3] & (1 << (at & 7))) return preimages(clock, map, control, images[index], first + index);
        seen[at >> 3] |= 1 << (at & 7);
      }
      context.progress('looking for collisions', (lowest / span) * total + first, (total / span) * total);
    }
  }
  return undefined;
}

/** Tries sample points against their neighbours, which is where a lost or doubled bit shows, at any width. */
export function collisionNearSamples(clock: ClockFunction): Pair | undefined {
  const { bits, words, roots } = clock;
  const samples = Math.min(8, Math.floor(CHECKING_WORK / 4 / (stateBitsOf(clock) * costOf(roots))));
  for (const point of samplePoints(clock, samples)) {
    const flipped = words.flatMap((name) => [
      ...Array.from({ length: bits }, (_, bit) => ({ ...point, [name]: point[name] ^ (1n << BigInt(bit)) })),
      ...(bits > 1 ? [{ ...point, [name]: BigInt.asUintN(bits, ~point[name]) }] : []),
    ]);
    const pair = firstCollision(mapOfWords(clock, point), [point, ...flipped]);
    if (pair) return pair;
  }
  return undefined;
}
