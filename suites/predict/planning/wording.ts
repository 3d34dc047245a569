import { splitState } from '../../../generators/machine';
import { range } from '../../../generators/range';
import { mask as fullMask, popcount } from '../../../generators/words';
import { plural } from '../../core/lists';
import { partText } from '../../proofs/peeling/wording';
import type { BitsOfNode } from '../../proofs/peeling/inverse';
import type { Secrets } from './secrets';
import type { Unrolling } from './unrolling';

const MAX_NAMED = 3;

export const NO_PROOF = 'This is no proof of security.';

/** "bits 0 to 31 of x in step 1". */
export function placesText({ originOf, view }: Unrolling, parts: readonly BitsOfNode[]): string {
  const steps = new Map<string, number[]>();
  for (const { node, mask } of parts) {
    const { written, step } = originOf(node);
    const text = partText(written, mask === view.of(node).varying ? fullMask(node.bits) : mask);
    steps.set(text, [...new Set([...(steps.get(text) ?? []), step])]);
  }
  const texts = [...steps]
    .sort(([, left], [, right]) => right.length - left.length)
    .map(([text, at]) => {
      if (at.length > 1) return `${text} in ${at.length} steps`;
      return `${text} ${at[0] === 0 ? 'at the start' : `after ${plural(at[0], 'step')}`}`;
    });
  return [...texts.slice(0, MAX_NAMED), ...(texts.length > MAX_NAMED ? ['and more'] : [])].join('; ');
}

/** "b, 31 bits of a", for a mask over the whole state. */
export function stateBitsText(secrets: Secrets, bits: bigint): string {
  const counts = splitState(secrets, bits).map(popcount);
  const isWhole = (word: number): boolean => counts[word] === secrets.widths[word];
  // Whole words first, or "31 bits of a, b" would read as 31 bits in all.
  const named = range(counts.length)
    .filter((word) => counts[word] > 0)
    .sort((left, right) => Number(isWhole(right)) - Number(isWhole(left)))
    .map((word) => {
      const share = counts[word] === 1 ? 'one bit of ' : `${counts[word]} bits of `;
      return (isWhole(word) ? '' : share) + secrets.words[word];
    });
  return named.length > MAX_NAMED + 1 ? `${named.length} words` : named.join(', ');
}

/** "2^24", to the nearest whole exponent. */
export function powerText(count: number): string {
  return `2^${Math.round(Math.log2(Math.max(1, count)))}`;
}
