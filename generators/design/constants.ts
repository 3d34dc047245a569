// The constants of a design's update that a repair may change.
import { type Token, tokenize } from '../formula/tokens';
import { withParameters } from './settings';
import type { DesignConstant, DesignSpec, FormulaSpec } from './spec';

/** A formula of the update, and the way to put another in its place. */
interface WrittenFormula {
  readonly name: string;
  readonly text: string;
  store(spec: DesignSpec, text: string): void;
}

interface Literal {
  readonly formula: WrittenFormula;
  readonly at: number;
  readonly end: number;
  readonly value: bigint;
  readonly isCount: boolean;
}

const MAX_LISTED_UPDATES = 16;

function formulasOf(spec: FormulaSpec): WrittenFormula[] {
  if (spec.kind === 'abc') return [];
  const updates = [spec.update]
    .flat()
    .slice(0, MAX_LISTED_UPDATES)
    .map((text, index): WrittenFormula => ({
      name: Array.isArray(spec.update) ? `update ${index}` : 'the update',
      text,
      store(changed, update) {
        if (changed.kind === 'abc' || changed.kind === 'c') return;
        if (Array.isArray(changed.update)) changed.update[index] = update;
        else changed.update = update;
      },
    }));
  const definitions = (['let', 'functions'] as const).flatMap((key) =>
    Object.entries(spec[key] ?? {}).map(([name, text]): WrittenFormula => ({
      name,
      text,
      store: (changed, body) => (changed[key] = { ...changed[key], [name]: body }),
    })),
  );
  return [...updates, ...definitions];
}

/** Exponents give a formula its shape, and are left alone. `(1 << 40)` is one constant. */
function literalsOf(formula: WrittenFormula): Literal[] {
  const tokens = tokenize(formula.text, []);
  const is = (token: Token | undefined, ...symbols: string[]): boolean =>
    token?.kind === 'symbol' && symbols.includes(token.text);
  return tokens.flatMap(({ kind, text, at, end }, index) => {
    const [before, after, count, close] = [-1, 1, 2, 3].map((offset): Token | undefined => tokens[index + offset]);
    if (kind !== 'number' || is(before, '**')) return [];
    const isCount = is(before, '<<', '>>', ',');
    if (isCount || !is(after, '<<')) return [{ formula, at, end, value: BigInt(text), isCount }];
    const isShiftedNumber = is(before, '(') && count?.kind === 'number' && is(close, ')') && BigInt(count.text) < 256n;
    return isShiftedNumber ? [{ formula, at, end: count.end, value: BigInt(text) << BigInt(count.text), isCount }] : [];
  });
}

function literalConstant(spec: DesignSpec, literals: readonly Literal[], place: string): DesignConstant {
  const [{ formula, at, end, value, isCount }] = literals;
  return {
    label: `${formula.text.slice(at, end)}${place}`,
    value,
    isCount,
    changedTo(other) {
      const changed = structuredClone(spec);
      const texts = new Map<WrittenFormula, string>();
      for (const literal of literals.toReversed()) {
        const text = texts.get(literal.formula) ?? literal.formula.text;
        texts.set(literal.formula, `${text.slice(0, literal.at)}${other}${text.slice(literal.end)}`);
      }
      for (const [target, text] of texts) target.store(changed, text);
      return changed;
    },
  };
}

function namedValues(spec: DesignSpec, formulas: readonly WrittenFormula[]): [string, bigint][] {
  const used = new Set(formulas.flatMap(({ text }) => tokenize(text, []).map((token) => token.text)));
  const numbered = (prefix: string, values: readonly (string | number | bigint)[]): [string, bigint][] =>
    values.map((value, index) => [`${prefix}${index}`, BigInt(value)]);
  if (spec.kind === 'abc') return [...numbered('a', spec.a), ...numbered('b', spec.b)];
  const params = Object.entries(spec.params ?? {}).filter(([name]) => used.has(name));
  const control = spec.kind === 'wreath' && Array.isArray(spec.control) ? spec.control.slice(0, 1) : [];
  return [...params.map(([name, value]): [string, bigint] => [name, BigInt(value)]), ...numbered('c_', control)];
}

/** A number that is written several times counts as one constant, and then as each of its occurrences. */
export function formulaConstants(spec: FormulaSpec): DesignConstant[] {
  const formulas = formulasOf(spec);
  const named = namedValues(spec, formulas).map(([name, value]) => ({
    name,
    label: name,
    value,
    isCount: false,
    changedTo: (other: bigint) => withParameters(spec, { [name]: String(other) }),
  }));
  const byValue = new Map<string, Literal[]>();
  for (const literal of formulas.flatMap(literalsOf)) {
    const key = `${literal.value} ${literal.isCount}`;
    byValue.set(key, [...(byValue.get(key) ?? []), literal]);
  }
  const written = [...byValue.values()].flatMap((literals) => {
    if (literals.length === 1) return [literalConstant(spec, literals, ` in ${literals[0].formula.name}`)];
    const each = literals.map((one) =>
      literalConstant(spec, [one], ` at character ${one.at + 1} of ${one.formula.name}`),
    );
    return [literalConstant(spec, literals, ' everywhere'), ...each];
  });
  return [...named, ...written];
}
