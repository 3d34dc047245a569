// Anything else. Only a walk finds its period.
import { usedBits } from '../../../../generators/graph/bounds';
import { stateBits } from '../../../../generators/machine';
import type { PartType } from '../part';

export interface ChaoticShape {
  readonly type: 'chaotic';
}

export const chaotic: PartType<ChaoticShape> = {
  recognise: () => ({ type: 'chaotic' }),
  decide({ step }) {
    const most = 1n << BigInt(stateBits({ widths: step.updates[0].map(usedBits) }));
    return {
      most,
      atMost: most,
      obstacle: 'No theory covers its step, and it has too many states to walk.',
      lines: [],
    };
  },
};
