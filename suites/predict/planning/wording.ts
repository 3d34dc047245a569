import { mask as fullMask } from '../../../generators/words';
import { plural } from '../../core/lists';
import { partText } from '../../proofs/peeling/wording';
import type { BitsOfNode } from '../../proofs/peeling/inverse';
import type { Unrolling } from './unrolling';

const MAX_NAMED = 3;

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
