import fc from 'fast-check';
import type { Ring } from './ring';

/** What a criterion asks of coefficient i: to be `residue` modulo p^digits. */
export type Congruences = (i: number, p: number) => { readonly residue: number; readonly digits: number };

export function satisfies(coefficients: readonly number[], congruences: Congruences, { p, width }: Ring): boolean {
  return coefficients.every((coefficient, i) => {
    const { residue, digits } = congruences(i, p);
    return (coefficient - residue) % p ** Math.min(digits, width) === 0;
  });
}

/**
 * Lists that meet the congruences, but for up to two slips in the digits that those fix. Uniform lists would hardly
 * ever meet them, and would say nothing of whether each digit is needed.
 */
export function nearlySatisfying(
  congruences: Congruences,
  { p, modulus }: Ring,
  lengths: { readonly minLength: number; readonly maxLength: number },
): fc.Arbitrary<number[]> {
  const slip = fc.record({ at: fc.nat(99), depth: fc.constantFrom(0, 0, 0, 1, 2), by: fc.nat(p - 2) });
  const slips = fc.array(fc.noBias(slip), { maxLength: 2 });
  return fc.tuple(fc.array(fc.nat(modulus - 1), { ...lengths, size: 'max' }), slips).map(([quotients, drawn]) => {
    const rules = quotients.map((_, i) => congruences(i, p));
    const coefficients = rules.map(({ residue, digits }, i) => residue + quotients[i] * p ** digits);
    const bound = [...rules.keys()].filter((i) => rules[i].digits > 0);
    for (const { at, depth, by } of bound.length > 0 ? drawn : []) {
      const i = bound[at % bound.length];
      coefficients[i] += (by + 1) * p ** Math.max(0, rules[i].digits - 1 - depth);
    }
    return coefficients.map((coefficient) => coefficient % modulus);
  });
}
