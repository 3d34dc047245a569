import type { Explanation } from '../core/finding';

export const EXPLANATIONS: readonly Explanation[] = [
  {
    id: 'predict/keystream',
    title: 'The keystream cannot be predicted from the design and some of its bytes',
    text:
      'The design and the IV are known, and the state and the key are secret. tcheck chooses an attack from the ' +
      'graph: it peels invertible steps off the output, solves linear equations over GF(2), linearises a filter of ' +
      'low degree, finds a register by its correlation with the output, lifts low bits, reduces a lattice, and ' +
      'guesses what is left, at once or step by step, up to --max-work. The finding fails when a state gives back ' +
      'the whole input and all that do agree on the next 16 bytes. It never passes: otherwise it is unknown, with ' +
      'the cheapest attack found. Its cost is an upper bound on security, and no proof of any.',
  },
  {
    id: 'predict/correlation',
    title: 'The output does not follow a linear or short-period part of the state',
    text:
      'tcheck samples states, and looks for an XOR of output bits that agrees too often with an XOR of bits of an ' +
      "LFSR, or of a T-function's low bits. It also XORs keystream over the taps of each LFSR, and looks for a " +
      'biased mask of the result. The finding fails when such a bias is confirmed on keystream that the search has ' +
      'not seen, without the state. It never passes: otherwise it is unknown, with the strongest relation found and ' +
      'the keystream that would show it.',
  },
];
