import type { Task } from '../../core/context';
import { ringComplexity as shortestRelation, type RingRelation } from '../../math/ring';
import type { SequenceCheck } from '../sequence/check';

const MAX_TERMS = 32;
const MAX_BITS = 32;

export const relationTask: Task<{ words: Uint32Array; bits: number }, RingRelation | undefined> = {
  module: __filename,
  name: 'relationTask',
  run: ({ words, bits }) => shortestRelation(words, bits, MAX_TERMS),
};

export type RingComplexityValues = Partial<RingRelation & { readonly atLeast: number }>;

export const ringComplexity: SequenceCheck<'ring-complexity', RingComplexityValues> = {
  name: 'ring-complexity',
  requirement: () => 'noted',

  async measure({ words }, { bits }, workers) {
    if (bits > MAX_BITS) return undefined;
    const relation = await workers.run(relationTask, { words, bits });
    if (!relation) {
      const summary = `No linear relation modulo 2^${bits} ties ${MAX_TERMS} words in a row.`;
      return { summary, values: { atLeast: MAX_TERMS + 1 } };
    }
    const { complexity, constant, coefficients } = relation;
    const summary =
      complexity === 1
        ? 'All words are the same.'
        : `One linear relation modulo 2^${bits} ties every ${complexity} words in a row.`;
    return { summary, values: { complexity, constant, coefficients } };
  },
};
