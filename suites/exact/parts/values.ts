// What `state/period` says of the parts.
import type { Finding } from '../../core/finding';
import type { DecidedPart } from '../../proofs/parts/period';

export const STATE_PERIOD_ID = 'state/period';
export const OUTPUT_PERIOD_ID = 'output/period';

export type PartValues = {
  readonly words: readonly string[];
  readonly type: DecidedPart['type'] | 'index';
  /** Where it is written, as file:line. */
  readonly place?: string;
  /** The parts that it reads, by their places in the list. */
  readonly reads: readonly number[];
  /** Its period, together with all that feed it. */
  readonly period?: string;
  /** The most that its type can make of that, if the period of its feeders is known. */
  readonly most?: string;
  /** The bits of its words that are lost, never set or never read, and so do not count towards that. */
  readonly droppedBits?: number;
};

export function partValuesOf(findings: readonly Finding[]): readonly PartValues[] {
  const values: { readonly parts?: readonly PartValues[] } =
    findings.find(({ id }) => id === STATE_PERIOD_ID)?.values ?? {};
  return values.parts ?? [];
}
