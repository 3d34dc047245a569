// The table of the types of part. Nothing outside this folder names one.
import type { PartType } from '../part';
import { carry } from './carry';
import { chaotic } from './chaotic';
import { constant } from './constant';
import { copy } from './copy';
import { counter } from './counter';
import { driven } from './driven';
import { endAroundCarry } from './end-around';
import { laggedFibonacci } from './lagged';
import { laggedProduct } from './lagged-product';
import { linear } from './linear';
import { primeModulus } from './modulus';
import { tFunction } from './t-function';

/** A part has the first type that recognises it. The last takes anything. */
const ROWS = [
  constant,
  copy,
  linear,
  laggedFibonacci,
  laggedProduct,
  tFunction,
  driven,
  endAroundCarry,
  carry,
  primeModulus,
  counter,
  chaotic,
] as const;

export type PartShape = NonNullable<ReturnType<(typeof ROWS)[number]['recognise']>>;

export const PART_TYPES: readonly PartType<PartShape>[] = ROWS;
