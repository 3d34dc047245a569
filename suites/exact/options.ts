import type { ProofOptions } from '../proofs/common/decision';

export interface ExactOptions extends ProofOptions {
  /** Look for the nearest constant that repairs a failed update. That proves up to a hundred variants. */
  readonly suggest?: boolean;
  /** Add the data for the plots of the page. */
  readonly figures?: boolean;
}
