// Designs made from other designs.
import { didYouMean, InputError, isInputError, quoted } from '../errors';
import { joinState } from '../machine';
import { runSetup } from '../machine/family';
import { constantsOf, REGISTER, wordsOfSpec } from './formulas';
import { parseInteger } from './integer';
import { resolveDesign } from './resolve';
import type { Design, DesignSpec, Integer, TFunctionSpec } from './spec';

/** The design with the update 1 + x + 2·(g(x + 1) − g(x)). */
export function deltaSpec(g: string, bits: number): TFunctionSpec {
  return { kind: 't-function', bits, functions: { g }, update: '1 + x + 2*(g(x + 1) - g(x))' };
}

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

/** The same formulas at another width. A truncated output keeps its proportions: `outputBits` and `>> 32` scale. */
export function withWidth(spec: DesignSpec, bits = spec.bits): DesignSpec {
  if (bits === undefined || bits === spec.bits) return spec;
  if (spec.kind === 'c') throw new InputError('--bits is for formulas: in C, the types give the widths');
  const scale = (count: number): number => (count * bits) / spec.bits;
  const scaleShifts = (text: string): string =>
    text.replace(/(?<=(?:>>|≫)\s*)\d+\b/g, (count) => String(Math.min(bits - 1, Math.ceil(scale(Number(count))))));
  const changed = { ...spec, bits };
  if (spec.outputBits) changed.outputBits = Math.max(1, Math.floor(scale(spec.outputBits)));
  if (spec.start !== undefined) {
    const start = BigInt(String(spec.start));
    const words = spec.kind === 'multiword' ? spec.words : ['x'];
    const parts = words.map((_, index) => BigInt.asUintN(spec.bits, start >> BigInt(index * spec.bits)));
    changed.start = String(joinState(parts, bits));
  }
  if (changed.kind === 'abc') changed.weights = changed.weights.slice(0, bits);
  else if (typeof changed.output === 'string') changed.output = scaleShifts(changed.output);
  else if (changed.output) changed.output = changed.output.map(scaleShifts);
  return changed;
}

/** The design without its setup, with the values that its key and IV give. It starts before the discarded steps. */
export function pinned(design: Design): DesignSpec {
  const { spec, keying } = design;
  const family = spec.kind !== 'c' && (spec.setup || spec.keyBytes || spec.ivBytes) ? design.family() : undefined;
  if (spec.kind === 'c' || !family || 'reason' in family) return spec;
  const { parameters, position } = runSetup(family, keying);
  const values = [...parameters].map(([name, value]) => [name, String(value)] as const);
  const named = Object.keys(constantsOf(spec));
  const bare = withParameters(spec, Object.fromEntries(values.filter(([name]) => named.includes(name))));
  const others = values.filter(([name]) => !named.includes(name));
  if (others.length > 0) bare.params = { ...bare.params, ...Object.fromEntries(others) };
  const control = bare.kind === 'abc' ? bare : 'control' in bare ? bare.control : undefined;
  if (control && 'lfsr' in control) control.lfsr.start = String(position.clock);
  const keyless = Object.entries(bare).filter(([key]) => !['keyBytes', 'ivBytes', 'key', 'iv', 'setup'].includes(key));
  return { ...(Object.fromEntries(keyless) as DesignSpec), start: String(position.state) };
}

/** The design at another width, or undefined if its formulas have no meaning there. */
export function atWidth(design: Design, bits: number): Design | undefined {
  try {
    return resolveDesign(withWidth(pinned(design), bits));
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}
