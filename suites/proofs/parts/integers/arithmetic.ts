// Quotients, remainders and comparisons of forms. Each makes a new atom only if the intervals do not settle it.
import { floorQuotient, residue } from '../../../math/primes/modular';
import type { Budget } from '../../../math/budget';
import { cached } from '../../common/nodes';
import {
  type Atom,
  atomForm,
  combination,
  constantForm,
  type Form,
  type Interval,
  keyOf,
  latestAtom,
  mapped,
  nearestModulo,
  ONE,
  opposite,
  plus,
  primitiveForm,
  scaled,
} from './form';
import { inCase, intervalOf } from './intervals';

export class FormArithmetic {
  private atoms = 0;
  private readonly made = new Map<string, Form>();
  private readonly conditions = new Map<string, Form>();

  constructor(private readonly budget: Budget) {}

  free(interval: Interval): Atom {
    return { ...interval, kind: 'free', id: this.atoms++ };
  }

  /** 1 where the form is ≥ 0, and 0 elsewhere. */
  indicator(given: Form): Form {
    const form = primitiveForm(given);
    const sign = ({ low, high }: Interval): bigint | undefined => (low >= 0n ? 1n : high < 0n ? 0n : undefined);
    const settled = this.settled(form, sign);
    if (settled) return settled;
    const atom = latestAtom(form) as Atom;
    if ((form.terms.get(atom) as bigint) < 0n) return plus(ONE, this.indicator(opposite(form)), -1n);
    // A carry that can arise only from another is the product of two conditions, as nested tests would give it.
    for (const open of atom.kind === 'gate' && form.terms.size > 1 ? [false, true] : []) {
      const { when } = atom as Extract<Atom, { kind: 'gate' }>;
      const known = sign(intervalOf(form, { when, open }));
      if (known === undefined) continue;
      const elsewhere = open ? plus(ONE, this.indicator(when), -1n) : this.indicator(when);
      const other = this.indicator(inCase(form, { when, open: !open }));
      return plus(constantForm(known), this.times(elsewhere, plus(other, ONE, -known)));
    }
    const isOwnFlag = form.terms.size === 1 && atom.low === 0n && atom.high === 1n;
    return isOwnFlag ? atomForm(atom) : this.gate(form);
  }

  /** For a flag that is always 0 or 1. */
  times(flag: Form, value: Form): Form {
    if (value.terms.size === 0) return scaled(flag, value.constant);
    const { terms, constant } = this.indicator(plus(flag, ONE, -1n));
    const gated = [...terms].map(([atom, factor]) => {
      const when = atom.kind === 'gate' && !atom.value ? atom.when : plus(atomForm(atom), ONE, -1n);
      // Term by term, so that equal products are one atom.
      const { terms: inner, constant: offset } = inCase(value, { when, open: true });
      const products = [...inner].map(([term, coefficient]) => [coefficient, this.gate(when, atomForm(term))] as const);
      return [factor, combination([offset, atomForm(atom)], ...products)] as const;
    });
    return combination([constant, value], ...gated);
  }

  quotient(form: Form, by: bigint): Form {
    return cached(this.made, `${keyOf(form)}/${by}`, () => {
      const withWhole = (rest: Form, quotient: Form): Form =>
        plus(
          mapped(plus(form, rest, -1n), (coefficient) => coefficient / by),
          quotient,
        );
      const nearest = { ...nearestModulo(form, by), constant: residue(form.constant, by) };
      const asWritten = mapped(form, (coefficient) => (coefficient % by === 0n ? 0n : coefficient));
      const blocks = ({ low, high }: Interval): Interval => ({
        low: floorQuotient(low, by),
        high: floorQuotient(high, by),
      });
      const block = (interval: Interval): bigint | undefined => {
        const { low, high } = blocks(interval);
        return low === high ? low : undefined;
      };
      for (const rest of [asWritten, nearest]) {
        const settled = this.settled(rest, block);
        if (settled) return withWhole(rest, settled);
      }
      for (const rest of [asWritten, nearest]) {
        const { low, high } = blocks(intervalOf(rest));
        if (high === low + 1n)
          return withWhole(rest, plus(constantForm(low), this.indicator(plus(rest, ONE, -high * by))));
      }
      // ⌊f/m⌋ = −⌊(m − 1 − f)/m⌋, so one atom serves a sum and its complement.
      const lead = nearest.terms.get(latestAtom(nearest) as Atom) as bigint;
      if (lead < 0n)
        return withWhole(nearest, scaled(this.quotient(plus(constantForm(by - 1n), nearest, -1n), by), -1n));
      const atom = cached(this.made, `atom ${keyOf(nearest)}/${by}`, () =>
        atomForm({ ...blocks(intervalOf(nearest)), kind: 'quotient', of: nearest, by, id: this.atoms++ }),
      );
      return withWhole(nearest, atom);
    });
  }

  remainder(form: Form, by: bigint): Form {
    return plus(form, this.quotient(form, by), -by);
  }

  private gate(condition: Form, value?: Form): Form {
    const key = keyOf(condition);
    const when = cached(this.conditions, key, () => condition);
    return cached(this.made, `${key}?${value && keyOf(value)}`, () => {
      const { low, high } = intervalOf(value ?? ONE, { when, open: true });
      return atomForm({
        kind: 'gate',
        when,
        value,
        low: low < 0n ? low : 0n,
        high: high > 0n ? high : 0n,
        id: this.atoms++,
      });
    });
  }

  /** What `valueIn` makes of the form, if that is one number, or one on each side of the form's latest gate. */
  private settled(form: Form, valueIn: (interval: Interval) => bigint | undefined): Form | undefined {
    this.budget.spend(form.terms.size);
    const value = valueIn(intervalOf(form));
    if (value !== undefined) return constantForm(value);
    const atom = latestAtom(form);
    if (atom?.kind !== 'gate') return undefined;
    const [shut, open] = [false, true].map((isOpen) => valueIn(intervalOf(form, { when: atom.when, open: isOpen })));
    if (shut === undefined || open === undefined) return undefined;
    return plus(constantForm(shut), this.indicator(atom.when), open - shut);
  }
}
