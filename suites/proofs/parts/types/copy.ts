// A word that has no memory of its own: it is computed from earlier parts.
import { variablesOf } from '../../../../generators/graph/node';
import type { PartType } from '../part';

export const copy: PartType<{ readonly type: 'copy' }> = {
  traits: { hasMemory: false },

  recognise: ({ step: { words, updates } }) =>
    words.length === 1 && !variablesOf(updates[0]).includes(words[0]) ? { type: 'copy' } : undefined,

  decide: (_, { round }) => ({
    most: 1n,
    atMost: 1n,
    exact: round,
    permutes: 'used',
    starts: { short: [] },
    lines: ['It does not read itself, so it repeats when its feeders do.'],
  }),
};
