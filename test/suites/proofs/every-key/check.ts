import type { FreeParameters } from '../../../../generators/design/free';
import type { DesignSpec } from '../../../../generators/design/spec';
import { subjectOf } from '../../../../generators/keystream';
import { quietContext } from '../../../../suites/core/context';
import type { Finding } from '../../../../suites/core/finding';
import { checkEveryKey } from '../../../../suites/exact/every-key';
import { spaceIn } from '../../../../suites/fuzz/parameters/space';

/** One finding for every key and free value. Without `draws`, only what the provers point to is tried. */
export async function forAll(spec: DesignSpec, id: string, free: FreeParameters = {}, draws = false): Promise<Finding> {
  const subject = subjectOf(spec);
  const values = { ...spaceIn(subject, free), everyKey: true };
  const findings = await checkEveryKey(subject.design!, values, quietContext({ only: [id] }), { draws });
  return findings.find((finding) => finding.id === id)!;
}

export function formula(update: string, more: object = {}): DesignSpec {
  const params = Object.fromEntries((update.match(/\b[A-DS]\b/g) ?? []).map((name) => [name, 1]));
  return { kind: 't-function', bits: 64, params, update, ...more };
}

export function anyOf(update: string): FreeParameters {
  return Object.fromEntries((update.match(/\b[A-D]\b/g) ?? []).map((name) => [name, 'any']));
}

export const PROVED = { status: 'pass', evidence: 'proved' };
