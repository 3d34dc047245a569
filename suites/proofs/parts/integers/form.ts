// Sums of whole multiples of unknown whole numbers.
import { gcd } from '../../../math/euclid';
import { floorQuotient, magnitude, residue } from '../../../math/primes/modular';

export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

type Meaning =
  /** A word of the state, or a value of which only the interval is known. */
  | { readonly kind: 'free' }
  /** ⌊of / by⌋. */
  | { readonly kind: 'quotient'; readonly of: Form; readonly by: bigint }
  /** `value`, or 1 without it, where `when` ≥ 0; elsewhere 0. Gates with one condition share the object. */
  | { readonly kind: 'gate'; readonly when: Form; readonly value?: Form };

/** An unknown. It is defined in terms of atoms with smaller ids. */
export type Atom = Meaning & Interval & { readonly id: number };

export interface Form {
  /** No coefficient is 0. */
  readonly terms: ReadonlyMap<Atom, bigint>;
  readonly constant: bigint;
}

export function constantForm(constant: bigint): Form {
  return { terms: new Map(), constant };
}

export const ONE = constantForm(1n);

export function atomForm(atom: Atom): Form {
  return { terms: new Map([[atom, 1n]]), constant: 0n };
}

/** The sum of each form times its factor. */
export function combination(...scaled: (readonly [bigint, Form])[]): Form {
  const terms = new Map<Atom, bigint>();
  let constant = 0n;
  for (const [factor, form] of scaled) {
    constant += factor * form.constant;
    for (const [atom, coefficient] of form.terms) {
      const sum = (terms.get(atom) ?? 0n) + factor * coefficient;
      if (sum === 0n) terms.delete(atom);
      else terms.set(atom, sum);
    }
  }
  return { terms, constant };
}

export function plus(left: Form, right: Form, factor = 1n): Form {
  return combination([1n, left], [factor, right]);
}

export function scaled(form: Form, factor: bigint): Form {
  return combination([factor, form]);
}

export function mapped({ terms, constant }: Form, change: (coefficient: bigint) => bigint): Form {
  const changed = [...terms].map(([atom, coefficient]) => [atom, change(coefficient)] as const);
  return { terms: new Map(changed.filter(([, coefficient]) => coefficient !== 0n)), constant: change(constant) };
}

/** With the coefficients that are nearest to 0. */
export function nearestModulo(form: Form, modulus: bigint): Form {
  const half = (modulus - 1n) / 2n;
  return mapped(form, (coefficient) => residue(coefficient + half, modulus) - half);
}

export function contentOf({ terms }: Form): bigint {
  return [...terms.values()].reduce((divisor, coefficient) => gcd(divisor, magnitude(coefficient)), 0n);
}

/** A form with coprime coefficients that is ≥ 0 exactly where this one is. */
export function primitiveForm(form: Form): Form {
  const content = contentOf(form);
  return content > 1n ? mapped(form, (coefficient) => floorQuotient(coefficient, content)) : form;
}

/** The form that is ≥ 0 exactly where this one is not. */
export function opposite(form: Form): Form {
  return combination([-1n, form], [-1n, ONE]);
}

export function latestAtom({ terms }: Form, accepts?: (atom: Atom, coefficient: bigint) => boolean): Atom | undefined {
  let latest: Atom | undefined;
  for (const [atom, coefficient] of terms) {
    if ((!latest || atom.id > latest.id) && accepts?.(atom, coefficient) !== false) latest = atom;
  }
  return latest;
}

export function keyOf({ terms, constant }: Form): string {
  const sorted = [...terms].sort(([left], [right]) => left.id - right.id);
  return `${sorted.map(([{ id }, coefficient]) => `${id}:${coefficient.toString(32)}`).join()}+${constant.toString(32)}`;
}
