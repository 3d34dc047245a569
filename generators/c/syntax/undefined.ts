/** What C leaves undefined, and the meaning that both back ends give it. */
export const UNDEFINED = {
  shift: (bits: number): string =>
    `a shift count can be negative, or ${bits} or more, which C leaves undefined. It is taken modulo ${bits}.`,
  divisor: 'a divisor can be 0, which C leaves undefined. The quotient is then 0, and the remainder the dividend.',
  quotient: 'the least integer can be divided by -1, which C leaves undefined. The quotient wraps.',
  zeroCount: 'zeros can be counted in the word 0, which C leaves undefined. The count is then the width.',
  order: 'one operand changes what another uses, and C does not say which comes first. gcc may give another keystream.',
} as const;
