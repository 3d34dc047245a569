// What differs between a run of a plan and its baseline.
import { wants } from '../suites/core/context';
import { type Finding, outcomeOf, ownerOf, type Status } from '../suites/core/finding';
import type { Change, JobOrigin, JobReport, Report } from './report';

type JobChange = Omit<Change, 'job'>;

/** A job with its findings. */
export interface JobRecord {
  readonly job: JobReport;
  readonly findings: Report['findings'];
}

/** What makes two runs differ although no generator changed. */
export interface RunScope {
  /** The jobs whose key or start comes from the seed. */
  readonly randomized?: ReadonlySet<string>;
  /** What `--only` selected. */
  readonly only?: readonly string[];
}

interface SharedGround {
  readonly sameInput: boolean;
  readonly sameVersion: boolean;
  readonly comparesValues: boolean;
}

/** The finding of a job that gave none of its own. */
export const UNFINISHED = 'job/completed';

/** How much a status vouches for. A pass that becomes a note has lost something, though nothing failed. */
const MERIT: Readonly<Record<Status, number>> = { fail: 0, unknown: 1, skipped: 2, note: 2, pass: 3 };
/** Values that another version may sharpen. */
const BOUNDS = ['atLeast', 'atMost', 'multipleOf'];

/** Sampled values, p-values among them, move without meaning anything. */
export function comparedPart<F extends Finding>(finding: F): F {
  return finding.evidence === 'sampled' ? { ...finding, values: ownerOf(finding) } : finding;
}

export function recordsOf({ jobs = [], findings }: Pick<Report, 'jobs' | 'findings'>): Map<string, JobRecord> {
  const records = new Map(jobs.map((job) => [job.id, { job, findings: [] as Finding[] }]));
  for (const finding of findings) if (finding.job !== undefined) records.get(finding.job)?.findings.push(finding);
  return records;
}

export function isFinished({ findings }: Pick<JobRecord, 'findings'>): boolean {
  return !findings.some(({ id }) => id === UNFINISHED);
}

/** A job that 1.0.0 stored does not say where it comes from. */
export function originOf({ origin }: JobReport, { seed }: Pick<Report, 'seed'>): JobOrigin {
  return origin ?? { seed };
}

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

/** The widths that a finding's values are about. */
function reachOf({ evidence, bits }: Finding): number | undefined {
  return evidence === 'reduced' ? bits : Infinity;
}

function valueChanges(before: Finding, now: Finding, sameVersion: boolean): string[] {
  if (before.evidence === 'sampled' || now.evidence === 'sampled') return [];
  if (!sameVersion && (now.status === 'unknown' || reachOf(before) !== reachOf(now))) return [];
  return Object.entries(now.values).flatMap(([name, value]) => {
    // A value that only one of the runs reports comes from another version. `file` is only where it was saved.
    if (value === undefined || name === 'file' || !(name in before.values)) return [];
    const earlier = before.values[name];
    if (sameVersion) return firstDifference(name, earlier, value) ?? [];
    if (BOUNDS.includes(name)) return [];
    // Another version may measure more bits.
    const longer = Array.isArray(earlier) && Array.isArray(value) && earlier.length > 0;
    return firstDifference(name, earlier, longer ? value.slice(0, earlier.length) : value) ?? [];
  });
}

function isQuietSample({ evidence, status }: Finding): boolean {
  return evidence === 'sampled' && (status === 'pass' || status === 'skipped');
}

/** The core and the part that a finding is about, if it is not about the whole subject. */
export function ownerText(finding: Finding): string | undefined {
  const { core, part } = ownerOf(finding);
  return [core, part].filter(Boolean).join(', ') || undefined;
}

function findingChange(before: Finding | undefined, now: Finding, ground: SharedGround): JobChange | undefined {
  const { sameInput, sameVersion, comparesValues } = ground;
  const about = { finding: now.id, of: ownerText(now) };
  if (!before) {
    const regression = (sameVersion || now.id === UNFINISHED) && ['fail', 'unknown'].includes(outcomeOf(now));
    return { ...about, kind: 'added', regression, summary: `A new finding: ${now.status}.` };
  }
  // Whether a statistical test applies can depend on the data, as that of random excursions does.
  if (!sameInput && [before, now].every(isQuietSample)) return undefined;
  if (before.status !== now.status) {
    // Another version may judge what an earlier one left open. That says nothing new of the generator.
    const worse = MERIT[now.status] < MERIT[before.status] && (sameVersion || before.status === 'pass');
    const regression = worse && now.expected !== now.status;
    return { ...about, kind: 'status', regression, summary: `Was ${before.status}, and is ${now.status}.` };
  }
  const differences = comparesValues ? valueChanges(before, now, sameVersion) : [];
  if (differences.length === 0) return undefined;
  return { ...about, kind: 'value', regression: true, summary: `${differences.join('; ')}.` };
}

