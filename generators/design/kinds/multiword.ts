import { PlacedError } from '../../errors';
import { variableFor } from '../../machine';
import type { MultiwordSpec } from '../spec';
import type { Adapter } from './adapter';

export const multiword: Adapter<MultiwordSpec> = {
  variables: ({ words }) => words,
  build({ words, update, output }, formulas) {
    if (update.length !== words.length) {
      throw new PlacedError(
        ['update'],
        `needs one formula for each of the ${words.length} words, not ${update.length}`,
      );
    }
    return {
      words: words.map(variableFor),
      updates: [update.map((text, index) => formulas.build(text, ['update', index], words[index]))],
      outputs: () => (output === undefined ? undefined : [formulas.build(output, ['output'])]),
    };
  },
};
