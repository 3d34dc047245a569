import { didYouMean, InputError, quoted } from '../../generators/errors';
import { JOB_KINDS } from '../jobs';
import { onOneLine } from '../system/command-line';
import type { Job } from './job';

/** The prefixes that select what both lists do. */
export function commonPrefixes(ours: readonly string[], theirs: readonly string[]): string[] {
  const within = (inner: readonly string[], outer: readonly string[]): string[] =>
    inner.filter((id) => outer.some((prefix) => id.startsWith(prefix)));
  return [...new Set([...within(ours, theirs), ...within(theirs, ours)])];
}

/** The part of a plan that `--job` and `--only` ask for. */
export function selectJobs(jobs: readonly Job[], ids: readonly string[] = [], only: readonly string[] = []): Job[] {
  const known = jobs.map(({ id }) => onOneLine(id));
  const wantedIds = ids.map(onOneLine);
  const unknown = wantedIds.find((id) => !known.includes(id));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, known) || ` An id is written like ${quoted(known[0])}.`;
    throw new InputError(`the plan has no job ${quoted(unknown)}.${hint}`);
  }
  const named = jobs.filter((_, index) => ids.length === 0 || wantedIds.includes(known[index]));
  if (only.length === 0) return named;
  const narrowed = named.flatMap((job) => {
    const wanted = commonPrefixes(only, job.only.length > 0 ? job.only : JOB_KINDS[job.kind].areas(job.target));
    // What must fail may lie outside the selection.
    const expect = job.expect === 'fail' ? 'may-fail' : job.expect;
    return wanted.length > 0 ? [{ ...job, only: wanted, narrowed: true, expect } as const] : [];
  });
  if (narrowed.length === 0) throw new InputError(`--only ${only.join(',')} selects no finding of this plan`);
  return narrowed;
}
