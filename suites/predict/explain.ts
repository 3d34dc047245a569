import type { Explanation } from '../core/finding';

export const EXPLANATIONS: readonly Explanation[] = [
  {
    id: 'predict/keystream',
    title: 'The keystream cannot be predicted from the design and some of its bytes',
    text:
      'The design is known, and its state is secret. tcheck chooses an attack from the graph: it peels invertible ' +
      'steps off the output, solves linear equations over GF(2), lifts low bits, reduces a lattice, and guesses what ' +
      'is left, up to --max-work. The finding fails when a state gives back the whole input and all that are found agree ' +
      'on the next 16 bytes. It never passes: otherwise it is unknown, with the cheapest attack found, and that is no ' +
      'proof of security.',
  },
];
