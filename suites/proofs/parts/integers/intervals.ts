// Bounds a form by eliminating its atoms, the latest first. Every bound holds; more work only makes it tighter.
import { floorQuotient, magnitude } from '../../../math/primes/modular';
import {
  type Atom,
  atomForm,
  combination,
  type Form,
  type Interval,
  latestAtom,
  ONE,
  opposite,
  plus,
  scaled,
} from './form';

/** Eliminations that one bound may try, beyond the first for each atom. */
const WORK = 400;

/** One side of a gate's condition. */
export interface GateCase {
  readonly when: Form;
  readonly open: boolean;
}

function least(left: bigint, right: bigint): bigint {
  return left < right ? left : right;
}

function byIntervals({ terms, constant }: Form): bigint {
  let bound = constant;
  for (const [{ low, high }, coefficient] of terms) bound += coefficient * (coefficient > 0n ? high : low);
  return bound;
}

/** The form as it is in one case. */
export function inCase(form: Form, { when, open }: GateCase): Form {
  let result = form;
  for (const [atom, coefficient] of form.terms) {
    if (atom.kind !== 'gate' || atom.when !== when) continue;
    result = combination([1n, result], [-coefficient, atomForm(atom)], [open ? coefficient : 0n, atom.value ?? ONE]);
  }
  return result;
}

class Elimination {
  private work = WORK;
  /** The cases that the form at hand is in. */
  private readonly cases = new Map<Form, boolean>();

  upper(form: Form): bigint {
    const plain = byIntervals(form);
    const atom = form.terms.size > 1 ? latestAtom(form, ({ kind }) => kind !== 'free') : undefined;
    if (!atom || this.work-- <= 0) return plain;
    return least(plain, least(this.byMeaning(form, atom), this.byInterval(form, atom)));
  }

  upperIn(form: Form, gateCase: GateCase): bigint {
    const { when, open } = gateCase;
    const isNew = !this.cases.has(when);
    this.cases.set(when, open);
    const bound = this.upperWhere(inCase(form, gateCase), open ? when : opposite(when));
    if (isNew) this.cases.delete(when);
    return bound;
  }

  /** Where `condition` ≥ 0, adding a positive multiple of it gives an upper bound, and may cancel an atom. */
  private upperWhere(form: Form, condition: Form): bigint {
    const atom = latestAtom(condition, (term, factor) => (form.terms.get(term) ?? 0n) * factor < 0n);
    if (!atom) return this.upper(form);
    const [own, other] = [form, condition].map(({ terms }) => magnitude(terms.get(atom) as bigint));
    return least(floorQuotient(this.upper(combination([other, form], [own, condition])), other), this.upper(form));
  }

  private byInterval(form: Form, atom: Atom): bigint {
    const term = scaled(atomForm(atom), form.terms.get(atom) as bigint);
    return byIntervals(term) + this.upper(plus(form, term, -1n));
  }

  private byMeaning(form: Form, atom: Atom): bigint {
    if (atom.kind === 'free') return byIntervals(form);
    if (atom.kind === 'gate') {
      const { when } = atom;
      const known = this.cases.get(when);
      const [first, second = first] = (known === undefined ? [true, false] : [known]).map((open) =>
        this.upperIn(form, { when, open }),
      );
      return first > second ? first : second;
    }
    // by·quotient lies between of − (by − 1) and of.
    const { of, by } = atom;
    const factor = form.terms.get(atom) as bigint;
    const slack = factor > 0n ? 0n : -factor * (by - 1n);
    const without = combination([by, form], [-by * factor, atomForm(atom)], [factor, of], [slack, ONE]);
    return floorQuotient(this.upper(without), by);
  }
}

export function intervalOf(form: Form, gateCase?: GateCase): Interval {
  const upper = (signed: Form): bigint =>
    gateCase ? new Elimination().upperIn(signed, gateCase) : new Elimination().upper(signed);
  return { low: -upper(scaled(form, -1n)), high: upper(form) };
}
