// A balanced function from n bits to k gives two random inputs that differ the same value with chance 2^-k − 2^-n,
// and a bijection never does. Whatever the earlier inputs were, input i repeats a value with at most i times that
// chance, so Chernoff's bound holds for the number of repeats.
import { joinState } from '../../../generators/machine';
import { limbsOf, readWord, writeWord } from '../../../generators/words';
import { corrected, deviance } from '../tails';
import type { Finding } from '../../core/finding';
import { seededBytes } from '../../core/random';
import type { BlockOutput } from './output-functions';

export const OUTPUT_COLLISIONS = 'declared/output-collisions';
const { imul, min } = Math;

interface CollisionCount {
  readonly output: BlockOutput;
  readonly inputs: number;
  readonly collisions: number;
  /** The most that a balanced function gives on average. */
  readonly allowed: number;
  readonly logP: number;
  readonly pair?: readonly bigint[];
  readonly value?: bigint;
}

type CollisionValues = Pick<CollisionCount, 'inputs' | 'collisions' | 'allowed'> & { readonly p: number };

/** For each item, the index of the first one that equals it. An item has a word in each block. */
function firstOccurrences(blocks: readonly Uint32Array[], count: number): Int32Array {
  const limbs = blocks[0].length / count;
  const hashes = new Int32Array(count);
  for (const block of blocks) {
    for (let index = 0, at = 0; index < count; index++) {
      for (let limb = 0; limb < limbs; limb++) {
        const mixed = imul(hashes[index] ^ block[at++], 0x9e3779b1);
        hashes[index] = imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
      }
    }
  }
  const equal = (left: number, right: number): boolean =>
    hashes[left] === hashes[right] &&
    blocks.every((block) => {
      for (let limb = 0; limb < limbs; limb++)
        if (block[left * limbs + limb] !== block[right * limbs + limb]) return false;
      return true;
    });
  const shift = Math.clz32(count) - 1;
  const table = new Int32Array(2 ** (32 - shift)).fill(-1);
  const first = new Int32Array(count);
  for (let index = 0; index < count; index++) {
    let slot = hashes[index] >>> shift;
    while (table[slot] >= 0 && !equal(table[slot], index)) slot = (slot + 1) & (table.length - 1);
    if (table[slot] < 0) table[slot] = index;
    first[index] = table[slot];
  }
  return first;
}

/** Enough for a random function to collide 32 times. Beyond 40 bits nothing affordable is, and a few inputs do. */
function sampleSize({ wordBits, words, outputBits }: BlockOutput): number {
  if (outputBits > 40) return 2 ** 14;
  const inputBits = wordBits * words;
  return 2 ** min(19, inputBits + 3, inputBits === outputBits ? Infinity : Math.ceil(outputBits / 2) + 3);
}

function drawInputs({ wordBits, words, outputBits }: BlockOutput, count: number, seed: number): Uint32Array[] {
  const limbs = limbsOf(wordBits);
  const inputs = Array.from({ length: words }, (_, word) => {
    const block = new Uint32Array(seededBytes(`collisions ${seed} ${word}`, 4 * limbs * count).buffer);
    for (let top = limbs - 1; top < block.length; top += limbs) block[top] >>>= 32 * limbs - wordBits;
    return block;
  });
  // Any collision refutes a bijection, so its inputs need not be random: near ones catch bits that it loses.
  if (words === 1 && wordBits === outputBits) {
    const [block] = inputs;
    const base = readWord(block, 0, limbs);
    for (let high = 0, index = 1; high < wordBits; high++) {
      for (let low = high; low >= 0 && index < count / 2; low--) {
        writeWord(block, index++, limbs, base ^ ((1n << BigInt(high)) | (1n << BigInt(low))));
      }
    }
  }
  return inputs;
}

async function countCollisions(output: BlockOutput, seed: number): Promise<CollisionCount> {
  const { wordBits, words, outputBits } = output;
  const count = sampleSize(output);
  const inputs = drawInputs(output, count, seed);
  const values = await output.apply(inputs, count);
  const [sameInput, sameValue] = [firstOccurrences(inputs, count), firstOccurrences([values], count)];
  let [distinct, collisions, second] = [0, 0, -1];
  for (let index = 0; index < count; index++) {
    if (sameInput[index] !== index) continue;
    distinct++;
    if (sameValue[index] !== index && collisions++ === 0) second = index;
  }
  // A function that widens its input is held to the standard of a random one.
  const chance = 2 ** -outputBits - (wordBits * words >= outputBits ? 2 ** -(wordBits * words) : 0);
  const allowed = ((count * (count - 1)) / 2) * chance;
  const logP = collisions > allowed ? -deviance(collisions, allowed) : 0;
  const found = { output, inputs: distinct, collisions, allowed, logP };
  if (second < 0) return found;
  const inputAt = (index: number): bigint =>
    joinState(
      inputs.map((block) => readWord(block, index, limbsOf(wordBits))),
      wordBits,
    );
  return {
    ...found,
    pair: [sameValue[second], second].map(inputAt),
    value: readWord(values, second, values.length / count),
  };
}

export async function outputCollisions(
  outputs: readonly BlockOutput[],
  seed: number,
  alpha: number,
): Promise<Finding<CollisionValues>> {
  const counts: CollisionCount[] = [];
  for (const output of outputs) counts.push(await countCollisions(output, seed));
  const { output, inputs, collisions, allowed, logP, pair, value } = counts.reduce((worst, count) =>
    count.logP < worst.logP ? count : worst,
  );
  const p = corrected(logP, counts.length);
  const common = { id: OUTPUT_COLLISIONS, evidence: 'sampled', values: { p, inputs, collisions, allowed } } as const;
  const seen = `${collisions} of ${inputs} distinct inputs repeat an earlier value`;
  const balanced =
    allowed === 0
      ? 'a bijection gives none'
      : `a balanced function gives at most ${Number(allowed.toPrecision(3))} on average`;
  if (p >= alpha || !pair) {
    const reach = output.outputBits > 40 ? ' At this width only a gross fault would show.' : '';
    return { ...common, status: 'pass', summary: `${seen}; ${balanced}.${reach}` };
  }
  const name = output.step === undefined ? 'The output function' : `The output function of step ${output.step}`;
  return {
    ...common,
    status: 'fail',
    summary: `${name} is not ${allowed === 0 ? 'a bijection' : 'balanced'}: ${seen}, and ${balanced}.`,
    witness: { inputs: pair.map(String), output: String(value), step: output.step },
  };
}
