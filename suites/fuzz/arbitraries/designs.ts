// Whole designs of which the theory promises the full period.
import fc from 'fast-check';
import { fromTo } from '../../../generators/range';
import type { AbcSpec, TFunctionSpec, WreathSpec } from '../../../generators/design/spec';
import { deltaSpec } from '../../../generators/design/variants';
import { mask } from '../../../generators/words';
import { word } from './constants';
import { controlWords, withParity } from './controls';
import { family, specOf } from './families';
import { compatibleFunction, type FunctionOptions } from './functions';

export interface ControlOptions {
  /** The word width n. */
  readonly bits: number;
  /** The greatest number m of steps in a round; 8 by default. */
  readonly maxLength?: number;
}

export interface AbcOptions {
  /** The word width n, at least 2. */
  readonly bits: number;
  /** The exponents of a primitive polynomial of degree 2 or more. By default one of degree 2 to 5 is drawn. */
  readonly polynomial?: readonly number[];
}

/** The exponents of the primitive trinomials of degree 2 to 5. */
export const SHORT_LFSRS = [
  [2, 1, 0],
  [3, 1, 0],
  [3, 2, 0],
  [4, 1, 0],
  [4, 3, 0],
  [5, 2, 0],
  [5, 3, 0],
];

/** The update 1 + x + 2Δg for any compatible g, from any start. */
export function singleCycleDesign(options: FunctionOptions): fc.Arbitrary<TFunctionSpec> {
  return fc
    .tuple(compatibleFunction(options), word(options.bits))
    .map(([g, start]) => ({ ...deltaSpec(g, options.bits), start: String(start) }));
}

/** Words with an odd sum whose low bits have no shorter period, so that c + x + 2Δg has the period 2^n·m. */
export function controlSequence({ bits, maxLength = 8 }: ControlOptions): fc.Arbitrary<bigint[]> {
  return controlWords(bits, fromTo(1, maxLength)).map((words) => withParity(words, 1));
}

/** A wreath product of 2 or more steps that meets the conditions of Theorem 7.3. */
export function wreathDesign({ bits, maxLength = 8 }: ControlOptions): fc.Arbitrary<WreathSpec> {
  const lengths = fromTo(2, Math.max(2, maxLength));
  return family({ widths: [bits, bits], lengths }).map((drawn) => specOf(drawn) as WreathSpec);
}

/** An add-xor chain is a single cycle exactly when it is one modulo 4 (Example 6.24). */
function cyclesModulo4(a: readonly bigint[], b: readonly bigint[]): boolean {
  const step = (x: bigint): bigint => (((((x + a[0]) ^ b[0]) + a[1]) ^ b[1]) + a[2]) & 3n;
  return step(0n) % 2n === 1n && step(step(0n)) === 2n;
}

/** The ABC template with a single-cycle chain and weights that meet Proposition 9.2. */
export function abcDesign({ bits, polynomial }: AbcOptions): fc.Arbitrary<AbcSpec> {
  const any = word(bits);
  const text = (value: bigint): string => String(value & mask(bits));
  const chain = fc.tuple(fc.tuple(any, any, any), fc.tuple(any, any)).filter(([a, b]) => cyclesModulo4(a, b));
  const lfsr = fc
    .tuple(
      fc.constantFrom(...(polynomial ? [polynomial] : SHORT_LFSRS)),
      word(polynomial ? Math.max(...polynomial) : 5),
    )
    .map(([exponents, start]) => ({
      polynomial: [...exponents],
      start: String(start & mask(Math.max(...exponents)) || 1n),
    }));
  const quotients = fc.array(any, { minLength: bits, maxLength: bits });
  return fc.tuple(chain, lfsr, any, quotients, any).map(([[a, b], register, d, drawn, start]) => ({
    kind: 'abc',
    bits,
    lfsr: register,
    a: a.map(text),
    b: b.map(text),
    d: text(d | 1n),
    weights: drawn.map((quotient, j) => text(j === 0 ? 4n * quotient + 1n : (2n * quotient + 1n) << BigInt(j))),
    start: text(start),
  }));
}
