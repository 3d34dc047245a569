// `tcheck/arbitraries` for ES modules. fast-check has two sets of types, which do not fit each other, although the
// objects do. So these are the same functions, declared with the types that an ES module sees.
import type { Arbitrary } from 'fast-check';
import * as common from './arbitraries.js';

export type { AbcOptions, ControlOptions, FunctionOptions } from './arbitraries.js';

type Redeclared<Factory> = Factory extends (options: infer Options) => { generate(...args: never): { value: infer T } }
  ? (options: Options) => Arbitrary<T>
  : never;

export const {
  abcDesign,
  bijectiveFunction,
  compatibleFunction,
  controlSequence,
  singleCycleDesign,
  singleCycleFunction,
  wreathDesign,
} = common as unknown as { readonly [Name in keyof typeof common]: Redeclared<(typeof common)[Name]> };
