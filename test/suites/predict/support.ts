import { resolveDesign } from '../../../generators/design/resolve';
import { designSubject } from '../../../generators/keystream';
import type { Subject } from '../../../generators/subject';
import { quietContext } from '../../../suites/core/context';
import { type PredictionOptions, predictSubject } from '../../../suites/predict';
import type { CorrelationFinding } from '../../../suites/predict/correlation/findings';
import type { PredictionFinding } from '../../../suites/predict/findings';
import { take } from '../../support/plugins';

export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
export const subjectOf = (spec: object) => designSubject(resolveDesign({ kind: 't-function', ...spec }));

export async function streamOf(spec: object, length: number): Promise<Uint8Array> {
  return take(await subjectOf(spec).open(), length);
}

export async function findingOf(spec: object, keystream?: Uint8Array, maxWork = 2 ** 26, seed = 1) {
  const { findings } = await predictSubject(
    subjectOf(spec),
    { keystream, maxWork },
    quietContext({ seed, only: ['predict/keystream'] }),
  );
  return findings[0] as PredictionFinding;
}

export async function correlationOf(subject: Subject, options: PredictionOptions = { maxWork: 2 ** 34 }) {
  const { findings, details } = await predictSubject(subject, options, quietContext({ only: ['predict/correlation'] }));
  return { ...(findings[0] as CorrelationFinding), details };
}

/** Attacks the first `bytes` of the keystream of `secret`, knowing only `spec`, and checks the claim and its price. */
export async function predicted(spec: object, secret: object, bytes: number, maxWork = 2 ** 26) {
  const stream = await streamOf({ ...spec, ...secret }, bytes + 16);
  const finding = await findingOf(spec, stream.subarray(0, bytes), maxWork);
  const { summary, values } = finding;
  expect([summary, values.next]).toEqual([summary, hex(stream.subarray(bytes))]);
  expect([summary, Math.abs(values.work - values.workDone) <= 4]).toEqual([summary, true]);
  return finding;
}
