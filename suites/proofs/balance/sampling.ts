// Evaluates an output function on inputs from a fixed seed, to find a collision or a gross bias.
import { blockFunction } from '../../../generators/engine';
import { limbsOf, readWord, writeWord } from '../../../generators/words';
import { countOnes } from '../../math/bits';
import { bitPlane } from '../../math/blocks';
import { seededBytes } from '../../core/random';
import { costOf } from '../common/nodes';
import type { OutputPiece } from './piece';

type SampledFunction = Omit<OutputPiece, 'words' | 'outputs'>;

const { ceil, floor, imul, log2, max, min, sqrt, LN2 } = Math;
const MAX_OPERATIONS = 2 ** 27;
/** A balanced function is called biased with a chance below 2^−this. */
export const BIAS_CONFIDENCE_BITS = 64;

function affordable({ root }: SampledFunction, wantedLog: number, scale: number): number {
  const most = (scale * MAX_OPERATIONS) / (costOf([root]) * limbsOf(root.bits) ** 2);
  return 2 ** max(6, min(wantedLog, floor(log2(most))));
}

function randomInputs({ widths }: SampledFunction, count: number): Uint32Array[] {
  return widths.map((bits, word) => {
    const limbs = limbsOf(bits);
    const block = new Uint32Array(seededBytes(`balance ${word}`, 4 * limbs * count).buffer);
    for (let top = limbs - 1; top < block.length; top += limbs) block[top] >>>= 32 * limbs - bits;
    return block;
  });
}

async function valuesOn({ root, widths, inputs }: SampledFunction, blocks: Uint32Array[]): Promise<Uint32Array> {
  const count = blocks[0].length / limbsOf(widths[0]);
  const evaluate = await blockFunction([root], count);
  return evaluate(Object.fromEntries(inputs.map((name, word) => [name, blocks[word]])), count)[0];
}

/** Two inputs with the same value, for a function from one word to one word. */
export async function findCollision(output: SampledFunction, scale: number): Promise<bigint[] | undefined> {
  const { bits } = output.root;
  if (output.widths.length > 1 || output.widths[0] !== bits) return undefined;
  const limbs = limbsOf(bits);
  // A random function then collides 8 times. Where that is out of reach, a bit that is lost still shows nearby.
  const count = affordable(output, bits > 38 ? ceil(2 * log2(bits)) + 1 : ceil(bits / 2) + 3, scale);
  const [block] = randomInputs(output, count);
  const base = readWord(block, 0, limbs);
  for (let high = 0, index = 1; high < bits; high++) {
    for (let low = high; low >= 0 && index < count / 2; low--) {
      writeWord(block, index++, limbs, base ^ ((1n << BigInt(high)) | (1n << BigInt(low))));
    }
  }
  const values = await valuesOn(output, [block]);
  const seen = new Map<number, number>();
  for (let index = 0; index < count; index++) {
    let hash = 0;
    for (let limb = 0; limb < limbs; limb++)
      hash = imul(hash ^ (hash >>> 15), 0x9e3779b1) ^ values[index * limbs + limb];
    const earlier = seen.get(hash);
    seen.set(hash, index);
    if (earlier === undefined || readWord(values, earlier, limbs) !== readWord(values, index, limbs)) continue;
    const pair = [earlier, index].map((at) => readWord(block, at, limbs));
    if (pair[0] !== pair[1]) return pair;
  }
  return undefined;
}

export interface Bias {
  readonly bit: number;
  readonly ones: number;
  readonly samples: number;
}

/** Of the low `width` bits of independent words, the one furthest from even, if Hoeffding's bound rules out chance. */
export function biasIn(values: Uint32Array, wordBits: number, width: number): Bias | undefined {
  const samples = values.length / limbsOf(wordBits);
  const counts = Array.from({ length: width }, (_, bit) => countOnes(bitPlane(values, wordBits, bit)));
  const gaps = counts.map((ones) => Math.abs(ones - samples / 2));
  const bit = gaps.indexOf(max(...gaps));
  const limit = sqrt((samples * LN2 * (BIAS_CONFIDENCE_BITS + log2(2 * width))) / 2);
  return gaps[bit] > limit ? { bit, ones: counts[bit], samples } : undefined;
}

/** A bias of the output on random inputs. */
export async function findBias(output: SampledFunction, scale: number): Promise<Bias | undefined> {
  const values = await valuesOn(output, randomInputs(output, affordable(output, 16, scale)));
  return biasIn(values, output.root.bits, output.width);
}
