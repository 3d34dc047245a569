import type { PredictionMethod } from '../planning/attack';
import { correlate } from './correlate';
import { guess } from './guess';
import { lattice } from './lattice';
import { lift } from './lift';
import { linear } from './linear';
import { linearise } from './linearise';
import { stepwise } from './stepwise';

export { peeledAttack } from './peel';

/** Each is offered every attack that is not complete. Those that tend to be cheap come first, and bound the others. */
export const PREDICTION_METHODS: readonly PredictionMethod[] = [
  linear,
  linearise,
  correlate,
  lattice,
  lift,
  guess,
  stepwise,
];
