import type { SequenceCheck } from '../sequence/check';
import { bitPeriods } from './bit-periods';
import { errorLinearComplexity } from './error-linear-complexity';
import { halfPeriod } from './half-period';
import { kDistribution } from './k-distribution';
import { knuthQ1 } from './knuth-q1';
import { linearComplexity } from './linear-complexity';
import { pairs } from './pairs';
import { period } from './period';
import { ringComplexity } from './ring-complexity';
import { twoAdicSpan } from './two-adic-span';
import { uniform } from './uniform';

/** Each gives a `state/` and an `output/` finding, in this order. */
export const SEQUENCE_CHECKS = [
  period,
  uniform,
  kDistribution,
  knuthQ1,
  halfPeriod,
  bitPeriods,
  linearComplexity,
  errorLinearComplexity,
  twoAdicSpan,
  ringComplexity,
  pairs,
] as const satisfies readonly SequenceCheck[];
