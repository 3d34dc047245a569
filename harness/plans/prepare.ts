// What is settled about a plan's jobs before the first one starts.
import { CIPHERS } from '../../generators/ciphers';
import { InputError, isInputError } from '../../generators/errors';
import { corpusFiles } from '../jobs/corpus';
import { openSubject } from '../load/subjects';
import type { Checkpoint } from './checkpoint';
import { type Job, sha256 } from './job';

/** A key of the wrong length is a slip in the plan. A user's plug-in could hang, so only its own job opens it. */
export async function refuseBadCipherChoices(path: string, jobs: readonly Job[]): Promise<void> {
  for (const { id, target } of jobs) {
    if (!target || 'file' in target || !('catalogue' in target.source)) continue;
    if (!Object.hasOwn(CIPHERS, target.source.catalogue)) continue;
    await openSubject(target).catch((error: unknown) => {
      throw isInputError(error) ? new InputError(`${path}, job "${id}": ${error.message}`) : error;
    });
  }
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
