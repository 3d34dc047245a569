import { resolveDesign } from '../../../generators/design/resolve';
import { designSubject } from '../../../generators/keystream';
import { quietContext } from '../../../suites/core/context';
import { predictSubject } from '../../../suites/predict';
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
