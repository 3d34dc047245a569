import type { PredictionMethod } from '../planning/attack';
import { guess } from './guess';
import { lattice } from './lattice';
import { lift } from './lift';
import { linear } from './linear';

export { peeledAttack } from './peel';

/** Each is offered every attack that is not complete. Those that tend to be cheap come first, and bound the others. */
export const PREDICTION_METHODS: readonly PredictionMethod[] = [linear, lattice, lift, guess];

/** For when an estimate proves wrong: the cost of a plain guess is certain. */
export const SURE_METHODS: readonly PredictionMethod[] = [guess];
