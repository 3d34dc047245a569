import { PlacedError } from '../../errors';
import { type Node, reachable } from '../../graph/node';
import { LIMITS } from '../../limits';
import { CONTROL, type Machine } from '../../machine';
import type { WreathSpec } from '../spec';
import type { Adapter } from './adapter';
import { controlOf } from './control';

/** Each clock function is compiled apart, with its own copy of what they share. */
const MAX_LISTED_OPERATIONS = 5 * LIMITS.operations;

function clockOf({ control, update, output, bits }: WreathSpec): Machine['control'] {
  const words = control ?? [update, output].find(Array.isArray)?.map(() => 0);
  if (!words) throw new PlacedError(['control'], 'is missing: a wreath product needs a control or a list of updates');
  return controlOf(words, bits);
}

export const wreath: Adapter<WreathSpec> = {
  variables: ({ control }) => (control ? ['x', CONTROL] : ['x']),
  build(spec, formulas) {
    const control = clockOf(spec);
    const clocked = (key: string, texts: string | string[]): Node[] => {
      const word = key === 'update' ? 'x' : undefined;
      if (!Array.isArray(texts)) return [formulas.build(texts, [key], word)];
      if (control.kind === 'lfsr')
        throw new PlacedError([key], 'with an LFSR for control, write one formula in x and c');
      if (texts.length !== control.values.length) {
        throw new PlacedError([key], `lists ${texts.length} formulas for a round of ${control.values.length} steps`);
      }
      let operations = 0;
      return texts.map((text, index) => {
        const root = formulas.build(text, [key, index], word);
        operations += reachable([root]).length;
        if (operations <= MAX_LISTED_OPERATIONS) return root;
        throw new PlacedError([key], `too large: the limit for a list is ${MAX_LISTED_OPERATIONS} operations`);
      });
    };
    return {
      control,
      updates: clocked('update', spec.update).map((root) => [root]),
      outputs: () => (spec.output === undefined ? undefined : clocked('output', spec.output)),
    };
  },
};
