// What is settled about a plan's jobs before the first one starts.
import { CIPHERS } from '../../generators/ciphers';
import { InputError, isInputError } from '../../generators/errors';
import { corpusFiles } from '../jobs/corpus';
import { openSubject } from '../load/subjects';
import type { Checkpoint } from './checkpoint';
import { buildsNatively, type Job, sha256 } from './job';

/** A key of the wrong length is a slip in the plan. A user's plug-in could hang, so only its own job opens it. */
export async function refuseBadCipherChoices(path: string, jobs: readonly Job[]): Promise<void> {
  for (const { id, target, other } of jobs) {
    // The choices of a comparison may be meant for the other subject.
    if ((other && 'source' in other) || !target || 'file' in target || !('catalogue' in target.source)) continue;
    if (!Object.hasOwn(CIPHERS, target.source.catalogue)) continue;
    await openSubject(target).catch((error: unknown) => {
      throw isInputError(error) ? new InputError(`${path}, job "${id}": ${error.message}`) : error;
    });
  }
}

/** A worker builds and runs nothing natively, and a plan does the same work with a queue as without. */
export function refuseNativeBuilds(path: string, jobs: readonly Job[]): void {
  const native = jobs.find(buildsNatively);
  if (native) throw new InputError(`${path}, job "${native.id}": a plan that goes to a queue cannot name a compiler`);
}

/** A job replays its corpus as it was when the run began. What other jobs add would make findings depend on order. */
export function withCorpora(jobs: readonly Job[], checkpoint: Checkpoint): Job[] {
  return jobs.map((job) => {
    const { corpus } = job.options;
    if (typeof corpus !== 'string') return job;
    const listing = checkpoint.pinned(`corpus-${sha256(corpus)}`, () => JSON.stringify(corpusFiles(corpus)));
    return { ...job, saved: JSON.parse(listing) as string[] };
  });
}
