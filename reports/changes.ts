// What differs between two runs of a plan.
import { type Finding, outcomeOf, type Status } from '../suites/core/finding';
import type { Change, JobReport, Report } from './report';

type Run = Pick<Report, 'findings' | 'jobs' | 'seed'>;
type Difference = Omit<Change, 'job'>;

/** How much a status vouches for. A pass that becomes a note has lost something, though nothing failed. */
const MERIT: Readonly<Record<Status, number>> = { fail: 0, unknown: 1, skipped: 2, note: 2, pass: 3 };

function shown(value: unknown): string {
  const text = JSON.stringify(value)?.replaceAll('"', '') ?? 'nothing';
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** The first place where two values differ, so that a long list is shown by the entry that changed. */
function firstDifference(name: string, before: unknown, now: unknown): string | undefined {
  if (JSON.stringify(before) === JSON.stringify(now)) return undefined;
  if (!Array.isArray(before) || !Array.isArray(now) || before.length !== now.length) {
    return `${name} was ${shown(before)}, and is ${shown(now)}`;
  }
  const index = before.findIndex((entry, at) => JSON.stringify(entry) !== JSON.stringify(now[at]));
  return firstDifference(`${name}[${index}]`, before[index], now[index]);
}

function isQuietSample({ evidence, status }: Finding): boolean {
  return evidence === 'sampled' && (status === 'pass' || status === 'skipped');
}

function findingChange(before: Finding | undefined, now: Finding, sameInput: boolean): Difference | undefined {
  const finding = now.id;
  if (!before) {
    const regression = ['fail', 'unknown'].includes(outcomeOf(now));
    return { finding, kind: 'added', regression, summary: `A new finding: ${now.status}.` };
  }
  // Whether a statistical test applies can depend on the data, as that of random excursions does.
  if (!sameInput && [before, now].every(isQuietSample)) return undefined;
  if (before.status !== now.status) {
    const regression = MERIT[now.status] < MERIT[before.status] && now.expected !== now.status;
    return { finding, kind: 'status', regression, summary: `Was ${before.status}, and is ${now.status}.` };
  }
  // Sampled values, p-values among them, move without meaning anything.
  if (!sameInput || before.evidence === 'sampled' || now.evidence === 'sampled') return undefined;
  // A value that only one of the runs reports comes from another version of tcheck. `file` is only where it was saved.
  const differences = Object.entries(now.values).flatMap(([name, value]) =>
    value === undefined || name === 'file' || !(name in before.values)
      ? []
      : (firstDifference(name, before.values[name], value) ?? []),
  );
  return differences.length > 0
    ? { finding, kind: 'value', regression: true, summary: `${differences.join('; ')}.` }
    : undefined;
}

function keystreamChange({ subject: before }: JobReport, { subject: now }: JobReport): Difference | undefined {
  if (!before.keystreamHash || !now.keystreamHash || before.keystreamHash === now.keystreamHash) return undefined;
  const cause = before.hash === now.hash ? '' : 'The design changed. ';
  const hashes = `was ${before.keystreamHash.slice(0, 12)}, and is ${now.keystreamHash.slice(0, 12)}`;
  return { kind: 'keystream', regression: true, summary: `${cause}The keystream's hash ${hashes}.` };
}

/** A cipher reports the same id for each of its cores. */
function keyOf({ id, values }: Finding): string {
  return `${id} ${shown(values.core)}`;
}

function byJob({ findings }: Run): Map<string | undefined, Map<string, Finding>> {
  const jobs = new Map<string | undefined, Map<string, Finding>>();
  for (const finding of findings)
    jobs.set(finding.job, (jobs.get(finding.job) ?? new Map()).set(keyOf(finding), finding));
  return jobs;
}

/** `randomized` names the jobs whose key or start comes from the seed: under another seed only their statuses compare. */
export function changesSince(baseline: Run, run: Run, randomized: ReadonlySet<string> = new Set()): Change[] {
  const [findingsBefore, findingsNow] = [byJob(baseline), byJob(run)];
  const jobsBefore = new Map(baseline.jobs?.map((job) => [job.id, job]));
  const differences = (job: JobReport): (Difference | undefined)[] => {
    const earlier = jobsBefore.get(job.id);
    if (!earlier) return [{ kind: 'added', regression: false, summary: 'A new job.' }];
    const sameInput = baseline.seed === run.seed || !randomized.has(job.id);
    // Another seed finds another counterexample, after another number of runs.
    const sameValues = sameInput && (baseline.seed === run.seed || job.kind !== 'fuzz');
    const [before, now] = [findingsBefore, findingsNow].map((all) => all.get(job.id) ?? new Map<string, Finding>());
    const gone = [...before.values()].filter((finding) => !now.has(keyOf(finding)));
    const summary = `No longer reported: ${gone.map(({ id }) => id).join(', ')}.`;
    return [
      sameInput ? keystreamChange(earlier, job) : undefined,
      ...[...now.values()].map((finding) => findingChange(before.get(keyOf(finding)), finding, sameValues)),
      gone.length > 0 ? { kind: 'removed', regression: false, summary } : undefined,
    ];
  };
  const ids = new Set(run.jobs?.map(({ id }) => id));
  const dropped = [...jobsBefore.keys()].filter((id) => !ids.has(id));
  return [
    ...(run.jobs ?? []).flatMap((job) =>
      differences(job).flatMap((change) => (change ? [{ job: job.id, ...change }] : [])),
    ),
    ...dropped.map((job): Change => ({
      job,
      kind: 'removed',
      regression: false,
      summary: 'The job did not run this time.',
    })),
  ];
}
