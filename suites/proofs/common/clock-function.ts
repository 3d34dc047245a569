import type { Bindings } from '../../../generators/graph/evaluate';
import type { Node } from '../../../generators/graph/node';
import type { Lfsr } from '../../../generators/machine';

export interface ControlCase {
  readonly bindings: Bindings;
  /** Whether the round has an odd number of such words. Only those change a parity. */
  readonly odd: boolean;
}

export type Controls =
  | { readonly kind: 'list'; readonly cases: readonly ControlCase[] }
  /** Every nonzero value of `degree` bits once, as from a maximal LFSR. A degree above n gives all n-bit words. */
  | { readonly kind: 'all'; readonly names: readonly string[]; readonly degree: number }
  /** The long cycle of an LFSR that is not known to be maximal. */
  | { readonly kind: 'orbit'; readonly lfsr: Lfsr; readonly orbit?: { period: bigint; xorSum: bigint } };

/** One clock function, with the control words under which it runs in a round. */
export interface ClockFunction {
  /** The width of the arithmetic. */
  readonly bits: number;
  /** How many low bits are asked about. */
  readonly levels: number;
  readonly words: readonly string[];
  /** One expression a word. */
  readonly roots: readonly Node[];
  readonly controls: Controls;
  /** Whether each operation on the state is a T-function, counting 2^⌊log2 i⌋·binom(v, i) as one. */
  readonly lowered: boolean;
  /** Whether the expressions, read with each constant's `integer`, are the design at every width. */
  readonly widthFree: boolean;
}
