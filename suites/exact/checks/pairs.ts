import { pairDistribution } from '../../math/blocks';
import type { SequenceCheck } from '../sequence/check';

export type PairValues = Readonly<{ gridBits: number; emptyCells: number; unevenness: number }>;

export const pairs: SequenceCheck<'pairs', PairValues> = {
  name: 'pairs',
  requirement: () => 'noted',

  measure({ words }, { bits }) {
    const { gridBits, counts, emptyCells, unevenness } = pairDistribution(words, bits);
    const filled = `Pairs fill ${counts.length - emptyCells} of ${counts.length} cells`;
    return {
      summary: `${filled}; unevenness ${Number(unevenness.toPrecision(2))} (random: 1).`,
      values: { gridBits, emptyCells, unevenness },
    };
  },
};
