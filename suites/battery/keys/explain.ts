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
];
