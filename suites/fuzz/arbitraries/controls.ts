// Control sequences c_0, ..., c_{m−1} of wreath products.
import type fc from 'fast-check';
import { drawWord, smallerIntegers } from './constants';
import { Structural } from './structural';

export const parityOf = (words: readonly bigint[]): number => Number(words.reduce((a, b) => a ^ b, 0n) & 1n);

/** Whether the low bits, taken round and round, repeat no sooner than after all the words. */
export function isAperiodic(words: readonly bigint[]): boolean {
  const pattern = words.map((word) => word & 1n).join('');
  return (pattern + pattern).indexOf(pattern, 1) === pattern.length;
}

/** Changes at most the low bits of the first words, so that the sum has this parity and the low bits are aperiodic. */
export function withParity(words: readonly bigint[], parity: number): bigint[] {
  const fixed = words.with(0, words[0] ^ BigInt(parityOf(words) ^ parity));
  return isAperiodic(fixed) ? fixed : fixed.map((word, j) => (j < 2 ? word ^ 1n : word));
}

/** Independent words, or a word that seldom changes: a control may be as regular as it likes. */
function drawWords(random: fc.Random, bits: number, length: number): bigint[] {
  const patience = [0, length >> 1, length][random.nextInt(0, 2)];
  let word = drawWord(random, bits);
  return Array.from({ length }, () => (word = random.nextInt(0, patience) === 0 ? drawWord(random, bits) : word));
}

function* simplerWords(words: bigint[], lengths: readonly number[]): Generator<bigint[]> {
  for (const length of lengths.filter((shorter) => shorter < words.length)) {
    for (const at of new Set([length, length >> 1, 0])) yield words.toSpliced(at, words.length - length);
  }
  for (const common of new Set(words)) {
    for (const smaller of smallerIntegers(common)) yield words.map((word) => (word === common ? smaller : word));
  }
  for (const [j, word] of words.entries()) for (const smaller of smallerIntegers(word)) yield words.with(j, smaller);
}

/** Any words, as many as one of the rising `lengths`. */
export function controlWords(bits: number, lengths: readonly number[]): fc.Arbitrary<bigint[]> {
  return new Structural(
    (random) => drawWords(random, bits, lengths[random.nextInt(0, lengths.length - 1)]),
    (words) => simplerWords(words, lengths),
  );
}
