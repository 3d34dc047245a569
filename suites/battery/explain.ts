import type { Explanation } from '../core/finding';

const VALUES =
  'On a failure, `bytes` is the first of the doubling lengths that fails. `p` is corrected for all the comparisons ' +
  'and lengths of the test. On a pass, `testedBytes` and `coverage` (all, prefix or sample) say how much it covers.';

const WORD_TESTS: readonly (readonly [name: string, title: string, text: string])[] = [
  [
    'lagged-differences',
    'Lagged differences',
    'Takes differences of the words at a lag of 2^s, again and again. For an LCG, a polynomial or another smooth ' +
      'T-function they shrink to the noise of truncation, even if only the top bits of the state are shown. A failure ' +
      'means that the top bits of a word can be predicted from earlier words: the output needs a real filter.',
  ],
  [
    'step-differences',
    'Differences of the steps',
    'Takes lagged differences of the steps x[i+1] − x[i] in the low bits, for each i mod 2^s on its own. It finds ' +
      'T-functions such as x + (x² ∨ C) whose wide constant hides them from plain lagged differences.',
  ],
  [
    'step-values',
    'Values of the steps',
    'Counts the different values that the low 5 bits of x[i+1] − x[i] take, for each i mod 2^s on its own. Where the ' +
      'low bits of the state are 0, a square adds almost nothing, so this finds a truncated x + (x² ∨ C) even if C ' +
      'is both wide and dense.',
  ],
  [
    'lagged-triples',
    'Triples of lagged differences',
    'Asks whether three consecutive differences x[i+2^s] − x[i] are independent in their low 5 bits. States of a ' +
      'T-function that are 2^s steps apart share s bits, so they are not once few other bits lie under the output. ' +
      'It finds truncated T-functions that are not smooth, such as (x ⊕ c)·a.',
  ],
  ['bit-frequency', 'Frequency of each bit', 'Is each bit of the word 1 half of the time?'],
  [
    'bit-periods',
    'Short periods in each bit',
    'Compares each bit with itself 1 to 32 words later, and at longer lags of 1, 3, 5 or 7 times a power of 2. A ' +
      'failure means that the bit tends to repeat or to be negated, as the low bits of every T-function and wreath ' +
      'product do.',
  ],
  [
    'half-period',
    'Half-period negation',
    'Compares each bit of the first words with the same bit 2^s words later, up to the length of the input. Bit s of ' +
      'a single-cycle T-function is then negated and the bits under it repeat, so the lag tells which bit of the ' +
      'state the output shows.',
  ],
  [
    'linear-relation',
    'The linear relation',
    'With x[i, j] for bit j of state i, x[i + 2^(j−1), j] ⊕ x[i, j] ⊕ x[i, j−1] has a very short period in many ' +
      'T-functions (Molland and Helleseth). A failure means that two neighbouring bits of such a state reach the output.',
  ],
  [
    'linear-complexity',
    'Linear complexity of each bit',
    'Finds the shortest LFSR for the sequence of each bit of the word. For n random bits its length is within a few of ' +
      'n/2. A failure means that the bit is linear over GF(2) or has a short period, as in xorshift and MT19937.',
  ],
  [
    'two-adic-complexity',
    '2-adic complexity of each bit',
    'Finds the smallest fraction whose 2-adic expansion starts with the sequence of each bit of the word. A failure ' +
      'means that a short shift register with carries gives the bit.',
  ],
  [
    'stream-fraction',
    'The whole stream as a fraction',
    'Reads all the words as one 2-adic number, forwards and backwards, and finds the smallest fraction with that ' +
      'expansion. Random bits need half their length. A failure means multiply with carry, subtract with borrow or ' +
      'another register with carries, and the denominator is its modulus.',
  ],
  [
    'lattice',
    'A lattice with any modulus',
    'Uses lattice reduction to find coefficients under which sums of neighbouring differences stay near 0. A failure ' +
      'means a congruential generator of any modulus, prime or not, or a combination of them, even if only some ' +
      'bits of its state are shown. The witness has the coefficients and the short vector of their sums.',
  ],
  [
    'sparse-lags',
    'Three words at two lags',
    'Looks for two lags s and r at which x[i] ± x[i−s] ± x[i−r] stays near 0, or the XOR of the three is 0. A ' +
      'failure means lagged Fibonacci, add with carry or subtract with borrow, and names the lags.',
  ],
  [
    'multiplied-lag',
    'A multiple of an earlier word',
    'Looks for a lag r and a multiplier a for which x[i] − a·x[i−r] stays near 0. A failure means multiply with carry ' +
      'of a long lag, also in a base that is no power of 2, as in the complementary kind.',
  ],
  [
    'matrix-rank',
    'Rank of a large binary matrix',
    'Fills a square matrix, of up to 4096 rows, with the first bits. A random one loses at most a few of its rank over ' +
      'GF(2). A failure means linear equations among bits that are less than a row apart.',
  ],
  [
    'birthday-spacings',
    'Birthday spacings',
    'Makes points of the low or high bits of 2, 4 or 8 consecutive words, also once in 64 or 1024 words, sorts them ' +
      'and counts the equal distances between neighbours. A failure means a lattice, as in LCGs and lagged Fibonacci ' +
      'generators.',
  ],
  [
    'collisions',
    'Collisions',
    'Counts the repeats among 32-bit values, and among tuples of the lowest or highest bits of many words. Too many ' +
      'mean that values are missing or favoured. Too few mean that the output is a permutation of a small state.',
  ],
  [
    'gaps',
    'Gaps',
    'Measures how long each value of the low or high 6 and 16 bits takes to come back. A failure means that values ' +
      'seek or avoid their own recent past.',
  ],
  [
    'gap-lengths',
    'Gaps of each length',
    'Cuts all of the input into 16-bit values, and counts the gaps between equal ones for each length up to 65,536. A ' +
      'failure means that some lengths are favoured or avoided, as happens where the state is small.',
  ],
  [
    'value-frequency',
    'Frequency of each 16-bit value',
    'Cuts all of the input into 16-bit values, and counts each. Uneven counts mean a bias. Counts that are too even ' +
      'mean that the input is a noticeable part of the period, as 512 MiB are for a state of 32 bits.',
  ],
  [
    'serial-pairs',
    'Serial pairs',
    'Counts the pairs of the low or high bits of a word and of the next. A failure means that they are not equally ' +
      'likely, or are spread more evenly than chance allows.',
  ],
  [
    'repeats',
    'Repeated data',
    'Looks for 24 bytes that come twice, at any distance and alignment. A failure means that the state has fallen into ' +
      'a cycle, that the generator was restarted from the same seed, or that a file holds the same data twice.',
  ],
];

export const EXPLANATIONS: Explanation[] = [
  ...WORD_TESTS.map(([name, title, text]) => ({ id: `words/${name}`, title, text: `${text} ${VALUES}` })),
  {
    id: 'battery/tested',
    title: 'Whether any test ran',
    text:
      'Appears, as `unknown`, only when every test that was asked for had to be skipped, mostly because the input is ' +
      'too short. Each skipped finding says what it needs.',
  },
];
