// A step as arithmetic, on the states whose words lie within given limits.
import { joinState, type Machine, splitState } from '../../../../generators/machine';
import { mask } from '../../../../generators/words';
import { residue } from '../../../math/primes/modular';
import { attempt, Budget } from '../../../math/budget';
import { stepOf } from '../components';
import { FormArithmetic } from './arithmetic';
import { type Atom, atomForm, type Form } from './form';
import { intervalOf } from './intervals';
import { valueForms } from './values';

/** In terms of the forms whose quotients and signs are asked for. */
const WORK = 4000;
const MAX_NARROWINGS = 4;

export interface ArithmeticStep {
  /** One for each word. Its interval is where the forms hold. */
  readonly words: readonly Atom[];
  readonly next: readonly Form[];
  /** The most that each word can be after the step. */
  readonly reach: readonly bigint[];
  /** In it, the same sum always has the same quotient. */
  readonly arithmetic: FormArithmetic;
}

/** For a machine that reads nothing else, and words from 0 to their limits. */
export function arithmeticStep(
  { words: names, updates }: Machine,
  limits: readonly bigint[],
): ArithmeticStep | undefined {
  return attempt(() => {
    const arithmetic = new FormArithmetic(new Budget(WORK + 4 * names.length));
    const words = limits.map((high) => arithmetic.free({ low: 0n, high }));
    const next = valueForms(updates[0], new Map(names.map((name, word) => [name, atomForm(words[word])])), arithmetic);
    const reach = next.map((form, word) => {
      const [{ high }, top] = [intervalOf(form), mask(updates[0][word].bits)];
      return high < top ? high : top;
    });
    return { words, next, reach, arithmetic };
  });
}

export function keepsWithin({ words, reach }: ArithmeticStep): boolean {
  return reach.every((high, word) => high <= words[word].high);
}

/** For each word, the word whose value it takes over unchanged, or −1. */
export function sourcesOf({ words, updates }: Machine): number[] {
  const indices = new Map(words.map((name, word) => [name, word]));
  return updates[0].map((root) => {
    const source = root.op === 'resize' && root.bits > root.a.bits ? root.a : root;
    return source.op === 'var' ? (indices.get(source.name) ?? -1) : -1;
  });
}

/** The step within narrow limits that it keeps to, found by following `widest` for some steps. */
export function settledStep(machine: Machine, widest: readonly bigint[]): ArithmeticStep | undefined {
  const sources = sourcesOf(machine);
  let step = arithmeticStep(machine, widest);
  if (!step || !keepsWithin(step)) return undefined;
  for (let round = 0; round < MAX_NARROWINGS; round++) {
    const { reach, words }: ArithmeticStep = step;
    const limits = words.map((_, word) => {
      let origin = word;
      for (let hops = 0; sources[origin] >= 0 && hops < words.length; hops++) origin = sources[origin];
      return reach[origin];
    });
    if (limits.every((high, word) => high === words[word].high)) break;
    const narrower = arithmeticStep(machine, limits);
    if (!narrower || !keepsWithin(narrower)) break;
    step = narrower;
  }
  return step;
}

/** One sample rules out nearly every step that is not affine modulo a number. That only spares the work of a proof. */
export function affineSampler(machine: Machine): (modulus: bigint) => boolean {
  const next = stepOf(machine);
  return (modulus) => {
    const [zero, once, twice] = [0n, 1n, 2n].map((factor) => {
      const point = machine.widths.map((bits, word) => (factor * (3n ** BigInt(bits + word) + 1n)) % modulus);
      return splitState(machine, next(joinState(point, machine.widths)));
    });
    return once.every((value, word) => (2n * value - zero[word] - twice[word]) % modulus === 0n);
  };
}

/** The coefficient of each word and last the constant, if modulo `modulus` the form has no other terms. */
export function affineRow(form: Form, words: readonly Atom[], modulus: bigint): bigint[] | undefined {
  const own = new Set(words);
  if ([...form.terms].some(([atom, coefficient]) => !own.has(atom) && coefficient % modulus !== 0n)) return undefined;
  return [...words.map((atom) => form.terms.get(atom) ?? 0n), form.constant].map((entry) => residue(entry, modulus));
}
