// A step that makes several steps of a recurrence with a carry, as one does that joins bytes into a word.
import type { Machine } from '../../../../generators/machine';
import { range } from '../../../../generators/range';
import { residue } from '../../../math/primes/modular';
import { attempt } from '../../../math/budget';
import { type Atom, atomForm, combination, type Form, keyOf, latestAtom } from './form';
import type { CarryRecurrence } from './digits';
import type { ArithmeticStep } from './step';

const MAX_STRIDE = 16;

/** The sum that the first carry is taken of, and the base. They only suggest the recurrence. */
function firstCarry({ next }: ArithmeticStep): { sum: Form; base: bigint } | undefined {
  const atoms = new Set<Atom>(next.flatMap(({ terms }) => [...terms.keys()]));
  const inside = (atom: Atom): Form | undefined =>
    atom.kind === 'free' ? undefined : atom.kind === 'gate' ? atom.when : atom.of;
  for (const atom of atoms) for (const inner of inside(atom)?.terms.keys() ?? []) atoms.add(inner);
  const [first] = [...atoms].filter(inside).sort((left, right) => left.id - right.id);
  const sum = first && inside(first);
  return sum && { sum, base: first.kind === 'quotient' ? first.by : -sum.constant };
}

/** After how many steps of the recurrence each word has the very form that the step gives it. */
function strideOf(
  { words, next, arithmetic }: ArithmeticStep,
  { digits, carry, base, multipliers }: Omit<CarryRecurrence, 'stride'>,
): number | undefined {
  const forms = words.map(atomForm);
  const newest = Math.max(...next.map((form) => latestAtom(form)?.id ?? 0));
  for (let stride = 1; stride <= MAX_STRIDE; stride++) {
    const lagged = digits.map((word) => forms[word]);
    const sum = combination([1n, forms[carry]], ...lagged.map((form, at) => [multipliers[at + 1], form] as const));
    digits.forEach((word, at) => (forms[word] = at === 0 ? arithmetic.remainder(sum, base) : lagged[at - 1]));
    forms[carry] = arithmetic.quotient(sum, base);
    if (forms.every((form, word) => keyOf(form) === keyOf(next[word]))) return stride;
    // The step has no use for a carry that is made only now.
    if ((latestAtom(forms[carry])?.id ?? 0) > newest) return undefined;
  }
  return undefined;
}

export function repeatedRecurrence(layout: Machine, step: ArithmeticStep): CarryRecurrence | undefined {
  const { sum, base = 0n } = firstCarry(step) ?? {};
  if (!sum || base < 2n) return undefined;
  const factors = step.words.map((atom) => residue(sum.terms.get(atom) ?? 0n, base));
  for (const carry of range(factors.length).filter((word) => factors[word] === 1n)) {
    const others = range(factors.length).filter((word) => word !== carry);
    const limits = step.words.map(({ high }) => high);
    if (others.some((word) => limits[word] >= base)) continue;
    for (const digits of [others, others.toReversed()]) {
      const multipliers = [1n, ...digits.map((word) => factors[word])];
      const guess = { layout, limits, digits, carry, carrySign: 1n, base, multipliers, constant: 0n };
      const stride = attempt(() => strideOf(step, guess));
      if (stride) return { ...guess, stride: BigInt(stride) };
    }
  }
  return undefined;
}
