import type { Law } from './law';
import { addXorChain, anf, perturbation, weightedSum } from './theory/boolean';
import { bitIdentities, compatibleClosure } from './theory/compatibility';
import { errorLinearComplexity, linearComplexity, ringComplexity, twoAdicComplexity } from './theory/complexity';
import { delta, deltaBijective, deltaConverse } from './theory/delta';
import { derivativeBijective, derivativeErgodic, jacobianBalanced, noSmoothMultiword } from './theory/derivatives';
import { kDistribution, knuthQ1, knuthQ1Truncated } from './theory/distribution';
import { mahlerBijective, mahlerCompatible, mahlerErgodic, rationalPolynomial } from './theory/mahler';
import { multiword, multiwordKlimovShamir } from './theory/multiword';
import { analytic, fallingFactorial, klimovShamir, larin, rivest } from './theory/polynomials';
import { abc, bitPermutation } from './theory/schemes';
import { anyHalfPeriod, halfPeriod } from './theory/structure';
import { wreath, wreathDecimation, wreathExamples, wreathOutput } from './theory/wreath';

/** Every law, in the order of the notes. */
export const LAWS: readonly Law[] = [
  bitIdentities,
  compatibleClosure,
  mahlerCompatible,
  mahlerBijective,
  mahlerErgodic,
  derivativeErgodic,
  derivativeBijective,
  jacobianBalanced,
  noSmoothMultiword,
  rivest,
  klimovShamir,
  rationalPolynomial,
  fallingFactorial,
  larin,
  analytic,
  delta,
  deltaBijective,
  deltaConverse,
  anf,
  perturbation,
  addXorChain,
  multiwordKlimovShamir,
  multiword,
  wreath,
  wreathDecimation,
  wreathOutput,
  wreathExamples,
  kDistribution,
  knuthQ1,
  knuthQ1Truncated,
  halfPeriod,
  anyHalfPeriod,
  linearComplexity,
  errorLinearComplexity,
  ringComplexity,
  twoAdicComplexity,
  bitPermutation,
  weightedSum,
  abc,
];
