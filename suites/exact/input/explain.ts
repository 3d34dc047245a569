import type { Explanation } from '../../core/finding';

export const EXPLANATIONS: Explanation[] = [
  {
    id: 'input/period',
    title: 'The shortest period of a bit file',
    text: 'With --periodic the file is one whole period, which may repeat a shorter one. The other measures are then taken on that shortest period.',
  },
  {
    id: 'input/uniform',
    title: 'The zeros and ones of a bit file',
    text: 'How often each bit occurs. Over a period, each bit of a single-cycle T-function is 0 as often as 1.',
  },
  {
    id: 'input/k-distribution',
    title: 'Strict k-distribution of a bit file',
    text: 'The bits are closed into a cycle. maxK is the largest k for which all 2^k windows of k bits occur equally often around it. The witness is the commonest window one bit longer. Random data has maxK 0: this is an exact property of whole periods.',
  },
  {
    id: 'input/knuth-q1',
    title: "Knuth's Q1 on a bit file",
    text: 'N bits satisfy Q1 if, for each k up to log2 N, every word of k bits occurs N/2^k ± √N times along the line. failingK lists the k for which some word does not. Random data misses Q1 now and then, so a miss alone is no flaw.',
  },
  {
    id: 'input/half-period',
    title: 'Half-period negation in a bit file',
    text: 'Whether the second half of the shortest period is the negation of the first. It is so for every bit of the state of a single-cycle T-function, and it tells such a sequence from a random one.',
  },
  {
    id: 'input/linear-complexity',
    title: 'Linear complexity of a bit file',
    text: 'The length of the shortest linear feedback shift register that gives the sequence. Twice that many bits reveal all the rest. A random prefix has about half its length; with --periodic a random period has nearly its whole length.',
  },
  {
    id: 'input/error-linear-complexity',
    title: 'ℓ-error linear complexity of a bit file',
    text: 'The least linear complexity that changing up to ℓ bits in each period can give, for ℓ = 1, 2, 4, … and for one less than half the period. A steep fall means that a short LFSR predicts nearly every bit. The period must be a power of 2.',
  },
  {
    id: 'input/two-adic-span',
    title: '2-adic complexity and span of a bit file',
    text: 'The sequence is the 2-adic expansion of a reduced fraction u/v; without --periodic, of the smallest fraction that starts with these bits. complexity is log2 max(|u|, |v|), and registerCells is its ceiling: the length of the feedback with carry shift register that gives the sequence. span adds the cells of its carry.',
  },
];
