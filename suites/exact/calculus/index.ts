// The tools of the lecture notes, for the library. Each works on a design's update; on g_0 if it has a control.
import { resolveDesign } from '../../../generators/design/resolve';
import type { DesignSpec } from '../../../generators/design/spec';
import { InputError } from '../../../generators/errors';
import { type NormalForm, normalForms } from './anf';
import { type ClockMap, clockMapOf, requireOneWord } from './clock-map';
import { determinantMod2, type Differential, differentialOf } from './derivative';
import { mahlerSeries, vanDerPutSeries } from './series';

export type { NormalForm };

/** A design, or just a formula in x and its width. */
export type Update = DesignSpec | { readonly update: string; readonly bits: number };

export interface Derivative extends Omit<Differential, 'at'> {
  at(x: bigint | number): bigint;
}

export interface Jacobian extends Omit<Differential, 'at'> {
  /** Entry [i][j] of the matrix is the derivative of word j by word i. */
  at(point: readonly (bigint | number)[]): { matrix: number[][]; determinant: number };
}

function mapOf(update: Update): ClockMap {
  return clockMapOf(resolveDesign({ kind: 't-function', ...update }).machine);
}

/** The first a_i of f(x) = Σ a_i·binom(x, i), modulo 2^n. */
export function mahlerCoefficients(update: Update, count = 16): bigint[] {
  return mahlerSeries(mapOf(update), count);
}

/** The first B_m of the van der Put series, modulo 2^n. */
export function vanDerPutCoefficients(update: Update, count = 16): bigint[] {
  return vanDerPutSeries(mapOf(update), count);
}

/** The low `count` bits of each word as polynomials over GF(2) in the input's low bits. */
export function algebraicNormalForm(update: Update, count: number): NormalForm[] {
  return normalForms(mapOf(update), count);
}

/** The derivative modulo 2^k with its N_k; undefined if, as far as the width shows, there is no uniform one. */
export function derivativeMod(update: Update, k: number): Derivative | undefined {
  const map = mapOf(update);
  requireOneWord(map, 'derivativeMod');
  const differential = differentialOf(map, k);
  return differential && { ...differential, at: (x) => differential.at([BigInt(x)])[0][0] };
}

/** The Jacobi matrix modulo 2 and its determinant, with N_1; undefined as for `derivativeMod`. */
export function jacobianMod2(update: Update): Jacobian | undefined {
  const map = mapOf(update);
  const differential = differentialOf(map, 1);
  if (!differential) return undefined;
  const at: Jacobian['at'] = (point) => {
    if (point.length !== map.words.length) throw new InputError(`a point needs ${map.words.length} words`);
    const matrix = differential.at(point.map(BigInt));
    return { matrix: matrix.map((row) => row.map(Number)), determinant: determinantMod2(matrix) };
  };
  return { ...differential, at };
}
