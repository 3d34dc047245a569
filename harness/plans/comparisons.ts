// What the lists of a `compare` entry stand for: each subject against each of `with`, or against its compiler.
import { InputError, PlacedError, quoted } from '../../generators/errors';
import { type CompareSettings, refuseBadComparison } from '../jobs/compare';
import type { Choices } from '../load/choices';
import { readFitting } from '../load/fitting';
import type { Job } from './job';
import type { PlanEntry } from './schema';
import { type NamedTarget, targetsOf } from './targets';

export type PlannedTarget = NamedTarget & Pick<Job, 'other'>;

/** Reads each item of one of the entry's lists, and places a refusal there. */
type ListReader = (key: string, read: (subject: string | object) => NamedTarget[]) => NamedTarget[];

export function comparisonsOf(
  listed: ListReader,
  { with: given, format }: PlanEntry,
  settings: CompareSettings,
  path: string,
  choices: Choices,
): PlannedTarget[] {
  if (!given === !settings.compiler) throw new InputError('a comparison has exactly one of the keys with and compiler');
  // `with` takes what `battery` does: subjects and files.
  const [subjects, others] = (['compare', 'battery'] as const).map((like) =>
    listed(like === 'compare' ? like : 'with', (subject) =>
      readFitting(choices, (fitting) => targetsOf(like, subject, path, fitting)),
    ),
  );
  if (!given) {
    refuseBadComparison(undefined, settings);
    return subjects.map((subject) => ({ ...subject, label: `${subject.label} with ${settings.compiler}` }));
  }
  return others.flatMap(({ target, label, plan, revision }) => {
    refuseBadComparison(target, settings);
    const isFile = target && 'file' in target;
    if (format && !isFile) throw new PlacedError(['format'], `does not apply to ${quoted(label)}`, 'key');
    return subjects.map((subject) => ({
      ...subject,
      label: `${subject.label} with ${label}`,
      other: isFile ? { ...target, format } : target,
      plan: subject.plan ?? plan,
      revision: [subject.revision, revision].filter(Boolean).join(' ') || undefined,
    }));
  });
}
