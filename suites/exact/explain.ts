import type { Explanation } from '../core/finding';

const DECISIONS: readonly Explanation[] = [
  {
    id: 'update/compatible',
    title: 'The update is a T-function',
    text:
      'Bit j of the next state depends only on bits 0 to j of the current one. Sums, products and bitwise operators ' +
      'keep that property; right shifts, rotations and bit reversal usually lose it. Every theorem assumes it. A ' +
      'failure gives two states that agree in their low bits and lead to states that do not.',
  },
  {
    id: 'update/bijective',
    title: 'The update permutes the states',
    text:
      'No two states lead to the same state, under any word of the control. Otherwise the generator loses states as ' +
      'it runs. firstBadBit is the k for which the update is a bijection modulo 2^k and not modulo 2^(k+1). A failure ' +
      'gives two states that collide. It is a note for a part that leaves values unused by design, as a carry does.',
  },
  {
    id: 'update/single-cycle',
    title: 'One cycle passes through every state',
    text:
      'One round of the m updates is a single cycle on all states; without a control, m is 1. A bijective T-function ' +
      'is one exactly when each bit flips an odd number of times per lap of the bits below it (Theorem 6.21). ' +
      'firstBadBit is the first bit that does not; with several words it counts columns.',
  },
  {
    id: 'control/maximal',
    title: 'The LFSR has the longest possible period',
    text:
      'An LFSR of degree s has the period 2^s − 1 when its polynomial is primitive and its start is not 0. If it ' +
      'falls short, the other findings take its actual period for m.',
  },
  {
    id: 'state/bad-starts',
    title: 'The starts and parameters to avoid',
    text:
      'A linear register stays at zero, a multiply with carry has two fixed points, and an even increment splits the ' +
      'cycle of an LCG. This note lists such values in badStarts, and givenIsBad says whether the given start has one. ' +
      'The routine that seeds the generator must rule them out.',
  },
  {
    id: 'output/balanced',
    title: 'The output function takes every value equally often',
    text:
      'For each word of the control, every output value has as many states as any other. With a single cycle that ' +
      'makes the output uniform (Corollary 7.6). A failure gives two states that collide, or a value with the wrong share. ' +
      'It is a note where the start may never reach such states and its keystream shows no bias.',
  },
];

const ON_RUNS = 'It is promised where the output is a run of state bits, such as x >> 32, and is otherwise a note.';
const ON_MIXED =
  'A run of state bits, such as x >> 32, is held to the bounds of those bits. Any other output passes if it does ' +
  'what Proposition 9.1 says of a bit-permuting one, and is otherwise a note: ';
const LOWER_BOUNDS =
  'atLeast lists a lower bound for each bit at the full width, and someBitAtLeast one that some bit reaches.';
const ALWAYS_A_NOTE = 'Nothing is promised, so this is a note.';

