// Sums of the first output bits over cubes of inputs. A cube is a set of input bits, and its sum is the XOR of the
// outputs at all their settings. The difference of two outputs is the sum over a cube of one bit, so avalanches,
// differentials and cubes are all counted here.
import { loadKernel } from '../../../generators/kernel';
import { trailingZeros } from '../../math/bits';
import { type Draw, drawInputs, flipInEach, inputBytes, type InputSpace, withFlips } from './inputs';
import wasm from './ones.wasm';
import type { Probe } from './run';
import type { Setups } from './setups';

/** The inputs of one call, and their outputs, stay in the cache. */
const BLOCK_BYTES = 2 ** 15;

/** The sums over a cube are taken at some inputs, and again with each of the differences applied. */
export interface SumShape {
  readonly cube: readonly number[];
  /** Each is the bits to flip. */
  readonly differences: readonly (readonly number[])[];
  /** Of the output, a multiple of 16. */
  readonly length: number;
}

function wordsOf(bytes: Uint8Array): Int32Array {
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

function addInto(sums: Int32Array, words: Int32Array): void {
  for (let at = 0; at < words.length; at++) sums[at] ^= words[at];
}

/** A block holds every setting of the first few bits of the cube. The others go through a Gray code. */
async function blockSums(setups: Setups, inputs: Uint8Array, size: number, shape: SumShape): Promise<Int32Array> {
  const { cube, length } = shape;
  const inner = Math.max(0, Math.min(cube.length, Math.floor(Math.log2(BLOCK_BYTES / inputs.length))));
  const block = new Uint8Array(inputs.length << inner);
  block.set(inputs);
  for (let index = 0, end = inputs.length; index < inner; index++, end *= 2) {
    block.copyWithin(end, 0, end);
    flipInEach(block.subarray(end, 2 * end), size, cube[index]);
  }
  const sums = wordsOf(await setups(block, length));
  for (let corner = 1; corner < 2 ** (cube.length - inner); corner++) {
    flipInEach(block, size, cube[inner + trailingZeros(corner)]);
    addInto(sums, wordsOf(await setups(block, length)));
  }
  for (let index = 1; index <= inner; index++) {
    addInto(sums, sums.subarray(sums.length >> index, sums.length >> (index - 1)));
  }
  return sums.subarray(0, sums.length >> inner);
}

/**
 * For each difference, `visit` gets how it changes the sum at some of the inputs, those from `first` on. The change
 * that one more bit makes is the sum over the cube with that bit.
 */
export async function sumChanges(
  setups: Setups,
  inputs: Uint8Array,
  size: number,
  shape: SumShape,
  visit: (difference: number, changes: Int32Array, first: number) => void,
): Promise<void> {
  const atOnce = Math.ceil(BLOCK_BYTES / size / 2 ** shape.cube.length);
  for (let first = 0; first * size < inputs.length; first += atOnce) {
    const some = inputs.subarray(first * size, (first + atOnce) * size);
    const before = await blockSums(setups, some, size, shape);
    for (const [index, bits] of shape.differences.entries()) {
      const changes = await blockSums(setups, withFlips(some, bits, size), size, shape);
      addInto(changes, before);
      visit(index, changes, first);
    }
  }
}

const kernel = loadKernel<{ countOnes(vectors: number, count: number, length: number, counts: number): void }>(wasm);

/** Adds to each of the counts how many of the vectors have a 1 there. */
export function countOnesInto(counts: Int32Array, vectors: Int32Array): void {
  const [countsAt, vectorsAt] = [kernel.base, kernel.base + counts.byteLength];
  const memory = new Int32Array(kernel.reserve(vectorsAt + vectors.byteLength));
  memory.set(counts, countsAt / 4);
  memory.set(vectors, vectorsAt / 4);
  kernel.calls.countOnes(vectorsAt, (32 * vectors.length) / counts.length, counts.length / 8, countsAt);
  counts.set(memory.subarray(countsAt / 4, vectorsAt / 4));
}

export interface SumRequest extends SumShape {
  readonly space: InputSpace;
  readonly draw: Draw;
}

export function workOfSums({ cube, differences }: Omit<SumShape, 'length'>): number {
  return 2 ** cube.length * (1 + differences.length);
}

/** For each difference and each output bit: at how many of the drawn inputs the sum changes. */
export const sumsProbe: Probe<SumRequest, Int32Array> = {
  module: __filename,
  name: 'sumsProbe',
  work: (request) => request.draw.count * workOfSums(request),
  async run(setups, request) {
    const { space, draw, differences, length } = request;
    const [bits, counts] = [8 * length, new Int32Array(8 * length * differences.length)];
    await sumChanges(setups, drawInputs(space, draw), inputBytes(space), request, (index, changes) =>
      countOnesInto(counts.subarray(index * bits, (index + 1) * bits), changes),
    );
    return counts;
  },
};
