// The `values` of each check's findings, by the check's name.
import type { Finding } from '../../core/finding';
import type { SequenceCheck } from '../sequence/check';
import type { SEQUENCE_CHECKS } from '.';

type AnyCheck = (typeof SEQUENCE_CHECKS)[number];

export type CheckName = AnyCheck['name'];

/** What a measurement of a whole period gives. A derivation gives only some of it. */
export type CheckValues<Name extends CheckName> =
  Extract<AnyCheck, { name: Name }> extends SequenceCheck<string, infer Measured> ? Measured : never;

/** Nothing, if the finding is not of that check. */
export function valuesOfCheck<Name extends CheckName>(name: Name, { id, values }: Finding): Partial<CheckValues<Name>> {
  return (id === `state/${name}` || id === `output/${name}` ? values : {}) as Partial<CheckValues<Name>>;
}
