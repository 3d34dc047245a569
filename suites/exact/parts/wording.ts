import { productOf } from '../../math/primes/modular';
import type { DecidedPart, PartsPeriod } from '../../proofs/parts/period';
import { lengthText } from '../sequence/wording';

const MAX_WORDS_LISTED = 4;
const MAX_DIGITS = 40;

export function wordsOf({ step }: DecidedPart): string[] {
  return step.words.map((word, at) => step.origins?.[at].name ?? word);
}

/** "x", "x, c" or "s_0 … s_15". */
export function namesText(words: readonly string[]): string {
  return words.length > MAX_WORDS_LISTED ? `${words[0]} … ${words[words.length - 1]}` : words.join(', ');
}

export function partName(part: DecidedPart): string {
  return namesText(wordsOf(part));
}

/** Where the last of its words is written. */
export function placeOf({ step }: DecidedPart): string | undefined {
  return step.origins?.at(-1)?.place;
}

/** "y (linear, g.c:7)". */
export function partTitle(part: DecidedPart): string {
  return `${partName(part)} (${[part.type, placeOf(part)].filter(Boolean).join(', ')})`;
}

/** A length that would fill a line is given as a power of 2. */
export function periodText(length: bigint): string {
  const text = length % 4n === 2n ? String(length) : lengthText(length);
  if (text.length <= MAX_DIGITS) return text;
  const digits = length.toString(2);
  return `about 2^${(digits.length - 32 + Math.log2(parseInt(digits.slice(0, 32), 2))).toFixed(2)}`;
}

/** As the product of what each part gives, where it is that. */
export function productText(length: bigint, { parts }: PartsPeriod): string {
  const gains = parts.flatMap(({ gain = 1n }) => (gain > 1n ? [gain] : []));
  const texts = gains.map(periodText);
  if (gains.length < 2 || length < 1n << 32n || productOf(gains) !== length || texts.join().length > 2 * MAX_DIGITS)
    return periodText(length);
  return texts.map((text) => (text.includes(' ') ? `(${text})` : text)).join('·');
}
