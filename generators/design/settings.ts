// What `--set` does to a design.
import { didYouMean, InputError, quoted } from '../errors';
import { REGISTER, wordsOfSpec } from './formulas';
import { parseInteger } from './integer';
import type { DesignSpec, Integer } from './spec';

type Setter = (value: string) => void;

function settersOf(spec: DesignSpec, names: readonly string[]): Map<string, Setter> {
  const setters = new Map<string, Setter>();
  const integer = (name: string, store: Setter): void => {
    setters.set(name, (value) => {
      const exact = parseInteger(value);
      if (exact === undefined) throw new InputError(`${name} needs a whole number, not ${quoted(value)}`);
      store(String(exact));
    });
  };
  integer('start', (value) => (spec.start = value));
  // Only reading the code shows which names it has.
  for (const name of spec.kind === 'c' ? names.filter((one) => one !== 'start') : []) {
    integer(name, (value) => (spec.params = { ...spec.params, [name]: value }));
  }
  if (spec.kind === 'c') return setters;
  integer('discard', (value) => (spec.discard = Number(value)));
  const numbered = (lists: Record<string, Integer[]>): void => {
    for (const [prefix, list] of Object.entries(lists)) {
      list.forEach((_, index) => integer(`${prefix}${index}`, (value) => (list[index] = value)));
    }
  };
  if ('control' in spec && Array.isArray(spec.control)) numbered({ c_: spec.control });
  if (spec.kind === 'abc') {
    integer('d', (value) => (spec.d = value));
    numbered({ a: spec.a, b: spec.b, d_: spec.weights });
  }
  const { params = {}, functions = {}, let: lets = {} } = spec;
  const keyed = Object.keys(spec.setup ?? {}).filter((name) => name !== REGISTER && !wordsOfSpec(spec).includes(name));
  for (const name of [...Object.keys(params), ...keyed.filter((name) => !setters.has(name))]) {
    integer(name, (value) => (spec.params = { ...spec.params, [name]: value }));
  }
  for (const formulas of [functions, lets]) {
    for (const name of Object.keys(formulas)) setters.set(name, (value) => (formulas[name] = value));
  }
  return setters;
}

/** Replaces definitions by name, `start`, control words `c_0`…, and ABC's `a0`…, `b0`…, `d` and weights `d_0`…. */
export function withParameters(spec: DesignSpec, values: Readonly<Record<string, string>>): DesignSpec {
  const changed = structuredClone(spec);
  const setters = settersOf(changed, Object.keys(values));
  for (const [name, value] of Object.entries(values)) {
    const set = setters.get(name);
    const known = [...setters.keys()];
    const hint = (): string => didYouMean(name, known) || ` It has ${known.slice(0, 12).join(', ')}.`;
    if (!set) throw new InputError(`the design has no parameter ${quoted(name)}.${hint()}`);
    set(value);
  }
  // A value that is given wins over the setup.
  if (changed.kind !== 'c' && changed.setup) {
    const given = [...Object.keys(values), ...('start' in values ? wordsOfSpec(changed) : [])];
    changed.setup = Object.fromEntries(Object.entries(changed.setup).filter(([name]) => !given.includes(name)));
  }
  return changed;
}
