import type { Explanation } from '../core/finding';

export const EXPLANATIONS: Explanation[] = [
  {
    id: 'compare/keystream',
    title: 'The same keystream',
    text:
      'Two generators, or a generator and its test vectors, must give the same bytes. Two graphs are proved equal for ' +
      'every key, IV and length: their states are matched bit by bit, and the setups, the steps and the outputs are ' +
      'shown to agree. If they agree on samples and no proof is found, the finding is unknown. Against a plug-in, a ' +
      'file or natively built code, a pass rests on samples. A failure gives the key, the IV and the first byte that ' +
      'differs, counted from 0. Run by "compare".',
  },
];