/** `state` and `output` end the text for that sequence. */
const SEQUENCES: readonly (Explanation & { readonly state?: string; readonly output?: string })[] = [
  {
    id: 'period',
    title: 'The period is the most that the generator can have',
    text:
      'For a T-function that is 2^n·m, the number of states times the length of the control, with no tail before it ' +
      'begins. Any other generator falls into parts, and it is the product of the most that each can give: 2^s − 1 for a ' +
      'linear part, (p − 1)/2 for multiply with carry, p − 1 for a prime modulus. With --min-period N it passes if the ' +
      'period is proved to be at least N, fails if it is proved less, and is otherwise unknown.',
    state:
      'parts lists the words, type and period of each part. Where one is chaotic or undecided, this is unknown, ' +
      'and multipleOf gives what the others prove. droppedBits counts the bits of a part that are lost, never set or never read.',
    output:
      'It divides the period N of the state, and keeps each prime p of N for which the output is shown not to repeat ' +
      'after N/p steps. Where only bounds can be proved, this is a note that gives them as atLeast and atMost.',
  },
  {
    id: 'uniform',
    title: 'Every word occurs equally often',
    text: 'In one period each word occurs as often as any other. A measured failure gives a common word and a rare one.',
  },
  {
    id: 'k-distribution',
    title: 'Every bit pattern up to the word width occurs equally often',
    text:
      'Write the words of one period as a cycle of bits. It is strictly k-distributed if each pattern of k bits ' +
      'occurs equally often, also across the ends of words. maxK is the largest such k, and should reach the word ' +
      'width (Theorem 8.2).',
    state: 'With several words nothing is promised, and a miss is a note.',
    output: `${ON_RUNS} atLeast is the k that is proved: the word width for a run of bits of a bijective T-function of the state, and 1 for any other uniform output.`,
  },
  {
    id: 'knuth-q1',
    title: "The period is random by Knuth's definition Q1",
    text:
      'In the N bits of the shortest period, read as a line, the frequency of each pattern of k ≤ log2 N bits is ' +
      'within 1/√N of 2^−k. failingK lists the k for which it is not. Where only the shorter patterns are proved, ' +
      'provedUpTo is the last such k.',
    state: 'It is promised of one word if m·n ≤ 2^n (Corollary 8.4); otherwise a miss is a note.',
    output: 'It is promised of a state without its t low bits if m·(n − t) ≤ 2^(n − 2t), and is otherwise a note.',
  },
  {
    id: 'half-period',
    title: 'Each bit is negated after half of its period',
    text:
      'Bit j of x_(i + 2^j·m) is the negation of bit j of x_i, for all i (Proposition 8.5). Every single-cycle ' +
      'T-function does this, so a pass confirms the theory and also names a structure that a cipher must hide. ' +
      'failingBits lists the bits that do not.',
    output: ON_RUNS,
  },
  {
    id: 'bit-periods',
    title: 'The period of each bit',
    text:
      'With m = 2^k·r and r odd, bit j of the state has the shortest period 2^(k+j+1)·s, where s divides r (Theorem ' +
      '8.8). The low bits therefore repeat quickly. perBit lists the measured periods from bit 0 up.',
    output: `${ON_MIXED}2^n divides the period of every bit. ${LOWER_BOUNDS}`,
  },
  {
    id: 'linear-complexity',
    title: 'The linear complexity of each bit',
    text:
      'The length of the shortest LFSR that gives the sequence of one bit. With m = 2^k·r and r odd, that of bit j ' +
      'of the state is from 2^(k+j) + 1 to 2^j·m + 1 (Theorem 8.8). perBit lists the measured values.',
    output: `${ON_MIXED}every bit has a linear complexity above 2^(n−1). ${LOWER_BOUNDS}`,
  },
  {
    id: 'error-linear-complexity',
    title: 'The linear complexity of each bit survives errors',
    text:
      'Where m is a power of 2, changing fewer than half of the terms in a period of bit j leaves its linear ' +
      'complexity above 2^j·m (Proposition 8.9, as corrected). perBit lists the least complexity that so many changes ' +
      'can give. It is skipped for any other m.',
    output: ON_RUNS,
  },
  {
    id: 'two-adic-span',
    title: 'The size of the FCSR that gives each bit',
    text:
      'The sequence of one bit is the 2-adic expansion of a reduced fraction u/v. complexity is log2 max(|u|, |v|), ' +
      'registerCells is its ceiling, and span counts the register and carry cells of the FCSR. It passes if the ' +
      'fraction, found by a gcd, is (γ + 1)/(2^H + 1) − 1, where γ is the first H = 2^j·m terms (Theorem 8.12). ' +
      LOWER_BOUNDS,
    output: ON_RUNS,
  },
  {
    id: 'ring-complexity',
    title: 'The shortest linear relation among successive words',
    text:
      'The least r for which c + c_0·z_i + … + c_(r−1)·z_(i+r−1) is 0 modulo 2^n for all i, with some odd c_j ' +
      '(Definition 8.10). An LCG has 2. The points of r successive words then lie on a few parallel planes. ' +
      ALWAYS_A_NOTE,
  },
  {
    id: 'pairs',
    title: 'How evenly successive pairs fill the square',
    text:
      "The pairs of successive words are counted in a grid. unevenness is Pearson's χ² over its degrees of freedom: " +
      `about 1 for random pairs, near 0 for a lattice that is finer than the grid, and large for a few lines. ${ALWAYS_A_NOTE}`,
  },
];

function withSymbols(text: string): string {
  return /\bm\b/.test(text)
    ? `${text} The state has n bits, and m is the period of the control, or 1 without one.`
    : text;
}

export const EXPLANATIONS: Explanation[] = [
  ...DECISIONS,
  ...(['state', 'output'] as const).flatMap((name) =>
    SEQUENCES.map(({ id, title, text, [name]: ending }) => ({
      id: `${name}/${id}`,
      title,
      text: withSymbols(ending ? `${text} ${ending}` : text),
    })),
  ),
];
