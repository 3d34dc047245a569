// Anything else. Only a walk finds its period.
import { usedBits } from '../../../../generators/graph/bounds';
import { stateBits } from '../../../../generators/machine';
import { isClosed, stepOf } from '../components';
import type { PartType } from '../part';

export const chaotic: PartType<{ readonly type: 'chaotic'; readonly countedBits: number }> = {
  traits: { hasTheory: false },

  recognise: ({ step }) => ({ type: 'chaotic', countedBits: stateBits({ widths: step.updates[0].map(usedBits) }) }),

  decide(part) {
    const { step, countedBits } = part;
    // A nonlinear shift register keeps 0 fixed as a linear one does, and is sound if it meets all the other states.
    const keepsZero = countedBits > 2 && isClosed(part) && stepOf(step)(0n) === 0n;
    const most = (1n << BigInt(countedBits)) - BigInt(keepsZero);
    return {
      most,
      atMost: most,
      obstacle: 'No theory covers its step, and it is out of the reach of a walk.',
      lines: [],
      badStarts: keepsZero ? { text: 'all zeros', given: step.start === 0n, isOneState: true } : undefined,
    };
  },
};
