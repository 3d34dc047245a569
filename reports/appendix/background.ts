// What a referee needs beside the proofs: the statements of the lecture notes that they cite, and the methods that they name.

export const LECTURE_NOTES =
  'V. Anashin, "Non-Archimedean analysis, T-functions, and cryptography", lecture notes, 2006.';

export const DEFINITIONS =
  'A T-function is a map of words in which bit k of the image depends only on bits 0 to k of the input. It is a single cycle if it permutes the words in one cycle. A round is the m steps of one period of the control, and without a control it is one step. The level parity P(k) is the sum of bit k of g_j(z), over all z < 2^k and all steps j of a round.';

/** As the proofs use them, with p = 2. Where the notes have a misprint, this is the corrected form, and says so. */
export const CITED: Readonly<Record<string, string>> = {
  'Theorem 4.1':
    'The T-functions are the maps that are 1-Lipschitz in the 2-adic metric. Sums, products, bitwise operations and compositions of them are therefore T-functions.',
  'Theorem 4.3': 'A series Σ a_i·binom(x, i) is a T-function exactly when 2^⌊log2 i⌋ divides each a_i.',
  'Proposition 6.10':
    'A polynomial of degree d with rational coefficients is a bijective T-function, or a single cycle, at every width exactly when it is one on words of ⌊log2 d⌋ + 3 bits.',
  'Theorem 6.16':
    'A series in the falling powers of x with 2-adic integer coefficients is bijective exactly when it is so modulo 4, and a single cycle exactly when it is one modulo 8.',
  'Theorem 6.18':
    'For any T-function g and odd c, the map c + x + 2·(g(x + 1) − g(x)) is a single cycle, and d + c·x + 2·g(x) is bijective.',
  'Theorem 6.21':
    'A T-function is bijective exactly when each bit k of its image is bit k of its input, XORed with a function of the lower bits. It is a single cycle exactly when each of those functions also takes the value 1 an odd number of times.',
  'Proposition 6.23':
    'If f is a single cycle and g any T-function, then f(x) + 4·g(x), f(x) ⊕ 4·g(x), f(x + 4·g(x)) and f(x ⊕ 4·g(x)) are single cycles.',
  'Theorem 7.3':
    'If the steps g_j of a round are bijective T-functions and P(k) is odd for every k < n, then each word occurs m times in 2^n·m steps, and that is a period of x_i. It is the shortest if bit 0 of g_i(0) has the shortest period m. (The notes misprint the third condition: its sum is that of g_j(z) − z.)',
  'Corollary 7.6': 'Balanced output functions of such a sequence give each output word equally often in 2^n·m steps.',
  'Theorem 8.2': 'In the cycle of the bits of such a sequence, all patterns of k ≤ n bits occur equally often.',
  'Note 8.3': 'The same holds, up to the length of an output word, where the output drops some low bits of the state.',
  'Corollary 8.4':
    "Those bits meet Knuth's criterion Q1 if m·n ≤ 2^n. With the low t bits of each word dropped they meet it if m·(n − t) ≤ 2^(n − 2t). (The notes print a weaker condition for this case, which is not enough.)",
  'Proposition 8.5': 'In such a sequence, 2^j·m steps negate bit j of the state.',
  'Theorem 8.8':
    'With m = 2^s·r and r odd, the shortest period of bit j is 2^(s+j+1) times an odd number up to r. Its linear complexity is above 2^(s+j), and at most 2^j·m + 1.',
  'Proposition 8.9':
    'If m = 2^s, the linear complexity of bit j stays above 2^(j+s) as long as fewer than half of the bits of its period are changed. (The notes misprint the exponent.)',
  'Theorem 8.12':
    'Let γ be the number that the first H = 2^j terms of bit j of a single cycle spell. As a 2-adic number, that bit is a fraction whose reduced denominator is (2^H + 1)/gcd(2^H + 1, γ + 1).',
  'Proposition 9.1':
    'An output that first takes the top bit of a single cycle to the bottom, and then applies a single cycle, gives each of its bits the full period.',
  'Proposition 9.2':
    'A sum d + Σ d_j·bit(x, j) is a single cycle exactly when d is odd, d_0 is 1 modulo 4, and each d_j is an odd multiple of 2^j. The last of these alone makes it bijective.',
};

/** By a phrase that shows, in the method or the lines of an argument, that it was used. */
export const METHODS: readonly (readonly [phrase: RegExp, title: string, text: string])[] = [
  [
    /\bdifferences\b/,
    'The method of differences',
    'Cut the inputs at bit j. Each sum or product then carries some value R into that bit. Its own bit j and its next carry follow from R, from bit j of its operands and from their lowest bits, which give its derivatives modulo a small power of 2. So bit k of the image is a Boolean function of the carries into level k. Summing it over bit k − 1 of the input leaves a function of the carries into level k − 1, and so on down. The computation does this on binary decision diagrams, and succeeds only if the unknown high bits of each carry cancel. What is left is a sum over the lowest few bits, which is computed outright.',
  ],
  [
    /carry automaton/,
    'The carry automaton',
    'Without a product of two variables, a T-function is a finite transducer that reads a bit at a time, and whose state is its carries. The computation lists, for each level k, the states that can be reached, and whether an odd number of inputs reach each. Level k is bijective if each of them maps the two input bits to different output bits. P(k) is the sum of the outputs on input 0 over those that an odd number of inputs reach.',
  ],
  [
    /\bpeeling\b/,
    'Peeling',
    'A map is a bijection if its input can be recovered from its image by moves that can each be undone: adding or XORing what is known, an odd multiplier, a rotation, a linear map of full rank. The computation finds such moves.',
  ],
  [
    /^every key/,
    'Theorems for every key',
    "The parameters are left as variables. Each condition then becomes a Boolean function of their bits and of those of the start, which is computed as a binary decision diagram. The setup's expressions are put in their place, and a SAT solver, Gaussian elimination or a count shows that no input makes the condition false.",
  ],
];
