import type { Explanation } from '../../core/finding';

function avalanche(id: string, name: string, meaning: string): Explanation {
  return {
    id,
    title: `Avalanche from the ${name}`,
    text:
      `Flipping any one bit of the ${name} must flip each of the first 256 output bits half of the time. This is ` +
      'counted over at least 256 keys and IVs, for each input bit and each output bit, for groups of them, and for ' +
      `each single trial, all against exact binomial tails. ${meaning} Bits are numbered from the lowest bit of the ` +
      'first byte. Run by "battery --keys N".',
  };
}

function attack(name: string, title: string, text: string): Explanation {
  const run = 'Run by "battery --keys N"; --max-work lets it look further.';
  return { id: `keys/${name}`, title, text: `${text} ${run}` };
}

export const EXPLANATIONS: Explanation[] = [
  {
    id: 'keys/battery',
    title: 'The word tests under many keys',
    text:
      '"battery --keys N" runs the word tests on the keystream of each of N keys. Half are random, and half have a ' +
      'structure: zero, all ones, low or high weight, repeated bytes or words, equal halves. A subject without a key ' +
      'gets N values for its free parameters instead. The finding names the key that fails soonest, and the command ' +
      'that replays it. A pass says nothing of a class of weak keys that none of the N falls into.',
  },
  avalanche('keys/key-avalanche', 'key', 'A failure means that related keys give related keystreams.'),
  avalanche('keys/iv-avalanche', 'IV', 'A failure means that the IV setup mixes too little.'),
  {
    id: 'keys/counted-ivs',
    title: 'First words across counted IVs',
    text:
      'Protocols count their IVs and often use only the start of each keystream. The first word, and the first four ' +
      'words, under IVs 0, 1, 2, … are joined and given to the word tests, with the counter in each byte order. A ' +
      'failure means that one packet says something about the keystream of another. Run by "battery --keys N".',
  },
  attack(
    'equivalent',
    'Equivalent keys and IVs',
    'No two keys under one IV, and no two IVs under one key, may give the same keystream. Nearby, patterned and ' +
      'random ones are compared. Where the setup is a graph, peeling or a SAT solver may prove it one to one, or find ' +
      'a pair, and a key with more bits than the state fails by counting. A proof speaks of the state: two states ' +
      'with one keystream are only searched for.',
  ),
  attack(
    'shifted',
    'Shifted keystreams',
    'The keystream of one IV must not be a later stretch of that of another, as it is when the IV is added to a ' +
      'counter or the cycle is short. Long keystreams are searched, at every bit, for the starts of those of nearby ' +
      'and random IVs. Without an IV the key is varied. A failure means that two messages can share their keystream.',
  ),
  attack(
    'related',
    'Related inputs',
    'The keystreams of IVs that are consecutive, a bit or two apart, multiples, complements or repeated bytes must be ' +
      'independent. Their XORs, differences and interleavings get the word tests. And at the words where two of them ' +
      'agree in a byte, their XOR must obey no linear equation. Without an IV the key is varied. A test that ' +
      'unrelated keystreams fail too is left out.',
  ),
  attack(
    'first-bytes',
    'Biased first bytes',
    'Over random keys and IVs, each of the first 256 bytes must be uniform. The search picks a byte and a value, a ' +
      'bit or a set of values, and fresh keys decide. A failure means that a message which is sent under many keys ' +
      'gives that byte away.',
  ),
  attack(
    'differential',
    'Differentials',
    'Flipping one or two bits of the IV, or of the key if there is no IV, must flip each of the first 512 output bits ' +
      'half of the time. The search picks the most biased difference and output bit, and fresh keys decide. A failure ' +
      'means that the setup has too few rounds to spread a difference.',
  ),
  attack(
    'cube',
    'Cube testers',
    'A cube is a set of bits of the IV, or of the key if there is no IV. The XOR of an output bit over all settings ' +
      'of them must be 0 or 1 with equal chance. The search grows cubes a bit at a time, and fresh keys decide. A ' +
      'failure means that the output bit has a low algebraic degree in those bits.',
  ),
  {
    id: 'keys/margin',
    title: 'How many rounds can be broken',
    text:
      '"battery --rounds NAME=A..B" gives a macro, a parameter or discard each value from A to B, and its own, and ' +
      'runs the six attacks on the setup at each. values.broken is the largest value at which one of them fails. The ' +
      'finding fails if the value that the design has is broken, and is otherwise a note. These are generic attacks ' +
      'within --max-work: an expert with more time will break more rounds.',
  },
];
