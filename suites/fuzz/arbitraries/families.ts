// Wreath families g_0, ..., g_{m−1} that meet the conditions of Theorem 7.3.
import fc from 'fast-check';
import { fromTo } from '../../../generators/range';
import type { TFunctionSpec, WreathSpec } from '../../../generators/design/spec';
import { mask } from '../../../generators/words';
import { word } from './constants';
import { controlWords, withParity } from './controls';
import {
  compose,
  constant,
  deltaForm,
  difference,
  formulaOf,
  shifted,
  sum,
  type Term,
  times,
  variable,
  X,
} from './term';
import { compatibleTerm, composedTerm } from './terms';

export const C = variable('c');

export interface ClockFamily {
  readonly bits: number;
  readonly control: readonly bigint[];
  /** In x and c: one for all steps, or one for each word of the control. */
  readonly clocks: readonly Term[];
  readonly start?: bigint;
  readonly bitOrder?: 'lsb' | 'msb';
}

export interface FamilyOptions {
  /** The least and the greatest n. */
  readonly widths: readonly [number, number];
  /** The values of m, rising. */
  readonly lengths?: readonly number[];
  /** A further limit on m at each width. */
  readonly longest?: (bits: number) => number;
}

/** Each g_j with its control word filled in. */
export function clocksOf({ control, clocks }: ClockFamily): Term[] {
  return control.map((word, j) => compose(clocks[j % clocks.length], constant(word), 'c'));
}

/** The family as a design, a plain T-function if m = 1. The steps take the output formulas in turn. */
export function specOf(family: ClockFamily, outputs: readonly string[] = []): TFunctionSpec | WreathSpec {
  const { bits, control, clocks, start, bitOrder } = family;
  const rest = {
    ...(start ? { start: String(start) } : {}),
    ...(bitOrder === 'msb' ? { bitOrder } : {}),
    ...(outputs.length > 0 ? { output: outputs[0] } : {}),
  };
  if (control.length === 1) return { kind: 't-function', bits, update: formulaOf(clocksOf(family)[0]), ...rest };
  const updates =
    clocks.length === 1
      ? { control: control.map(String), update: formulaOf(clocks[0]) }
      : { update: clocksOf(family).map((clock) => formulaOf(clock)) };
  const listed = outputs.length > 1 ? { output: control.map((_, j) => outputs[j % outputs.length]) } : {};
  return { kind: 'wreath', bits, ...updates, ...rest, ...listed };
}

/**
 * g_j = c_j + x + 2·(h_{j+1}(x) − h_j(x)), with h_m(x) = h_0(x + 1). Over a round the differences add up to Δh_0,
 * so the family meets condition 3 whenever Σ c_j is odd, though a single g_j may be any bijective T-function.
 */
function telescoping(parts: readonly Term[], m: number): Term[] {
  const h = (j: number): Term => (j === m ? shifted(parts[0]) : parts[j % parts.length]);
  return fromTo(0, m - 1).map((j) => sum(C, X, times(2, difference(h(j + 1), h(j)))));
}

export function family({
  widths: [min, max],
  lengths = fromTo(1, 8),
  longest,
}: FamilyOptions): fc.Arbitrary<ClockFamily> {
  const shapes = fc.oneof(
    { withCrossShrink: true },
    { weight: 1, arbitrary: fc.constant([constant(0)]) },
    { weight: 3, arbitrary: fc.tuple(compatibleTerm(max)) },
    { weight: 2, arbitrary: fc.array(composedTerm({ bits: max, depth: 3 }), { minLength: 2, maxLength: 4 }) },
  );
  const drawn = fc.record({
    parts: shapes,
    words: controlWords(max, lengths),
    bits: fc.noBias(fc.integer({ min, max })),
    start: word(max),
    bitOrder: fc.constantFrom('lsb', 'msb'),
  });
  return drawn.map(({ parts, words, bits, start, bitOrder }) => {
    const kept = words.slice(0, longest?.(bits)).map((value) => value & mask(bits));
    const clocks = parts.length === 1 ? [deltaForm(parts[0], C)] : telescoping(parts, kept.length);
    return { bits, control: withParity(kept, 1), clocks, start: start & mask(bits), bitOrder };
  });
}
