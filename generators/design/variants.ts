// Designs made from other designs.
import { InputError, isInputError } from '../errors';
import { joinState } from '../machine';
import { runSetup } from '../machine/family';
import { constantsOf } from './formulas';
import { resolveDesign } from './resolve';
import { withParameters } from './settings';
import type { Design, DesignSpec, TFunctionSpec } from './spec';

export { withParameters };

/** The design with the update 1 + x + 2·(g(x + 1) − g(x)). */
export function deltaSpec(g: string, bits: number): TFunctionSpec {
  return { kind: 't-function', bits, functions: { g }, update: '1 + x + 2*(g(x + 1) - g(x))' };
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
