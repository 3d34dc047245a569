import type { PartType } from '../part';
import { carry, type CarryShape } from './carry';
import { chaotic, type ChaoticShape } from './chaotic';
import { copy, type CopyShape } from './copy';
import { counter, type CounterShape } from './counter';
import { driven, type DrivenShape } from './driven';
import { linear, type LinearShape } from './linear';
import { type ModulusShape, primeModulus } from './modulus';
import { tFunction, type TFunctionShape } from './t-function';

export type PartShape =
  CopyShape | LinearShape | TFunctionShape | DrivenShape | CarryShape | ModulusShape | CounterShape | ChaoticShape;

/** A part has the first type that recognises it. The last takes anything. */
export const PART_TYPES: readonly PartType<PartShape>[] = [
  copy,
  linear,
  tFunction,
  driven,
  carry,
  primeModulus,
  counter,
  chaotic,
];
