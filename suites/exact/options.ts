import type { Machine } from '../../generators/machine';
import type { PeriodOptions } from '../proofs/parts/walk';

export interface ExactOptions extends PeriodOptions {
  /** Look for the nearest constant that repairs a failed update. That proves up to a hundred variants. */
  readonly suggest?: boolean;
  /** Add the data for the plots of the page. */
  readonly figures?: boolean;
  /** The run is a part of one for every key, so no finding needs to say that there is such a thing. */
  readonly forAll?: boolean;
  /** A filter inside the output that its author declares balanced, with all words but its own fixed. */
  readonly filter?: Machine;
}
