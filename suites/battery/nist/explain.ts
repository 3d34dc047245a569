import type { Explanation } from '../../core/finding';

const VERDICT =
  "`pValues` holds NIST's p-values, a list for each stream. About one in 100 is below 0.01 for a sound generator, " +
  'so they do not set the status. That rests on `p`, a bound that holds in the far tail too, taken over each stream ' +
  'and over all of them together.';

const TESTS: readonly (readonly [name: string, title: string, text: string])[] = [
  ['frequency', 'Frequency', 'Are there as many ones as zeros? A failure means biased bits.'],
  [
    'block-frequency',
    'Frequency within a block',
    'Does the number of ones in 128-bit blocks vary as it should? A failure means local bias, or bits that are too even.',
  ],
  [
    'cumulative-sums',
    'Cumulative sums',
    'How far does the walk that goes up on a one and down on a zero stray from 0, forwards and backwards? A failure ' +
      'means a drift, or ones and zeros that keep each other in balance.',
  ],
  [
    'runs',
    'Runs',
    'Does a bit differ from the one before it half of the time? A failure means that neighbours are correlated. As in ' +
      'the specification, a stream that is far from balanced gets the p-value 0.',
  ],
  [
    'longest-run',
    'Longest run of ones in a block',
    'Is the longest run of ones in a block as long as it should be? Blocks have 8, 128 or 10,000 bits, by the length ' +
      'of the stream. --nist-exact corrects the table for 10,000.',
  ],
  [
    'rank',
    'Binary matrix rank',
    'Do 32 × 32 matrices of consecutive bits have the ranks of random ones? A failure means a linear relation among ' +
      'nearby bits, such as a short period in the low bits of 32-bit words.',
  ],
  [
    'dft',
    'Discrete Fourier transform',
    'Do 5% of the peaks in the spectrum pass the height that 5% should? A failure means a periodic component.',
  ],
  [
    'non-overlapping-template',
    'Non-overlapping template matching',
    'Does each of the 148 nine-bit patterns that cannot overlap themselves occur as often as it should?',
  ],
  [
    'overlapping-template',
    'Overlapping template matching',
    'Do nine ones in a row occur in 1032-bit blocks as often as they should? --nist-exact corrects the table of STS.',
  ],
  [
    'universal',
    "Maurer's universal test",
    'Are equal words as far apart as in random bits? If they are nearer, the stream can be compressed.',
  ],
  [
    'approximate-entropy',
    'Approximate entropy',
    'Do 10 bits say anything about the next? A failure means that they do, or that patterns are too evenly spread.',
  ],
  [
    'random-excursions',
    'Random excursions',
    'How often does the walk visit each level from −4 to 4 between two returns to 0? It applies only to streams ' +
      'whose walk returns at least 500 times.',
  ],
  [
    'random-excursions-variant',
    'Random excursions variant',
    'Does the walk visit each level from −9 to 9 as often as it returns to 0? It applies only to streams whose walk ' +
      'returns at least 500 times.',
  ],
  [
    'serial',
    'Serial',
    'Is each overlapping 16-bit pattern as common as it should be? A failure means that 15 bits say something about ' +
      'the next, or that patterns are too evenly spread, as over the whole period of a small generator.',
  ],
  [
    'linear-complexity',
    'Linear complexity',
    'Do 500-bit blocks need an LFSR of about 250 cells? A failure means a linear recurrence. --nist-exact corrects ' +
      'the first entry of the table of STS.',
  ],
];

export const EXPLANATIONS: Explanation[] = TESTS.map(([name, title, text]) => ({
  id: `nist/${name}`,
  title: `${title} (NIST SP 800-22)`,
  text: `${text}\n\n${VERDICT}`,
}));
