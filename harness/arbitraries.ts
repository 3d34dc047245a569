// `tcheck/arbitraries`: random formulas and designs for users' own fast-check properties.
export { abcDesign, controlSequence, singleCycleDesign, wreathDesign } from '../suites/fuzz/arbitraries/designs';
export type { AbcOptions, ControlOptions } from '../suites/fuzz/arbitraries/designs';
export { bijectiveFunction, compatibleFunction, singleCycleFunction } from '../suites/fuzz/arbitraries/functions';
export type { FunctionOptions } from '../suites/fuzz/arbitraries/functions';
