// A word that has no memory of its own: it is computed from earlier parts, or it never changes.
import { variablesOf } from '../../../../generators/graph/node';
import type { PartType } from '../part';

export interface CopyShape {
  readonly type: 'copy' | 'constant';
}

export const copy: PartType<CopyShape> = {
  recognise({ step: { words, updates } }) {
    const [root] = updates[0];
    if (words.length > 1) return undefined;
    if (root.op === 'const' || (root.op === 'var' && root.name === words[0])) return { type: 'constant' };
    return variablesOf([root]).includes(words[0]) ? undefined : { type: 'copy' };
  },

  decide: ({ type, step }, { round }) => ({
    most: 1n,
    atMost: 1n,
    exact: round,
    permutes: type === 'constant' && step.updates[0][0].op === 'var' ? 'all' : 'used',
    lines: [type === 'copy' ? 'It does not read itself, so it repeats when its feeders do.' : 'It does not change.'],
    stateAt: type === 'constant' ? () => step.start : undefined,
  }),
};