function keystreamChange(before: JobReport, now: JobReport, { sameInput }: SharedGround): JobChange | undefined {
  const change = (what: string, earlier?: string, later?: string): JobChange | undefined => {
    if (!earlier || !later || earlier === later) return undefined;
    const cause = before.subject.hash === now.subject.hash ? '' : 'The design changed. ';
    const summary = `${cause}${what} was ${earlier.slice(0, 12)}, and is ${later.slice(0, 12)}.`;
    return { kind: 'keystream', regression: true, summary };
  };
  return (
    (sameInput ? change("The keystream's hash", before.subject.keystreamHash, now.subject.keystreamHash) : undefined) ??
    change('The fingerprint of what it computes', before.fingerprint, now.fingerprint)
  );
}

function byKey({ findings }: JobRecord): Map<string, Finding> {
  return new Map(findings.map((finding) => [JSON.stringify([finding.id, ownerOf(finding)]), finding]));
}

function vanished(gone: readonly Finding[]): JobChange | undefined {
  if (gone.length === 0) return undefined;
  // The findings about a job itself appear only when something is amiss.
  const regression = gone.some(({ id, status }) => status !== 'skipped' && !id.startsWith('job/'));
  return { kind: 'removed', regression, summary: `No longer reported: ${gone.map(({ id }) => id).join(', ')}.` };
}

/**
 * An earlier version knew this cipher of the catalogue only by the cores that it declared. The findings are now about its
 * code, so only the keystream can be held against the baseline.
 */
function changesOfRewritten(earlier: JobRecord, later: JobRecord, ground: SharedGround): JobChange[] | undefined {
  const wasDeclared = !earlier.job.subject.hash && earlier.findings.some((finding) => ownerOf(finding).core);
  if (ground.sameVersion || !wasDeclared || !later.job.subject.hash || !isFinished(later)) return undefined;
  const summary =
    'The baseline speaks of declared cores, and this run of the code itself. Only the keystream was compared.';
  const keystream = keystreamChange({ ...earlier.job, fingerprint: undefined }, later.job, ground);
  return [keystream ?? { kind: 'added', regression: false, summary }];
}

function jobChanges(earlier: JobRecord, later: JobRecord, ground: SharedGround, only: readonly string[]): JobChange[] {
  const [before, now] = [byKey(earlier), byKey(later)];
  const gone = [...before].flatMap(([key, finding]) => (now.has(key) || !wants({ only }, finding.id) ? [] : [finding]));
  return [
    keystreamChange(earlier.job, later.job, ground),
    ...[...now].map(([key, finding]) => findingChange(before.get(key), finding, ground)),
    isFinished(later) ? vanished(gone) : undefined,
  ].filter((change) => change !== undefined);
}

export function changesSince(baseline: Report, run: Report, { randomized, only = [] }: RunScope = {}): Change[] {
  const [before, now] = [recordsOf(baseline), recordsOf(run)];
  const changesOf = (id: string, later: JobRecord): JobChange[] => {
    const earlier = before.get(id);
    if (!earlier || !isFinished(earlier)) {
      const summary = earlier ? 'The job did not finish in the baseline, so nothing was compared.' : 'A new job.';
      return [{ kind: 'added', regression: false, summary }];
    }
    const [was, is] = [originOf(earlier.job, baseline), originOf(later.job, run)];
    const [sameSeed, sameVersion] = [was.seed === is.seed, was.version === is.version];
    const sameInput = sameSeed || !randomized?.has(id);
    // Another seed or version finds another counterexample, or attacks another start in another way.
    const comparesValues =
      later.job.kind === 'fuzz' || later.job.kind === 'predict' ? sameSeed && sameVersion : sameInput;
    const ground = { sameInput, sameVersion, comparesValues };
    return changesOfRewritten(earlier, later, ground) ?? jobChanges(earlier, later, ground, only);
  };
  const absent = { kind: 'removed', regression: false, summary: 'The job did not run this time.' } as const;
  return [
    ...[...now].flatMap(([job, record]) => changesOf(job, record).map((change) => ({ job, ...change }))),
    ...[...before.keys()].filter((job) => !now.has(job)).map((job) => ({ job, ...absent })),
  ];
}
