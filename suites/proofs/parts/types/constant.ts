// A word that never changes, or is always given the same value.
import type { PartType } from '../part';

export const constant: PartType<{ readonly type: 'constant' }> = {
  traits: { hasMemory: false },

  recognise({ step: { words, updates } }) {
    const [root] = updates[0];
    const standsStill = root.op === 'const' || (root.op === 'var' && root.name === words[0]);
    return words.length === 1 && standsStill ? { type: 'constant' } : undefined;
  },

  decide: ({ step }, { round }) => ({
    most: 1n,
    atMost: 1n,
    exact: round,
    permutes: step.updates[0][0].op === 'var' ? 'all' : 'used',
    lines: ['It does not change.'],
    stateAt: () => step.start,
  }),
};
